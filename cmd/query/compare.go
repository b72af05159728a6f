package main

import (
	"fmt"
	"slices"
	"time"

	"github.com/concord-search/concord/index"
	"github.com/concord-search/concord/internal/cli/output"
	"github.com/concord-search/concord/matcher"
)

// printComparison times every matcher. The naive matcher runs first, since the other speeds are relative to it.
func (j *job) printComparison() (found bool, err error) {
	algorithms := slices.DeleteFunc(matcher.Algorithms(), func(a matcher.Algorithm) bool {
		return a == matcher.Naive || a == matcher.SuffixArray && !j.index.Info().SuffixArray
	})
	var want []int64
	var baseline time.Duration
	for _, algorithm := range append([]matcher.Algorithm{matcher.Naive}, algorithms...) {
		q := j.Query
		q.Matcher = algorithm
		q.NoSieve = true
		counts, elapsed, err := j.bestTime(q)
		if err != nil {
			return false, err
		}
		if algorithm == matcher.Naive {
			want, baseline = counts, elapsed
		} else if !slices.Equal(counts, want) {
			return false, fmt.Errorf("internal error: %s and naive disagree", algorithm)
		}
		row := output.Comparison{Matcher: string(algorithm), Seconds: elapsed.Seconds(), Speed: float64(baseline) / float64(elapsed)}
		for _, count := range counts {
			row.Count += count
		}
		if err := j.out.Comparison(row); err != nil {
			return false, err
		}
		found = row.Count > 0
	}
	return found, nil
}

// bestTime returns the shortest of several runs of a search, since a single quick run is mostly noise.
func (j *job) bestTime(q index.Query) (counts []int64, best time.Duration, err error) {
	const runs, enough = 7, 300 * time.Millisecond
	began := time.Now()
	for run := 0; run < runs && err == nil && time.Since(began) < enough; run++ {
		start := time.Now()
		counts, err = j.index.Count(j.ctx, q)
		if elapsed := max(time.Since(start), 1); run == 0 || elapsed < best {
			best = elapsed
		}
	}
	return counts, best, err
}
