package main

import (
	"context"
	"runtime"

	"github.com/prometheus/client_golang/prometheus"
	"github.com/prometheus/client_golang/prometheus/promauto"

	"github.com/concord-search/concord/index"
	"github.com/concord-search/concord/internal/base/fanout"
	"github.com/concord-search/concord/internal/cli"
	"github.com/concord-search/concord/internal/serve/reload"
)

func (s *service) openIndex() (*reload.Index, error) {
	ix, err := reload.Open(s.dirs...)
	if err == nil {
		s.serveIndex(ix)
	}
	return ix, err
}

// serveIndex has the server answer from ix, and keeps ix at its latest state.
func (s *service) serveIndex(ix *reload.Index) {
	s.source = ix
	s.closers = append(s.closers, ix.Close)
	s.scheduler = fanout.NewScheduler(runtime.GOMAXPROCS(0))
	s.tasks = append(s.tasks, func(ctx context.Context) error {
		ix.Follow(ctx, func(err error) { s.logger.Warn("still serving the last good index", "error", cli.Explain(err)) })
		return nil
	})
	gauge := func(name, help string, value func(index.Info) int64) {
		promauto.With(s.metrics).NewGaugeFunc(prometheus.GaugeOpts{Name: name, Help: help}, func() float64 {
			state, release, err := ix.Acquire()
			if err != nil {
				return 0
			}
			defer release()
			return float64(value(state.Info()))
		})
	}
	gauge("concord_documents", "Documents in the index.", func(info index.Info) int64 { return int64(info.Documents) })
	gauge("concord_text_bytes", "Their text.", func(info index.Info) int64 { return info.TextBytes })
	gauge("concord_index_bytes", "The index on disk.", func(info index.Info) int64 { return info.IndexBytes })
}
