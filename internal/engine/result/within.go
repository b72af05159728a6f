package result

import (
	"context"
	"iter"

	"github.com/concord-search/concord/index/api"
)

func omitsWithin(q *api.Query) bool { return q.Within == 0 && (q.Near != "" || len(q.AlsoNear) > 0) }

// BlameWithin checks a query that has found nothing. It returns an error if the only reason is that Within was
// left at 0.
func BlameWithin(ctx context.Context, c api.Corpus, q api.Query) error {
	if !omitsWithin(&q) || q.Offset > 0 {
		return nil
	}
	if files, ok := c.(interface{ Repeatable() bool }); ok && !files.Repeatable() {
		return nil
	}
	q.Within = api.DefaultWithin
	q.Limit = 1
	q.Order = api.ByPosition
	q.OffsetsOnly = true
	q.Stats = nil
	for _, err := range c.Search(ctx, q) {
		if err != nil {
			return err
		}
		return Refuse("Near matches nothing because Within is 0; set it to a number of bytes, such as index.DefaultWithin, or to index.Touching")
	}
	return nil
}

// CheckingWithin ends an empty sequence of results with the error of [BlameWithin], if there is one.
func CheckingWithin[T any](ctx context.Context, c api.Corpus, q api.Query, results iter.Seq2[T, error]) iter.Seq2[T, error] {
	if !omitsWithin(&q) {
		return results
	}
	return func(yield func(T, error) bool) {
		isEmpty := true
		for result, err := range results {
			isEmpty = false
			if !yield(result, err) {
				return
			}
		}
		if !isEmpty {
			return
		}
		if err := BlameWithin(ctx, c, q); err != nil {
			var none T
			yield(none, err)
		}
	}
}
