package main

import (
	"errors"
	"syscall"
	"testing"
	"testing/synctest"
	"time"

	"github.com/concord-search/concord/index"
	"github.com/fsnotify/fsnotify"
)

func TestWithoutAWatcherTheFilesArePolled(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		n := newNotifier(t.TempDir(), func() (*fsnotify.Watcher, error) { return nil, syscall.EMFILE })
		defer n.close()
		n.watchRoots([]string{t.TempDir()})
		began := time.Now()
		if n.await(t.Context(), time.Millisecond); time.Since(began) != fastPoll || !n.mayHaveEchoed(t.Context()) {
			t.Errorf("it waited %v", time.Since(began))
		}
	})
}

func TestAMessageDoesNotCauseTheNext(t *testing.T) {
	var log watchLog
	full := errors.New("the disk is full")
	for i, c := range []struct {
		report           index.Report
		err              error
		expectEcho, want bool
	}{
		{want: true},
		{report: index.Report{Changed: 1}, expectEcho: true},
		{report: index.Report{Changed: 1}, want: true},
		{report: index.Report{Changed: 2}, expectEcho: true, want: true},
		{err: full, want: true},
		{err: full, expectEcho: true},
	} {
		if log.expectEcho = c.expectEcho; log.isNews(&c.report, c.err) != c.want {
			t.Errorf("refresh %d: a message is wanted: %v", i, c.want)
		}
	}
}
