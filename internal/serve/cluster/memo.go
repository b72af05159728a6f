package cluster

import (
	"context"
	"slices"
	"sync"
	"time"
)

// A memo remembers the last few values that were costly to get. Requests that want the same value
// share the work. The zero value is ready.
type memo[T any] struct {
	mu      sync.Mutex
	entries []*memoEntry[T] // The least recently used entry comes first.
}

type memoEntry[T any] struct {
	key   string
	done  chan struct{}
	value T
	err   error
}

// get returns the value for a key, and calls work if it is not cached. The work goes on if ctx ends, since a value
// that takes longer than any one request would otherwise never be ready.
func (m *memo[T]) get(ctx context.Context, key string, work func(context.Context) (T, error)) (T, error) {
	e, isNew := m.find(key)
	if isNew {
		go func() {
			const patience = 10 * time.Minute
			ctx, cancel := context.WithTimeout(context.WithoutCancel(ctx), patience)
			defer cancel()
			e.value, e.err = work(ctx)
			if e.err != nil {
				m.forget(e)
			}
			close(e.done)
		}()
	}
	select {
	case <-e.done:
		return e.value, e.err
	case <-ctx.Done():
		var none T
		return none, ctx.Err()
	}
}

func (m *memo[T]) find(key string) (e *memoEntry[T], isNew bool) {
	const maxEntries = 4 // The replicas of a shard are seldom in more states at once.
	m.mu.Lock()
	defer m.mu.Unlock()
	if i := slices.IndexFunc(m.entries, func(e *memoEntry[T]) bool { return e.key == key }); i >= 0 {
		e = m.entries[i]
		m.entries = slices.Delete(m.entries, i, i+1)
	} else {
		e = &memoEntry[T]{key: key, done: make(chan struct{})}
		isNew = true
	}
	m.entries = append(m.entries, e)
	if len(m.entries) > maxEntries {
		m.entries = slices.Delete(m.entries, 0, 1)
	}
	return e, isNew
}

func (m *memo[T]) forget(e *memoEntry[T]) {
	m.mu.Lock()
	defer m.mu.Unlock()
	m.entries = slices.DeleteFunc(m.entries, func(other *memoEntry[T]) bool { return other == e })
}
