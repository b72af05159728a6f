package main

import (
	"context"
	"path/filepath"
	"slices"
	"sync"
	"time"

	"github.com/fsnotify/fsnotify"

	"github.com/concord-search/concord/index"
	"github.com/concord-search/concord/internal/cli"
	"github.com/concord-search/concord/internal/pathname"
)

const (
	settle      = 150 * time.Millisecond // of quiet before a refresh
	longestWait = 2 * time.Second        // for that quiet

	// Network disks send no events, and nor does a disk that is plugged in again.
	pollEvery = 30 * time.Second
)

// keepFresh refreshes the index after every change until ctx ends. Events only say
// when to look: the refresh finds what changed, so one that is missed costs nothing.
func (s *settings) keepFresh(ctx context.Context, w *index.Writer) error {
	watcher, err := fsnotify.NewWatcher()
	if err != nil {
		return err
	}
	defer watcher.Close()
	var warn sync.Once
	s.options.Folder = func(path string) {
		if err := watcher.Add(path); err != nil {
			warn.Do(func() { command.Say("cannot watch %s: %v; looking every %v instead", path, err, pollEvery) })
		}
	}
	var last *index.Report
	for {
		report, elapsed, err := s.update(ctx, w)
		switch {
		case ctx.Err() != nil:
			return nil // an interrupt is how watching ends
		case err != nil && last == nil:
			return err
		case err != nil:
			command.Say("%s", cli.Explain(err))
		case last == nil || report.Added+report.Changed+report.Removed > 0 || !slices.Equal(report.Skipped, last.Skipped):
			s.summarize(report, elapsed)
			last = report
		}
		// The flags have been remembered; given again, they would spread to every root.
		named := len(s.paths) > 0
		s.paths, s.options = nil, index.Options{Workers: s.options.Workers, Extractor: s.options.Extractor, Folder: s.options.Folder}
		if watchParents(watcher, last.Index.Roots); !named {
			awaitChange(ctx, watcher, last.Index.Roots)
		}
	}
}

// watchParents sees a root that is a file, or that is replaced or comes back.
func watchParents(watcher *fsnotify.Watcher, roots []string) {
	for _, root := range roots {
		_ = watcher.Add(filepath.Dir(root)) // polling covers a parent that is missing
	}
}

func awaitChange(ctx context.Context, watcher *fsnotify.Watcher, roots []string) {
	timer := time.NewTimer(pollEvery)
	defer timer.Stop()
	var deadline time.Time
	for {
		select {
		case <-ctx.Done():
			return
		case <-timer.C:
			return
		case err := <-watcher.Errors:
			command.Say("watching: %v; refreshing in case a change was missed", err)
			return
		case event := <-watcher.Events:
			if !slices.ContainsFunc(roots, func(root string) bool { return pathname.Within(event.Name, root) }) {
				continue
			}
			if deadline.IsZero() {
				deadline = time.Now().Add(longestWait)
			}
			timer.Reset(min(settle, time.Until(deadline)))
		}
	}
}
