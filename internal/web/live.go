package web

import (
	"context"
	"sync"
	"time"

	"github.com/concord-search/concord/index"
)

const followEvery = 200 * time.Millisecond

// A Live is an index that follows its directory. A request keeps the state that it
// began with, which is closed when the last such request ends.
type Live struct {
	dir string

	mu      sync.Mutex
	current *state
}

type state struct {
	*index.Index
	users sync.WaitGroup
}

func (s *state) retire() error {
	s.users.Wait()
	return s.Close()
}

// OpenLive opens the index in dir.
func OpenLive(dir string) (*Live, error) {
	ix, err := index.Open(dir)
	if err != nil {
		return nil, err
	}
	return &Live{dir: dir, current: &state{Index: ix}}, nil
}

// acquire returns the current state, which stays open until release is called.
func (l *Live) acquire() (_ index.Searcher, release func()) {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.current.users.Add(1)
	return l.current.Index, l.current.users.Done
}

// Follow takes up each refresh until ctx ends. If one cannot be opened it tells warn,
// once, and the last good state goes on serving.
func (l *Live) Follow(ctx context.Context, warn func(error)) {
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
		old := l.current // only this goroutine changes it
		if !old.Stale() {
			continue
		}
		ix, err := index.Open(l.dir)
		if err != nil && !warned {
			warn(err)
		}
		warned = err != nil
		if err == nil {
			l.mu.Lock()
			l.current = &state{Index: ix}
			l.mu.Unlock()
			retiring.Go(func() { _ = old.retire() }) // closing files that were only read
		}
	}
}

// Close waits for the requests in flight. It comes after Follow has returned.
func (l *Live) Close() error { return l.current.retire() }
