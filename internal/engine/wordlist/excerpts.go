package wordlist

import (
	"slices"

	"github.com/concord-search/concord/internal/base/fanout"
	"github.com/concord-search/concord/internal/format/segment"
	"github.com/concord-search/concord/internal/text/position"
	"github.com/concord-search/concord/internal/text/words"
)

// keepExcerpts replaces the documents with the excerpts of them that hold the words near the matches.
// Each excerpt is then counted as a document of its own.
func (j *job) keepExcerpts() error {
	excerpts := make([][]document, len(j.documents))
	cutters := make([]cutter, fanout.Workers(j.Workers))
	err := fanout.Each(j.ctx, len(cutters), len(j.documents), func(worker, i int) (err error) {
		excerpts[i], err = cutters[worker].excerpts(&j.documents[i], j.Span)
		return err
	})
	j.documents, j.bytes = slices.Concat(excerpts...), 0
	for _, d := range j.documents {
		j.bytes += d.Size()
	}
	return err
}

// A cutter cuts excerpts out of documents. It is for one goroutine.
type cutter struct {
	text     segment.TextReader
	splitter words.Splitter
}

// excerpts returns parts of a document that have its matches, with at least span words either side of each edge.
func (c *cutter) excerpts(d *document, span int) (excerpts []document, _ error) {
	const bytesPerWord, readCost = 12, 512 // Nearly every word takes less with its space. A read costs as much as splitting this much.
	reach := int64(bytesPerWord * (span + 2))
	if int64(len(d.starts))*(4*reach+readCost) > d.Size() {
		return []document{*d}, nil
	}
	c.text.Segment = d.segment
	edges := slices.Concat(d.starts, d.ends)
	slices.Sort(edges)
	for _, edge := range edges {
		around, err := c.around(d.Span, d.From+edge, span, reach)
		if err != nil {
			return nil, err
		} else if around == d.Span {
			return []document{*d}, nil
		}
		for len(excerpts) > 0 && excerpts[len(excerpts)-1].To >= around.From {
			last := excerpts[len(excerpts)-1].Span
			around = position.Span{From: min(last.From, around.From), To: max(last.To, around.To)}
			excerpts = excerpts[:len(excerpts)-1]
		}
		excerpts = append(excerpts, document{segment: d.segment, Span: around})
	}
	for i := range excerpts {
		x := &excerpts[i]
		x.starts, x.ends = d.starts.within(x.From-d.From, x.To-d.From), d.ends.within(x.From-d.From, x.To-d.From)
	}
	return excerpts, nil
}

// around returns a range of a document that has at least span whole words on each side of an offset, as far as
// the document has. Cutting the document at its ends changes no word.
func (c *cutter) around(document position.Span, offset int64, span int, reach int64) (position.Span, error) {
	for ; reach < stepSize/2; reach *= 4 {
		read := document.Clamp(offset-reach, offset+reach)
		text, err := c.text.Read(read.From, read.To)
		if err != nil {
			return read, err
		}
		from, to, at := 0, len(text), int(offset-read.From)
		if read.From > document.From {
			from = words.SafeCut(text[:at/4])
		}
		if read.To < document.To {
			to = words.SafeCut(text)
		}
		if from == 0 && read.From > document.From || to < at {
			continue
		}
		c.splitter.Split(text[from:to])
		before, _ := slices.BinarySearch(c.splitter.Starts, int32(at-from))
		if (before > span || read.From == document.From) && (len(c.splitter.Starts)-before >= span || read.To == document.To) {
			return position.Span{From: read.From + int64(from), To: read.From + int64(to)}, nil
		}
	}
	return document, nil
}

// within returns the offsets from one to another, both included, counted from the first of those.
func (o offsets) within(from, to int64) (inside offsets) {
	first, _ := slices.BinarySearch(o, from)
	for _, offset := range o[first:] {
		if offset > to {
			break
		}
		inside = append(inside, offset-from)
	}
	return inside
}
