// Package reload keeps an index open at its latest state.
package reload

import (
	"context"
	"errors"
	"sync"
	"time"

	"github.com/concord-search/concord/index/api"
	"github.com/concord-search/concord/internal/engine"
	"github.com/concord-search/concord/store"
)

const followEvery = 200 * time.Millisecond

// ErrNotYet means that the index has yet to arrive.
var ErrNotYet = errors.New("the index has not arrived yet")

// An Index reopens its directories whenever they change. A user keeps the state that it began with, which is closed
// when its last user has released it.
type Index struct {
	dirs    []string
	arrived chan struct{}

	mu      sync.Mutex
	current *state // It is nil until arrived is closed.
}

type state struct {
	*engine.Index
	users sync.WaitGroup
}

func (s *state) retire() error {
	if s == nil {
		return nil
	}
	s.users.Wait()
	return s.Close()
}

// Open opens the indexes in dirs as one.
func Open(dirs ...string) (*Index, error) {
	l := Await(dirs...)
	_, err := l.reopen()
	return l, err
}

// Await returns an Index that has no state until [Index.Follow] finds one.
func Await(dirs ...string) *Index { return &Index{dirs: dirs, arrived: make(chan struct{})} }

// Arrived returns a channel that is closed once there is a state.
func (l *Index) Arrived() <-chan struct{} { return l.arrived }

func (l *Index) reopen() (old *state, _ error) {
	ix, err := engine.Open(l.dirs...)
	if err != nil {
		return nil, err
	}
	l.mu.Lock()
	defer l.mu.Unlock()
	old = l.current
	l.current = &state{Index: ix}
	if old == nil {
		close(l.arrived)
	}
	return old, nil
}

// Acquire returns the current state, which stays open until release is called.
func (l *Index) Acquire() (_ *engine.Index, release func(), _ error) {
	l.mu.Lock()
	defer l.mu.Unlock()
	if l.current == nil {
		return nil, nil, ErrNotYet
	}
	l.current.users.Add(1)
	return l.current.Index, l.current.users.Done, nil
}

// Use calls use with the current state. One index is never partial, so nothing is missing.
func (l *Index) Use(_ context.Context, _ bool, use func(api.Searcher) error) (missing []string, _ error) {
	ix, release, err := l.Acquire()
	if err != nil {
		return nil, err
	}
	defer release()
	return nil, use(ix)
}

// Follow opens each new state until ctx ends. If a state cannot be opened, it calls warn once, and the last good state
// goes on serving.
func (l *Index) Follow(ctx context.Context, warn func(error)) {
	var retiring sync.WaitGroup
	defer retiring.Wait()
	ticker := time.NewTicker(followEvery)
	defer ticker.Stop()
	for warned := false; ; {
		select {
		case <-ctx.Done():
			return
		case <-ticker.C:
		}
		isFirst := l.current == nil // Only this goroutine changes current, so it needs no lock here.
		if !isFirst && !l.current.Stale() {
			continue
		}
		old, err := l.reopen()
		if isFirst && errors.Is(err, store.ErrNotFound) {
			continue
		} else if err != nil && !warned {
			warn(err)
		}
		warned = err != nil
		retiring.Go(func() { _ = old.retire() }) // The files were only read, so an error loses nothing.
	}
}

// Close waits for the users to release the current state, and closes it. Follow must have returned.
func (l *Index) Close() error { return l.current.retire() }
