package search

import (
	"cmp"
	"context"
	"slices"
	"sync"
	"unicode/utf8"

	"github.com/concord-search/concord/internal/engine/scan"
	"github.com/concord-search/concord/internal/format/segment"
	"github.com/concord-search/concord/internal/format/sieve"
	"github.com/concord-search/concord/internal/text/fold"
	"github.com/concord-search/concord/internal/text/position"
	"github.com/concord-search/concord/matcher"
)

// bytesPerRead is how much text can be read in the time that it takes to start a read.
const bytesPerRead = 4 << 10

// A suffixPlan is the scan.Plan that takes exact matches from a segment's suffix arrays and
// not from its text. It works only on a [segmentText].
type suffixPlan struct {
	patterns   []string
	wholeWords bool
	wholeLines bool
	sorted     []string // These are the patterns in ascending order.
	numbers    []int    // Each sorted pattern has its position in patterns.

	// The workers go through the parts together, so they share the matches of the latest few.
	mu     sync.Mutex
	recent []suffixMatches
	reader segment.SuffixReader
	loaded segment.LoadedPart
}

// suffixMatches holds all the matches in one part of a segment.
type suffixMatches struct {
	suffixPart
	matches []uint64 // They are sorted. The high half is the offset in the part, and the low half is the pattern.
}

func newSuffixPlan(patterns []string, options scan.Options) *suffixPlan {
	p := &suffixPlan{patterns: patterns, wholeWords: options.WholeWords, wholeLines: options.WholeLines}
	p.sorted, p.numbers = sortPatterns(patterns)
	return p
}

func (*suffixPlan) Name() string { return string(matcher.SuffixArray) }

func (*suffixPlan) Candidates(s sieve.Sieve) (sieve.Blocks, error) { return s.All(), nil }

func (p *suffixPlan) Scan(w *scan.Worker, own position.Span, yield func(scan.Hit)) error {
	text, _ := w.Text.(*segmentText)
	for base := own.From / segment.PartSize * segment.PartSize; base < own.To; base += segment.PartSize {
		if part := (suffixPart{text.Segment, int(base / segment.PartSize)}); text.suffixes.suffixPart != part {
			found, err := p.matchesIn(w.Context, part)
			if err != nil {
				return err
			}
			text.suffixes = found
		}
		first, _ := slices.BinarySearch(text.suffixes.matches, uint64(max(own.From-base, 0))<<32)
		end, _ := slices.BinarySearch(text.suffixes.matches, uint64(min(own.To-base, segment.PartSize))<<32)
		if (p.wholeWords || p.wholeLines) && int64(end-first)*bytesPerRead > own.Size() {
			// The reader keeps this text, which saves a read for each match.
			if _, _, err := w.Read(own.From-fold.WordContext, own.To+bytesPerRead); err != nil {
				return err
			}
		}
		for _, match := range text.suffixes.matches[first:end] {
			h := scan.Hit{Start: base + int64(match>>32), Pattern: int32(uint32(match))}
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

// accepts reports whether a hit is within the worker's bounds, and a whole word or line if it must be.
func (p *suffixPlan) accepts(w *scan.Worker, h scan.Hit) (bool, error) {
	switch {
	case h.End > w.Bounds.To:
		return false, nil
	case p.wholeLines: // A whole line is whole words too.
		return w.IsWholeLine(h)
	case !p.wholeWords:
		return true, nil
	}
	text, base, err := w.Read(h.Start-fold.WordContext, h.End+utf8.UTFMax)
	return err == nil && fold.IsWholeWord(text, int(h.Start-base), int(h.End-base)), err
}

// matchesIn returns the matches in a part, and finds them unless some worker has lately done so.
func (p *suffixPlan) matchesIn(ctx context.Context, part suffixPart) (suffixMatches, error) {
	const kept = 3
	p.mu.Lock()
	defer p.mu.Unlock()
	if i := slices.IndexFunc(p.recent, func(m suffixMatches) bool { return m.suffixPart == part }); i >= 0 {
		return p.recent[i], nil
	}
	found := suffixMatches{suffixPart: part}
	err := p.find(ctx, part, func(i int, ranks position.Span) error {
		return cmp.Or(ctx.Err(), p.reader.Each(part.segment, ranks, func(offset int64) {
			found.matches = append(found.matches, uint64(offset%segment.PartSize)<<32|uint64(p.numbers[i]))
		}))
	})
	if err != nil {
		return suffixMatches{}, err
	}
	slices.Sort(found.matches)
	p.recent = append(slices.Delete(p.recent, 0, len(p.recent)/kept), found)
	return found, nil
}

// find yields the ranks of the sorted patterns in a part.
func (p *suffixPlan) find(ctx context.Context, part suffixPart, yield func(i int, ranks position.Span) error) error {
	if part.segment.LoadingPays(len(p.sorted)) {
		for piece := range p.loaded.Reset(part.segment, part.number) {
			if err := cmp.Or(ctx.Err(), p.loaded.Load(&p.reader, piece)); err != nil {
				return err
			}
		}
		return p.loaded.FindSorted(&p.reader, p.sorted, yield)
	}
	for i, pattern := range p.sorted {
		ranks, err := p.reader.Find(part.segment, part.number, []byte(pattern))
		if err == nil {
			err = yield(i, ranks)
		}
		if err != nil {
			return err
		}
	}
	return nil
}
