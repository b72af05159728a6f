package main

import (
	"context"
	"errors"
	"io/fs"
	"path/filepath"
	"slices"
	"sync/atomic"
	"time"

	"github.com/concord-search/concord/internal/source/fspath"
	"github.com/fsnotify/fsnotify"
)

const (
	// A refresh waits until the files have been quiet for settleTime, but no longer than maxSettleTime.
	settleTime    = 150 * time.Millisecond
	maxSettleTime = 2 * time.Second

	// slowPoll is the interval of refreshes when no event comes. Network disks send no events, and nor does a disk
	// that is plugged in again.
	slowPoll = 30 * time.Second
	// fastPoll stands in for events where the system has run out of watches.
	fastPoll = 2 * time.Second
)

// A notifier says when to refresh. The refresh itself finds what has changed, so an event
// that is missed only delays it until the next poll.
type notifier struct {
	watcher  *fsnotify.Watcher // It is nil if the system would give no watcher.
	indexDir string
	roots    atomic.Pointer[[]string] // It is nil until the first refresh has ended.
	changed  chan struct{}            // It holds a token if a file has changed since the last refresh.
	polling  atomic.Bool              // It is set once some folder could not be watched.
}

func newNotifier(indexDir string, newWatcher func() (*fsnotify.Watcher, error)) *notifier {
	n := &notifier{changed: make(chan struct{}, 1)}
	n.indexDir, _ = filepath.Abs(indexDir) // Opening the index has resolved this path already, without an error.
	watcher, err := newWatcher()
	if err != nil {
		n.fallBack("files", err)
		return n
	}
	n.watcher = watcher
	go n.drain()
	return n
}

func (n *notifier) close() {
	if n.watcher != nil {
		_ = n.watcher.Close() // The process is ending, so an error does not matter.
	}
}

func (n *notifier) fallBack(what string, err error) {
	if !n.polling.Swap(true) {
		command.Say("cannot watch %s: %v; looking every few seconds instead", what, err)
	}
}

// drain takes events even during a refresh. On Windows, adding a folder waits until the
// events before it have been taken.
func (n *notifier) drain() {
	for {
		select {
		case event, open := <-n.watcher.Events:
			if !open {
				return
			}
			if !n.concerns(event.Name) {
				continue
			}
		case _, open := <-n.watcher.Errors: // Events were lost, so anything may have changed.
			if !open {
				return
			}
		}
		select {
		case n.changed <- struct{}{}:
		default:
		}
	}
}

func (n *notifier) concerns(path string) bool {
	roots := n.roots.Load()
	return !fspath.Within(path, n.indexDir) &&
		(roots == nil || slices.ContainsFunc(*roots, func(root string) bool { return fspath.Within(path, root) }))
}

// watch starts to watch a folder. It is safe for concurrent use.
func (n *notifier) watch(folder string) {
	if n.watcher == nil {
		return
	}
	// A folder that has gone or is closed to us cannot be listed either, which the refresh reports.
	if err := n.watcher.Add(folder); err != nil && !errors.Is(err, fs.ErrNotExist) && !errors.Is(err, fs.ErrPermission) {
		n.fallBack(folder, err)
	}
}

// watchRoots watches the parent folder of each root, to notice a root that is a file, is replaced or comes back.
func (n *notifier) watchRoots(roots []string) {
	n.roots.Store(&roots)
	for _, root := range roots {
		n.watch(filepath.Dir(root))
	}
}

// mayHaveEchoed waits a moment after a message, and reports whether a file may have changed meanwhile. See [watchLog].
func (n *notifier) mayHaveEchoed(ctx context.Context) bool {
	select {
	case <-ctx.Done():
	case <-time.After(settleTime):
	}
	select {
	case <-n.changed:
		return true
	default:
		return n.polling.Load()
	}
}

// await returns when it is time to refresh again, given how long the last refresh took.
func (n *notifier) await(ctx context.Context, lastRefresh time.Duration) {
	poll := slowPoll
	if n.polling.Load() {
		const idleToBusy = 10
		poll = min(max(fastPoll, idleToBusy*lastRefresh), slowPoll)
	}
	timer := time.NewTimer(poll)
	defer timer.Stop()
	var deadline time.Time
	for {
		select {
		case <-ctx.Done():
			return
		case <-timer.C:
			return
		case <-n.changed:
			if deadline.IsZero() {
				deadline = time.Now().Add(maxSettleTime)
			}
			timer.Reset(min(settleTime, time.Until(deadline)))
		}
	}
}
