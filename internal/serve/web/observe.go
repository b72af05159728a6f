package web

import (
	"errors"
	"log/slog"
	"net/http"
	"strconv"
	"strings"
	"time"

	"github.com/prometheus/client_golang/prometheus"
	"github.com/prometheus/client_golang/prometheus/promauto"

	"github.com/concord-search/concord/internal/serve/cluster"
)

// TimeBuckets are the bounds, in seconds, of every histogram of time: from half a millisecond to past [QueryTime].
var TimeBuckets = prometheus.ExponentialBuckets(0.0005, 2, 17)

// otherRoute is the label of every path that is not a route.
const otherRoute = "other"

// statuses lists every status that a route can return.
var statuses = []int{
	http.StatusOK, http.StatusBadRequest, http.StatusUnauthorized, http.StatusForbidden, http.StatusNotFound,
	http.StatusMethodNotAllowed, http.StatusRequestTimeout, http.StatusConflict, http.StatusRequestEntityTooLarge,
	http.StatusUnprocessableEntity, statusClientLeft, http.StatusInternalServerError, http.StatusServiceUnavailable,
}

type metrics struct {
	requests, missing *prometheus.CounterVec
	durations         *prometheus.HistogramVec
}

func newMetrics(s *server) *metrics {
	add := promauto.With(s.Metrics)
	add.NewGaugeFunc(prometheus.GaugeOpts{Name: "concord_queries_in_flight", Help: "Queries that are running or wait for a turn."},
		func() float64 { return float64(s.waiting.Load()) })
	m := &metrics{
		requests: add.NewCounterVec(prometheus.CounterOpts{
			Name: "concord_http_requests_total", Help: "Requests that have ended.",
		}, []string{"route", "code"}),
		missing: add.NewCounterVec(prometheus.CounterOpts{
			Name: "concord_shard_missing_total", Help: "Requests that found no live replica of a shard.",
		}, []string{"shard"}),
		durations: add.NewHistogramVec(prometheus.HistogramOpts{
			Name: "concord_http_request_duration_seconds", Help: "How long requests took.", Buckets: TimeBuckets,
		}, []string{"route"}),
	}
	// Every series is created at 0, because Prometheus sees no increase in one that first appears at 1.
	for _, shard := range s.Shards {
		m.missing.WithLabelValues(shard)
	}
	m.addRoute(otherRoute)
	for pattern := range s.routes() {
		_, path, _ := strings.Cut(pattern, " ")
		m.addRoute(path)
	}
	return m
}

func (m *metrics) addRoute(route string) {
	m.durations.WithLabelValues(route)
	for _, status := range statuses {
		m.requests.WithLabelValues(route, strconv.Itoa(status))
	}
}

// noteMissing counts the missing shards, given the results of [Source.Use].
func (m *metrics) noteMissing(shards []string, err error) {
	if absent, ok := errors.AsType[*cluster.MissingError](err); ok {
		shards = absent.Shards
	}
	for _, shard := range shards {
		m.missing.WithLabelValues(shard).Inc()
	}
}

// A recorder notes how a request was answered.
type recorder struct {
	http.ResponseWriter
	status, bytes int
	failure       string
}

func (r *recorder) WriteHeader(status int) {
	r.status = status
	r.ResponseWriter.WriteHeader(status)
}

func (r *recorder) Write(p []byte) (int, error) {
	n, err := r.ResponseWriter.Write(p)
	r.bytes += n
	return n, err
}

// Unwrap lets an http.ResponseController set deadlines.
func (r *recorder) Unwrap() http.ResponseWriter { return r.ResponseWriter }

// observe counts and logs each request. A path that is not a route is recorded as "other", so that a
// client can neither add a label nor write in the log.
func (s *server) observe(routes map[string]bool, next http.Handler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		began := time.Now()
		outcome := &recorder{ResponseWriter: w, status: http.StatusOK}
		route := otherRoute
		if routes[r.URL.Path] {
			route = r.URL.Path
		}
		next.ServeHTTP(outcome, r)
		elapsed := time.Since(began)
		s.metrics.requests.WithLabelValues(route, strconv.Itoa(outcome.status)).Inc()
		s.metrics.durations.WithLabelValues(route).Observe(elapsed.Seconds())
		if s.Requests != nil {
			s.log(r, route, outcome, elapsed)
		}
	})
}

func (s *server) log(r *http.Request, route string, outcome *recorder, elapsed time.Duration) {
	level := slog.LevelInfo
	fields := []any{"route", route, "status", outcome.status, "bytes", outcome.bytes, "seconds", elapsed.Seconds(), "client", r.RemoteAddr}
	if outcome.status >= http.StatusInternalServerError || outcome.status == http.StatusConflict {
		level = slog.LevelError
	}
	if s.LogQueries {
		fields = append(fields, "query", r.URL.RawQuery)
	}
	if outcome.failure != "" && (s.LogQueries || level == slog.LevelError) { // An error message may quote the query.
		fields = append(fields, "error", outcome.failure)
	}
	s.Requests.Log(r.Context(), level, "request", fields...)
}
