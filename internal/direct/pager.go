package direct

import (
	"github.com/concord-search/concord/internal/search"
)

// A pager applies the offset and the limit of a query.
type pager struct {
	offset, limit int64
	seen          []int64
	unfinished    int
}

func newPager(q *search.Query) *pager {
	return &pager{q.Offset, q.Limit, make([]int64, len(q.Patterns)), q.Answers()}
}

// take returns how many of the next count matches of a pattern are wanted.
func (p *pager) take(pattern int, count int64) int64 {
	wanted := func() int64 {
		if n := max(p.seen[pattern]-p.offset, 0); p.limit == 0 || n < p.limit {
			return n
		}
		return p.limit
	}
	before := wanted()
	p.seen[pattern] += count
	if before < p.limit && wanted() == p.limit {
		p.unfinished--
	}
	return wanted() - before
}

// after returns err, or else errLimit if nothing more is wanted.
func (p *pager) after(err error) error {
	if err == nil && p.unfinished == 0 {
		return errLimit
	}
	return err
}
