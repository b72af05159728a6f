package scan

import (
	"cmp"
	"slices"
	"unicode/utf8"

	"github.com/concord-search/concord/internal/fold"
	"github.com/concord-search/concord/internal/segment"
	"github.com/concord-search/concord/internal/sieve"
)

// storedSuffixes takes exact matches from a segment's suffix arrays, not from its text.
type storedSuffixes struct {
	patterns   []string
	wholeWords bool
}

// NewStoredSuffixes plans an exact search of segments that have suffix arrays.
func NewStoredSuffixes(patterns []string, wholeWords bool) Plan {
	return &storedSuffixes{patterns, wholeWords}
}

// A suffixCache holds the matches in the part that a Worker was in last.
type suffixCache struct {
	reader  segment.SuffixReader
	segment *segment.Segment
	part    int
	matches []uint64 // offset in the part, then pattern; sorted
}

func (*storedSuffixes) Candidates(s sieve.Sieve) (sieve.Blocks, error) { return s.All(), nil }

func (p *storedSuffixes) Scan(w *Worker, own segment.Span, yield func(Hit)) error {
	for base := own.From / segment.PartSize * segment.PartSize; base < own.To; base += segment.PartSize {
		if err := p.load(w, int(base/segment.PartSize)); err != nil {
			return err
		}
		first, _ := slices.BinarySearch(w.suffixes.matches, uint64(max(own.From-base, 0))<<32)
		for _, match := range w.suffixes.matches[first:] {
			h := Hit{Start: base + int64(match>>32), Pattern: int32(uint32(match))}
			if h.End = h.Start + int64(len(p.patterns[h.Pattern])); h.Start >= own.To {
				break
			}
			if ok, err := p.accepts(w, h); err != nil {
				return err
			} else if ok {
				yield(h)
			}
		}
	}
	return nil
}

func (p *storedSuffixes) accepts(w *Worker, h Hit) (bool, error) {
	if h.End > w.Bounds.To || !p.wholeWords {
		return h.End <= w.Bounds.To, nil
	}
	text, base, err := w.read(h.Start-utf8.UTFMax, h.End+utf8.UTFMax)
	return err == nil && fold.IsWholeWord(text, int(h.Start-base), int(h.End-base)), err
}

func (p *storedSuffixes) load(w *Worker, part int) error {
	c := &w.suffixes
	if c.segment == w.Segment && c.part == part {
		return nil
	}
	c.segment, c.matches = nil, c.matches[:0]
	for i, pattern := range p.patterns {
		ranks, err := c.reader.Find(w.Segment, part, []byte(pattern))
		if err == nil {
			err = c.reader.Each(w.Segment, ranks, func(offset int64) {
				c.matches = append(c.matches, uint64(offset%segment.PartSize)<<32|uint64(i))
			})
		}
		if err = cmp.Or(err, w.Context.Err()); err != nil {
			return err
		}
	}
	slices.Sort(c.matches)
	c.segment, c.part = w.Segment, part
	return nil
}
