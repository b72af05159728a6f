package index

import (
	"context"
	"errors"

	"github.com/concord-search/concord/internal/fanout"
	"github.com/concord-search/concord/internal/scan"
)

// errLimit stops a search once every pattern has reached the limit.
var errLimit = errors.New("limit reached")

// needsOrder reports whether a hit's being reported depends on others.
func (s *search) needsOrder() bool { return s.Offset > 0 || s.Limit > 0 || len(s.filters()) > 0 }

// inOrder runs the tasks and calls use, in this goroutine, with the runs that remain
// after the filters, the offset and the limit.
func (s *search) inOrder(ctx context.Context, use func(run) error) error {
	stage := &finalStage{search: s, use: use, seen: make([]int64, len(s.Patterns)), unfinished: len(s.Patterns)}
	err := fanout.Ordered(ctx, len(s.workers), len(s.tasks), func(worker, task int, send func([]run) error) error {
		var runs []run
		gathered := 0
		err := s.eachRun(ctx, &s.workers[worker], task, true, func(r run) (err error) {
			r.hits = append([]scan.Hit(nil), r.hits...)
			if runs, gathered = append(runs, r), gathered+len(r.hits); gathered >= hitsAtOnce || s.Limit > 0 && int64(gathered) >= s.Limit {
				err, runs, gathered = send(runs), nil, 0
			}
			return err
		})
		if err != nil || runs == nil {
			return err
		}
		return send(runs)
	}, func(runs []run) (err error) {
		for i := 0; i < len(runs) && err == nil; i++ {
			err = stage.push(runs[i])
		}
		return err
	})
	if err == nil {
		err = stage.push(run{})
	}
	if errors.Is(err, errLimit) {
		return nil
	}
	return err
}

// A finalStage makes the decisions that need hits in order.
type finalStage struct {
	*search
	use func(run) error

	current    documentID
	active     []scan.Filter
	seen       []int64 // for each pattern
	unfinished int     // patterns that have not reached the limit
}

func (f *finalStage) push(r run) error {
	if r.documentID != f.current {
		if err := f.pass(run{documentID: f.current, frontier: scan.DocumentEnd}); err != nil {
			return err
		}
		f.current, f.active = r.documentID, f.filters()
	}
	return f.pass(r)
}

func (f *finalStage) pass(r run) error {
	for _, filter := range f.active {
		r.hits, r.frontier = filter(r.hits, r.frontier)
	}
	kept := r.hits[:0]
	for _, h := range r.hits {
		f.seen[h.Pattern]++
		if nth := f.seen[h.Pattern] - f.Offset; nth > 0 && (f.Limit == 0 || nth <= f.Limit) {
			if kept = append(kept, h); nth == f.Limit {
				f.unfinished--
			}
		}
	}
	if r.hits = kept; len(kept) > 0 {
		if err := f.use(r); err != nil {
			return err
		}
	}
	if f.unfinished == 0 {
		return errLimit
	}
	return nil
}
