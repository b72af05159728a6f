// Server serves a Concord index as a web page and a JSON API, alone or as one of several machines.
// See server --help, docs/server.md and docs/cluster.md.
package main

import (
	"context"
	"errors"
	"log/slog"
	"os"
	"os/signal"
	"runtime/debug"
	"slices"
	"syscall"

	"github.com/nats-io/nats.go"
	"github.com/prometheus/client_golang/prometheus"
	"github.com/prometheus/client_golang/prometheus/collectors"
	"golang.org/x/sync/errgroup"

	"github.com/concord-search/concord/internal/base/fanout"
	"github.com/concord-search/concord/internal/cli"
	"github.com/concord-search/concord/internal/serve/cluster"
	"github.com/concord-search/concord/internal/serve/web"
)

const command cli.Command = "server"

func main() {
	if os.Getenv("GOGC") == "" {
		debug.SetGCPercent(400) // The live heap is tiny, and every query leaves its buffers behind.
	}
	os.Exit(command.Run(func(args []string) (int, error) { return 0, run(args) }))
}

// A service holds the parts of one server. All are set up before any runs, so that a mistake shows at once.
type service struct {
	*settings
	logger  *slog.Logger
	metrics *prometheus.Registry

	connection *nats.Conn     // It is nil without --nats.
	replica    *cluster.Shard // It is nil without --shard.
	source     web.Source
	scheduler  *fanout.Scheduler // It is nil for a front.

	tasks   []func(context.Context) error // Each task runs until its context ends.
	closers []func() error
}

func run(args []string) (err error) {
	settings, err := parse(args)
	if err != nil {
		return err
	}
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	defer stop()
	context.AfterFunc(ctx, stop) // A second interrupt then ends the process at once.

	s := &service{settings: settings, logger: newLogger(settings.log), metrics: prometheus.NewRegistry()}
	s.metrics.MustRegister(collectors.NewGoCollector(), collectors.NewProcessCollector(collectors.ProcessCollectorOpts{}))
	defer func() {
		for _, closer := range slices.Backward(s.closers) {
			err = errors.Join(err, closer())
		}
	}()
	if err := s.setUp(ctx); err != nil {
		return err
	}
	group, ctx := errgroup.WithContext(ctx)
	for _, task := range s.tasks {
		group.Go(func() error { return task(ctx) })
	}
	if err := group.Wait(); !errors.Is(err, errClientLeft) {
		return err
	}
	return nil
}

func (s *service) setUp(ctx context.Context) error {
	listener, err := s.listen()
	if err == nil && s.nats != "" {
		err = s.connect()
	}
	switch {
	case err != nil:
	case s.shards != nil:
		s.beFront()
	case s.shard != "":
		err = s.beShard(ctx)
	default:
		_, err = s.openIndex()
	}
	if err == nil && listener != nil {
		s.serveHTTP(listener)
	} else if err == nil && s.isForAssistant {
		s.serveStdio()
	}
	return err
}
