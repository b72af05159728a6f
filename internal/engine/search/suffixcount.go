package search

import (
	"context"
	"slices"
	"strings"

	"github.com/concord-search/concord/internal/base/fanout"
	"github.com/concord-search/concord/internal/engine/scan"
	"github.com/concord-search/concord/internal/format/segment"
	"github.com/concord-search/concord/internal/text/fold"
	"github.com/concord-search/concord/internal/text/position"
	"github.com/concord-search/concord/matcher"
)

// lookUpCost is how much text the vector kernel gets through in the time of one binary
// search of one suffix array.
const lookUpCost = 1 << 20

// suffixArrayPays reports whether a count should use the suffix arrays.
func (s *search) suffixArrayPays() bool {
	if !s.catalog.Settings.SuffixArray || s.byDocument || s.mode != fold.Exact || s.WholeWords || IsFiltered(&s.Query) || s.Document != nil || s.hasConditions() {
		return false
	}
	if s.Matcher != matcher.Auto || s.NoSieve {
		return s.Matcher == matcher.SuffixArray
	}
	const slowestPass = 16 // One pass for any number of patterns costs at most this many passes for one pattern.
	var scanning, lookingUp int64
	for each, blocks := range s.candidates {
		scanning += blocks.Bytes() * int64(min(len(s.Patterns), slowestPass))
		lookingUp += int64(each.Parts()*len(s.Patterns)) * lookUpCost
	}
	return lookingUp < scanning
}

// countBySuffixArray counts the matches in all the text. Then it subtracts those that a scan finds in deleted
// documents, which merging keeps to a small share of the text.
func (s *search) countBySuffixArray(ctx context.Context, counts []int64) (err error) {
	err = s.addRanks(ctx, counts)
	s.countedFrom = string(matcher.SuffixArray)
	deleted := s.catalog.Deleted()
	if err != nil || len(deleted) == 0 {
		return err
	}
	s.plan, err = scan.NewLiteral(s.Patterns, scan.Options{Matcher: matcher.Auto})
	if err != nil {
		return err
	}
	s.divide(deleted, longTask)
	return s.countTasks(ctx, counts, -1)
}

// A suffixPart names one suffix array.
type suffixPart struct {
	segment *segment.Segment
	number  int
}

// addRanks adds to counts the matches in all the suffix arrays.
func (s *search) addRanks(ctx context.Context, counts []int64) error {
	var toLoad, others []suffixPart
	for _, each := range s.catalog.Segments {
		for number := range each.Parts() {
			if each.LoadingPays(len(counts)) {
				toLoad = append(toLoad, suffixPart{each, number})
			} else {
				others = append(others, suffixPart{each, number})
			}
		}
	}
	own := make(workerCounts, len(s.workers))
	defer own.addTo(counts, 1)
	readers := make([]segment.SuffixReader, len(s.workers))
	err := fanout.Each(ctx, len(readers), len(others)*len(counts), func(worker, task int) error {
		p, pattern := others[task/len(counts)], task%len(counts)
		ranks, err := readers[worker].Find(p.segment, p.number, []byte(s.Patterns[pattern]))
		own.of(worker, len(counts))[pattern] += ranks.Size()
		return err
	})
	if err != nil {
		return err
	}
	return s.addLoadedRanks(ctx, toLoad, readers, counts)
}

// addLoadedRanks has all the workers share one part at a time, so that memory holds only one.
func (s *search) addLoadedRanks(ctx context.Context, parts []suffixPart, readers []segment.SuffixReader, counts []int64) error {
	const lookUpsPerTask = 256
	sorted, numbers := sortPatterns(s.Patterns)
	var loaded segment.LoadedPart
	load := func(worker, piece int) error { return loaded.Load(&readers[worker], piece) }
	find := func(worker, task int) error {
		first := task * lookUpsPerTask
		return loaded.FindSorted(&readers[worker], sorted[first:min(first+lookUpsPerTask, len(sorted))], func(i int, ranks position.Span) error {
			counts[numbers[first+i]] += ranks.Size()
			return nil
		})
	}
	for _, p := range parts {
		if err := fanout.Each(ctx, len(readers), loaded.Reset(p.segment, p.number), load); err != nil {
			return err
		}
		if err := fanout.Each(ctx, len(readers), (len(sorted)+lookUpsPerTask-1)/lookUpsPerTask, find); err != nil {
			return err
		}
	}
	return nil
}

// sortPatterns returns the patterns in ascending order, and the number that each had.
func sortPatterns(patterns []string) (sorted []string, numbers []int) {
	for i := range patterns {
		numbers = append(numbers, i)
	}
	slices.SortFunc(numbers, func(i, j int) int { return strings.Compare(patterns[i], patterns[j]) })
	for _, i := range numbers {
		sorted = append(sorted, patterns[i])
	}
	return sorted, numbers
}
