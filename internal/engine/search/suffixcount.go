package search

import (
	"context"

	"github.com/concord-search/concord/internal/base/fanout"
	"github.com/concord-search/concord/internal/engine/scan"
	"github.com/concord-search/concord/internal/format/segment"
	"github.com/concord-search/concord/internal/text/fold"
	"github.com/concord-search/concord/matcher"
)

// lookUpCost is how much text the vector kernel gets through in the time of one binary
// search of one suffix array.
const lookUpCost = 1 << 20

// suffixArrayPays reports whether a count should use the suffix arrays.
func (s *search) suffixArrayPays() bool {
	if !s.catalog.Settings.SuffixArray || s.byDocument || s.mode != fold.Exact || s.WholeWords || len(s.Globs) > 0 || s.Document != nil || s.hasConditions() {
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
	type part struct {
		segment *segment.Segment
		number  int
	}
	var parts []part
	for _, each := range s.catalog.Segments {
		for number := range each.Parts() {
			parts = append(parts, part{each, number})
		}
	}
	t := make(workerCounts, len(s.workers))
	readers := make([]segment.SuffixReader, len(s.workers))
	err = fanout.Each(ctx, len(s.workers), len(parts)*len(counts), func(worker, task int) error {
		p, pattern := parts[task/len(counts)], task%len(counts)
		ranks, err := readers[worker].Find(p.segment, p.number, []byte(s.Patterns[pattern]))
		t.of(worker, len(counts))[pattern] += ranks.Size()
		return err
	})
	t.addTo(counts, 1)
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
