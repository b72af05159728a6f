package main

import (
	"context"
	"slices"

	"github.com/concord-search/concord/index"
	"github.com/concord-search/concord/internal/cli"
	"github.com/fsnotify/fsnotify"
)

// keepFresh refreshes the index after every change until ctx ends.
func (s *settings) keepFresh(ctx context.Context, w *index.Writer) error {
	changes := newNotifier(s.dir, fsnotify.NewWatcher)
	defer changes.close()
	s.options.Folder = changes.watch

	var log watchLog
	for {
		report, elapsed, err := s.update(ctx, w)
		switch {
		case ctx.Err() != nil:
			return nil // An interrupt is the normal end of watching.
		case err != nil && log.last == nil:
			return err
		}
		spoke := log.isNews(report, err)
		if spoke && err != nil {
			command.Say("%s", cli.Explain(err))
		} else if spoke {
			s.summarize(report, elapsed)
		}
		changes.watchRoots(log.last.Index.Roots)

		// The index has remembered the flags. If they were given again, they would spread to every root.
		named := len(s.paths) > 0
		s.paths = nil
		s.options = index.Options{Workers: s.options.Workers, Extractor: s.options.Extractor, Embedder: s.options.Embedder, Folder: s.options.Folder}
		log.expectEcho = spoke && changes.mayHaveEchoed(ctx)
		if !named && !log.expectEcho { // After named paths, the other roots must be refreshed and watched at once.
			changes.await(ctx, elapsed)
		}
	}
}

// A watchLog decides which refreshes are worth a message.
//
// The messages may go to a file in a watched folder, directly or through a pipe. Each would
// then cause a refresh and another message, for ever. So if one file has changed in the
// moment after a message, that refresh says nothing.
type watchLog struct {
	last       *index.Report // It is the report of the last refresh that succeeded.
	lastError  string
	expectEcho bool
}

func (l *watchLog) isNews(report *index.Report, err error) bool {
	if err != nil {
		repeated := err.Error() == l.lastError
		l.lastError = err.Error()
		return !repeated
	}
	last := l.last
	l.last, l.lastError = report, ""
	if last == nil || len(report.Repaired) > 0 || report.Added+report.Removed > 0 ||
		!slices.Equal(report.Skipped, last.Skipped) || !slices.Equal(report.Flaws, last.Flaws) {
		return true
	}
	return report.Changed > 1 || report.Changed == 1 && !l.expectEcho
}
