package main

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/prometheus/client_golang/prometheus"
	"github.com/prometheus/client_golang/prometheus/promauto"

	"github.com/concord-search/concord/internal/cli"
	"github.com/concord-search/concord/internal/serve/cluster"
	"github.com/concord-search/concord/internal/serve/reload"
	"github.com/concord-search/concord/internal/serve/replication"
	"github.com/concord-search/concord/internal/serve/web"
)

func (s *service) beFront() {
	losses := promauto.With(s.metrics).NewCounterVec(prometheus.CounterOpts{
		Name: "concord_replicas_lost_total", Help: "Requests that were begun again because a replica failed.",
	}, []string{"shard"})
	for _, shard := range s.shards {
		losses.WithLabelValues(shard) // A series must exist at zero for its first increase to be seen.
	}
	s.source = cluster.NewFront(s.connection, s.shards, func(shard string, cause error) {
		losses.WithLabelValues(shard).Inc()
		if s.log != "" {
			s.logger.Warn("a request starts again", "shard", shard, "error", cause)
		}
	})
}

func (s *service) beShard(ctx context.Context) error {
	if !s.publish && len(s.dirs) == 1 && replication.ShouldFollow(s.dirs[0]) {
		return s.follow(ctx)
	}
	ix, err := s.openIndex()
	if err == nil && s.publish {
		err = s.publishIndex(ctx, ix)
	}
	if err != nil {
		return err
	}
	shard := s.newShard(ix)
	s.tasks = append(s.tasks, func(ctx context.Context) error { return s.runShard(ctx, shard) })
	return shard.Join(s.connection)
}

func (s *service) newShard(ix *reload.Index) *cluster.Shard {
	durations := promauto.With(s.metrics).NewHistogramVec(prometheus.HistogramOpts{
		Name: "concord_shard_answer_duration_seconds", Help: "How long the requests of fronts took.", Buckets: web.TimeBuckets,
	}, []string{"topic", "outcome"})
	for _, topic := range cluster.Topics() {
		for _, outcome := range []string{"ok", "cancelled", "error"} {
			durations.WithLabelValues(topic, outcome)
		}
	}
	s.replica = &cluster.Shard{Name: s.shard, Index: ix, Scheduler: s.scheduler, Responded: func(topic string, elapsed time.Duration, err error) {
		outcome := "ok"
		if errors.Is(err, context.Canceled) {
			outcome = "cancelled"
		} else if err != nil {
			outcome = "error"
			s.logger.Error("cannot answer", "topic", topic, "error", cli.Explain(err))
		}
		durations.WithLabelValues(topic, outcome).Observe(elapsed.Seconds())
	}}
	return s.replica
}

func (s *service) runShard(ctx context.Context, shard *cluster.Shard) error {
	if err := shard.Ready(); err != nil {
		s.logger.Warn("not ready", "error", err)
	} else {
		s.logger.Info("answering for shard " + s.shard)
	}
	shard.Run(ctx)
	return nil
}

// follow sets up a replica of a published index. It joins the shard once it has a state to answer from.
func (s *service) follow(ctx context.Context) error {
	follower, err := replication.NewFollower(ctx, s.connection, s.shard, s.dirs[0])
	if errors.Is(err, replication.ErrNoJetStream) {
		return fmt.Errorf("no index in %s, and none can be fetched: %w", s.dirs[0], err)
	} else if err != nil {
		return err
	}
	s.closers = append(s.closers, follower.Close)
	s.addCopier(follower, "fetch")
	ix := reload.Await(s.dirs[0])
	s.serveIndex(ix)
	shard := s.newShard(ix)
	s.tasks = append(s.tasks, func(ctx context.Context) error {
		s.logger.Info(fmt.Sprintf("keeping %s at what is published for shard %s", s.dirs[0], s.shard))
		select {
		case <-ctx.Done():
			return nil
		case <-ix.Arrived():
		}
		if err := shard.Join(s.connection); err != nil {
			return err
		}
		return s.runShard(ctx, shard)
	})
	return nil
}

func (s *service) publishIndex(ctx context.Context, ix *reload.Index) error {
	publisher, err := replication.NewPublisher(ctx, s.connection, s.shard, ix)
	if err != nil {
		return fmt.Errorf("--publish: %w", err)
	}
	s.addCopier(publisher, "publish")
	return nil
}

// A copier is a publisher or a follower.
type copier interface {
	Run(ctx context.Context, report func(error))
	Lag() time.Duration
}

// addCopier adds the task and the metrics of a copier. The verb, "publish" or "fetch", names its work in the log.
func (s *service) addCopier(c copier, verb string) {
	transfers := promauto.With(s.metrics).NewCounterVec(prometheus.CounterOpts{
		Name: "concord_transfers_total", Help: "Tries to publish or fetch a state of the index.",
	}, []string{"outcome"})
	succeeded, failed := transfers.WithLabelValues("ok"), transfers.WithLabelValues("error")
	promauto.With(s.metrics).NewGaugeFunc(prometheus.GaugeOpts{
		Name: "concord_transfer_lag_seconds", Help: "How long the latest state has waited to be published or fetched; 0 if it has been.",
	}, func() float64 { return c.Lag().Seconds() })
	s.tasks = append(s.tasks, func(ctx context.Context) error {
		c.Run(ctx, func(err error) {
			if err != nil {
				failed.Inc()
				s.logger.Warn("cannot "+verb+" the index; trying again", "error", err)
			} else {
				succeeded.Inc()
				s.logger.Info(verb + "ed the index")
			}
		})
		return nil
	})
}
