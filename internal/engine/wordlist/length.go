package wordlist

import (
	"context"

	"github.com/concord-search/concord/index/api"
	"github.com/concord-search/concord/internal/base/fanout"
)

// WithLengths returns an emit function that fills in the Words of each count and passes the count on. It works
// in batches, on several workers. Calling flush passes on the last batch.
func WithLengths(ctx context.Context, workers int, emit func(api.DocumentCount) error) (_ func(api.DocumentCount) error, flush func() error) {
	var held []api.DocumentCount
	counters := make([]counter, workers)
	last := api.DocumentCount{Document: new(api.Document)}
	flush = func() error {
		err := fanout.Each(ctx, workers, len(held), func(worker, i int) (err error) {
			if d := held[i].Document; d != last.Document && (i == 0 || d != held[i-1].Document) {
				held[i].Words, err = counters[worker].Count(ctx, d)
			}
			return err
		})
		for i := 0; i < len(held) && err == nil; i++ {
			if held[i].Document == last.Document {
				held[i].Words = last.Words
			}
			last = held[i]
			err = emit(last)
		}
		held = held[:0]
		return err
	}
	return func(c api.DocumentCount) error {
		const atOnce = 256
		held = append(held, c)
		if len(held) < atOnce && workers > 1 {
			return nil
		}
		return flush()
	}, flush
}
