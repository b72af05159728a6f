package index

import (
	"context"
	"iter"
	"slices"
)

// Values of [Query.Within].
const (
	DefaultWithin = 200 // What the commands use.
	Touching      = -1  // No byte may lie between the two matches.
)

func (q *Query) omitsWithin() bool { return q.Within == 0 && (q.Near != "" || len(q.AlsoNear) > 0) }

// blameWithin is for a query that has found nothing. It returns an error if that is only because Within was left at 0.
func blameWithin(ctx context.Context, c Corpus, q Query) error {
	if !q.omitsWithin() || q.Offset > 0 {
		return nil
	}
	if files, ok := c.(*Files); ok && !files.Repeatable() {
		return nil
	}
	q.Within, q.Limit, q.Order, q.OffsetsOnly, q.Stats = DefaultWithin, 1, ByPosition, true, nil
	for _, err := range c.Search(ctx, q) {
		if err != nil {
			return err
		}
		return refuse("Near matches nothing because Within is 0; set it to a number of bytes, such as index.DefaultWithin, or to index.Touching")
	}
	return nil
}

// checkingWithin ends an empty sequence of results with the error of [blameWithin], if there is one.
func checkingWithin[T any](ctx context.Context, c Corpus, q Query, results iter.Seq2[T, error]) iter.Seq2[T, error] {
	if !q.omitsWithin() {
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
		if err := blameWithin(ctx, c, q); err != nil {
			var none T
			yield(none, err)
		}
	}
}

func allZero(counts []int64) bool {
	return !slices.ContainsFunc(counts, func(count int64) bool { return count > 0 })
}
