package web

import (
	"context"
	"maps"
	"net/http"
	"runtime"
	"slices"
	"strings"

	"github.com/concord-search/concord/internal/base/fanout"
)

const (
	// maxWaiting bounds the queries in flight.
	maxWaiting = 512
	// maxBegun bounds the queries that have begun, unless four for each core is more. Such a query
	// keeps its memory while it is paused.
	maxBegun = 64
)

// A lane is a semaphore that bounds how many queries of one kind hold memory at once.
type lane chan struct{}

// lanes keeps the kinds of query that take much memory to a few at a time, without making the others
// wait for them. A query enters its lanes in the order of these fields, so no two wait for each other.
type lanes struct {
	bodies                lane // Requests with a large body, which takes many times its size once parsed.
	queries               lane // All queries.
	batches               lane // Batches of many patterns, whose compilation cannot be paused.
	shortLists, longLists lane // Word lists over little text, and over much.
}

func newLanes() lanes {
	cores := runtime.GOMAXPROCS(0)
	return lanes{
		bodies: make(lane, max(cores, 2)), queries: make(lane, max(maxBegun, 4*cores)), batches: make(lane, max(cores, 2)),
		shortLists: make(lane, 2), longLists: make(lane, 2),
	}
}

// enter waits for room in the lane. If it succeeds, the caller must call leave.
func (l lane) enter(ctx context.Context) (leave func(), _ error) {
	entered := false
	err := fanout.Wait(ctx, func() error {
		select {
		case l <- struct{}{}:
			entered = true
			return nil
		case <-ctx.Done():
			return ctx.Err()
		}
	})
	leave = func() { <-l }
	if err != nil && entered {
		leave()
	}
	return leave, err
}

// inTurn waits until there is memory for a request with a body of bodySize bytes, and then runs its query
// with its share of the cores.
func (s *server) inTurn(ctx context.Context, r *http.Request, bodySize int, run func(context.Context) error) error {
	defer s.waiting.Add(-1)
	if s.waiting.Add(1) > maxWaiting {
		return &requestError{http.StatusServiceUnavailable, "too many queries are in flight; try again"}
	}
	if bodySize > smallBody {
		leave, err := s.lanes.bodies.enter(ctx)
		if err != nil {
			return err
		}
		defer leave()
	}
	leave, err := s.lanes.queries.enter(ctx)
	if err != nil {
		return err
	}
	defer leave()
	kind := r.URL.Path + "?" + strings.Join(slices.Sorted(maps.Keys(r.URL.Query())), "&")
	return s.Scheduler.Run(ctx, kind, run)
}
