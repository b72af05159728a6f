package result

import (
	"errors"
	"math"

	"github.com/concord-search/concord/index/api"
)

// ErrEnough stops a search once every pattern has reached the limit. It is no failure.
var ErrEnough = errors.New("no more results are wanted")

// UnlessEnough returns err, or nil if that is [ErrEnough].
func UnlessEnough(err error) error {
	if errors.Is(err, ErrEnough) {
		return nil
	}
	return err
}

// A Pager applies the offset and the limit of a query to the matches of each pattern. It must be told of the
// matches in order.
type Pager struct {
	from, to   int64   // The matches in [from, to) are wanted, counted from 0.
	seen       []int64 // This counts the matches of each pattern so far.
	unfinished int     // This counts the patterns that have not reached the limit.
}

// NewPager returns the Pager of a valid query.
func NewPager(q *api.Query) *Pager {
	p := &Pager{from: q.Offset, to: math.MaxInt64, seen: make([]int64, len(q.Patterns)), unfinished: AnsweredPatterns(q)}
	if q.Limit > 0 {
		p.to = q.Offset + min(q.Limit, math.MaxInt64-q.Offset)
	}
	return p
}

// FindsLines reports whether the results of a query are lines, which all belong to the first pattern.
func FindsLines(q *api.Query) bool { return q.Lines || q.Invert }

// AnsweredPatterns returns how many patterns can have matches.
func AnsweredPatterns(q *api.Query) int {
	if FindsLines(q) {
		return min(len(q.Patterns), 1)
	}
	return len(q.Patterns)
}

// End returns how many matches of a pattern are enough, or 0 if all are needed.
func (p *Pager) End() int64 {
	if p.to == math.MaxInt64 {
		return 0
	}
	return p.to
}

// Take records more matches of a pattern, and returns how many of them are wanted.
func (p *Pager) Take(pattern int, matches int64) int64 {
	before := p.seen[pattern]
	p.seen[pattern] += matches
	if before < p.to && p.seen[pattern] >= p.to {
		p.unfinished--
	}
	return max(min(p.seen[pattern], p.to)-max(before, p.from), 0)
}

// Err returns [ErrEnough] once no more matches are wanted, and until then nil.
func (p *Pager) Err() error {
	if p.unfinished == 0 {
		return ErrEnough
	}
	return nil
}
