package search

import (
	"cmp"
	"context"
	"slices"
	"unicode/utf8"

	"github.com/concord-search/concord/internal/engine/scan"
	"github.com/concord-search/concord/internal/format/segment"
	"github.com/concord-search/concord/internal/format/sieve"
	"github.com/concord-search/concord/internal/text/fold"
	"github.com/concord-search/concord/internal/text/position"
	"github.com/concord-search/concord/matcher"
)

// A suffixPlan is the scan.Plan that takes exact matches from a segment's suffix arrays and
// not from its text. It works only on a [segmentText].
type suffixPlan struct {
	patterns   []string
	wholeWords bool
}

// A suffixCache holds all the matches in the part of a segment that a worker visited last.
type suffixCache struct {
	reader  segment.SuffixReader
	segment *segment.Segment
	part    int
	matches []uint64 // They are sorted. The high half is the offset in the part, and the low half is the pattern.
}

func (*suffixPlan) Name() string { return string(matcher.SuffixArray) }

func (*suffixPlan) Candidates(s sieve.Sieve) (sieve.Blocks, error) { return s.All(), nil }

func (p *suffixPlan) Scan(w *scan.Worker, own position.Span, yield func(scan.Hit)) error {
	text, _ := w.Text.(*segmentText)
	for base := own.From / segment.PartSize * segment.PartSize; base < own.To; base += segment.PartSize {
		if err := p.load(w.Context, text, int(base/segment.PartSize)); err != nil {
			return err
		}
		first, _ := slices.BinarySearch(text.suffixes.matches, uint64(max(own.From-base, 0))<<32)
		for _, match := range text.suffixes.matches[first:] {
			h := scan.Hit{Start: base + int64(match>>32), Pattern: int32(uint32(match))}
			if h.Start >= own.To {
				break
			}
			h.End = h.Start + int64(len(p.patterns[h.Pattern]))
			if ok, err := p.accepts(w, h); err != nil {
				return err
			} else if ok {
				yield(h)
			}
		}
	}
	return nil
}

// accepts reports whether a hit is within the worker's bounds, and a whole word if it must be.
func (p *suffixPlan) accepts(w *scan.Worker, h scan.Hit) (bool, error) {
	if h.End > w.Bounds.To || !p.wholeWords {
		return h.End <= w.Bounds.To, nil
	}
	text, base, err := w.Read(h.Start-fold.WordContext, h.End+utf8.UTFMax)
	return err == nil && fold.IsWholeWord(text, int(h.Start-base), int(h.End-base)), err
}

// load fills the cache for one part, unless it holds that already.
func (p *suffixPlan) load(ctx context.Context, text *segmentText, part int) error {
	c := &text.suffixes
	if c.segment == text.Segment && c.part == part {
		return nil
	}
	c.segment = nil
	c.matches = c.matches[:0]
	for i, pattern := range p.patterns {
		ranks, err := c.reader.Find(text.Segment, part, []byte(pattern))
		if err == nil {
			err = c.reader.Each(text.Segment, ranks, func(offset int64) {
				c.matches = append(c.matches, uint64(offset%segment.PartSize)<<32|uint64(i))
			})
		}
		if err := cmp.Or(err, ctx.Err()); err != nil {
			return err
		}
	}
	slices.Sort(c.matches)
	c.segment, c.part = text.Segment, part
	return nil
}
