package rank

import (
	"context"
	"slices"
	"unicode/utf8"

	"github.com/concord-search/concord/internal/engine/scan"
	"github.com/concord-search/concord/internal/format/segment"
	"github.com/concord-search/concord/internal/text/fold"
	"github.com/concord-search/concord/internal/text/position"
	"github.com/concord-search/concord/internal/text/words"
)

// A hit is one occurrence of a term.
type hit struct {
	position.Span     // The span is in the segment. It is set once the hit has been placed.
	from, to      int // These are offsets in the folded text.
	term          int
	sense         uint8
	// token numbers its first token. Only the difference between two hits that could share a
	// passage means anything.
	token int
}

// A finder finds terms in one range of text at a time. It is for one goroutine.
//
// Finding a term in folded text is quick, and mostly shows that the range is of no interest.
// Only in the other ranges are the hits placed: mapped back to the original text, and given token numbers.
type finder struct {
	text      segment.TextReader
	directory segment.Directory

	wanted   position.Span // Hits lie within this range.
	base     int64         // This is the offset of original in the segment.
	original []byte
	folded   []byte // This is mapping.Folded.
	mapping  fold.Text
	hits     []hit
	tokens   words.Splitter
	numbered int // If there are this many hits, they are in order and have their token numbers.

	phrases       scan.Worker
	phraseText    segment.TextReader // Phrases have their own reader, since a read through text would overwrite original.
	phraseMapping fold.Text
	heads         []position.Span // These are the places where a phrase may start.

	bytes, chunks int64 // These count what the finder has read.
	lastChunk     int64
}

// read returns a range of a segment's text, and counts it.
func (f *finder) read(s *segment.Segment, span position.Span) ([]byte, error) {
	f.text.Segment = s
	f.bytes += span.Size()
	if chunk := span.From/s.ChunkSize() + 1; chunk != f.lastChunk {
		f.chunks++
		f.lastChunk = chunk
	}
	return f.text.Read(span.From, span.To)
}

// load reads and folds a range that lies within bounds, with enough either side to tell the edges
// of words. Folding can shrink text to nothing, so it may read several times.
func (f *finder) load(s *segment.Segment, bounds, wanted position.Span) (err error) {
	f.wanted = wanted
	f.hits, f.numbered = f.hits[:0], 0
	for before := int64(fold.WordContext); ; before *= 4 {
		span := bounds.Clamp(wanted.From-before, wanted.To+fold.WordContext)
		f.original, err = f.read(s, span)
		if err != nil {
			return err
		}
		f.base = span.From
		lead := f.original[:wanted.From-span.From]
		if span.From == bounds.From || len(lead) > 0 && lead[len(lead)-1] < utf8.RuneSelf || len(fold.Loose.Append(f.folded[:0], lead)) > 2*utf8.UTFMax {
			f.mapping.Reset(f.original, fold.Loose)
			f.folded = f.mapping.Folded
			return nil
		}
	}
}

// find adds the hits of a term that is not a phrase, and reports whether there may be any in the
// range. Senses whose gain is 0 are passed over, unless gains is nil.
func (f *finder) find(number int, t *term, gains []points) (found bool) {
	text := f.folded
	for i := range t.needles {
		n := &t.needles[i]
		n.matcher.Each(text, func(from int) bool {
			if !fold.MayStartWord(text, from) {
				return true
			}
			to, sense, ok := words.TokenEnd(text, from+n.lastWord), uint8(0), true
			if t.forms != nil {
				sense, ok = t.forms[string(text[from:to])]
			}
			if ok && (gains == nil || gains[sense] > 0) {
				f.hits = append(f.hits, hit{from: from, to: to, term: number, sense: sense})
				found = true
			}
			return true
		})
	}
	return found
}

// place adds the hits of the wanted terms that are phrases. Then it drops the hits that are outside the range
// or lack an exact spelling, sorts the rest, and gives them their spans and token numbers.
func (f *finder) place(ctx context.Context, terms []*term, wanted func(term int) bool) error {
	for i := range f.hits {
		h := &f.hits[i]
		from, to := f.mapping.Span(h.from, h.to)
		h.Span = position.Span{From: f.base + int64(from), To: f.base + int64(to)}
	}
	for number, t := range terms {
		if t.phrase != nil && wanted(number) {
			if err := f.findPhrase(ctx, number, t.phrase); err != nil {
				return err
			}
		}
	}
	isNumbered := f.numbered == len(f.hits)
	// A phrase is known to be whole however far it goes on, but a word at the edge may be cut short.
	f.hits = slices.DeleteFunc(f.hits, func(h hit) bool {
		t := terms[h.term]
		return h.From < f.wanted.From || h.To > f.wanted.To && t.phrase == nil || t.exact != nil && !f.isSpelled(&h, t.exact)
	})
	if isNumbered {
		return nil
	}
	f.sort()
	for i := 1; i < len(f.hits); i++ {
		before, h := &f.hits[i-1], &f.hits[i]
		h.token = before.token + maxPassage
		if h.From-before.From <= maxPassage {
			h.token = before.token + words.CountTokens(f.folded, before.from, h.from)
		}
	}
	return nil
}

func (f *finder) sort() {
	slices.SortFunc(f.hits, func(a, b hit) int {
		if a.from != b.from {
			return a.from - b.from
		}
		return a.term - b.term
	})
}

// numberTokens sorts the hits and numbers their tokens, without placing them. Hits then seem no further apart
// than they are, so no window scores less than it would once they were placed.
func (f *finder) numberTokens() {
	if f.numbered == len(f.hits) {
		return
	}
	f.sort()
	for i := 1; i < len(f.hits); i++ {
		before, h := &f.hits[i-1], &f.hits[i]
		h.token = before.token + words.CountTokens(f.folded, before.from, min(h.from, before.from+maxPassage))
	}
}

// eachDocument calls use with the placed hits of each document in which a hit starts before end.
func (f *finder) eachDocument(end int64, use func(document segment.Entry, hits []hit) error) error {
	for hits := f.hits; len(hits) > 0 && hits[0].From < end; {
		document, err := f.directory.Find(f.text.Segment, hits[0].From)
		if err != nil {
			return err
		}
		n := 1
		for n < len(hits) && hits[n].From < document.To {
			n++
		}
		if err := use(document, hits[:n]); err != nil {
			return err
		}
		hits = hits[n:]
	}
	return nil
}

// findAll sets f.hits to the placed hits of the given terms that lie wholly in a passage.
func (f *finder) findAll(ctx context.Context, s *segment.Segment, document, passage position.Span, m *model, terms set) error {
	if err := f.load(s, document, passage); err != nil {
		return err
	}
	f.findTerms(m, terms&m.all()&^m.phrases, false)
	err := f.place(ctx, m.terms, terms.has)
	f.hits = slices.DeleteFunc(f.hits, func(h hit) bool { return h.To > passage.To })
	return err
}
