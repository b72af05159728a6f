package web

import (
	"context"
	"log/slog"
	"strings"
	"testing"

	"github.com/concord-search/concord/index"
	"github.com/concord-search/concord/internal/serve/reload"
)

// A flakySource loses a replica in every request, and lacks a shard.
type flakySource struct{ Source }

func (s flakySource) Use(ctx context.Context, partial bool, use func(index.Searcher) error) ([]string, error) {
	_, _ = s.Source.Use(ctx, partial, use)
	_, err := s.Source.Use(ctx, partial, use)
	return []string{"b"}, err
}

func TestARequestCanStartAgainAndSayWhatItLacks(t *testing.T) {
	s := newSite(t, fruit)
	const count = `{"type":"count","pattern":"ANA","count":5`
	check := func(line, body, want string) {
		t.Helper()
		if w := s.ask(line, body); strings.TrimSpace(w.Body.String()) != want {
			t.Errorf("%s: %s", line, w.Body)
		}
	}
	check("GET /api/count?q=ANA&loose&partial", "", count+`,"missing":[]}`)
	s.source = flakySource{s.source}
	check("GET /api/count?q=ANA&loose&partial", "", count+`,"missing":["b"]}`)
	check("POST /api/batch", `{"patterns":["ANA"],"loose":true,"partial":true}`, `{"counts":[`+count+`}],"missing":["b"]}`)
	if w := s.ask("POST /api/batch?csv&partial", "x"); w.Header().Get("Concord-Missing") != "b" || strings.Contains(w.Body.String(), "missing") {
		t.Error(w.Header(), w.Body)
	}
}

func TestAliveIsNotReady(t *testing.T) {
	s := newSite(t, fruit)
	if w := s.ask("GET /healthz?ready", ""); w.Code != 200 {
		t.Error(w.Body)
	}
	s.source = reload.Await(t.TempDir())
	if w := s.ask("GET /healthz", ""); w.Code != 200 {
		t.Error(w.Body)
	}
	s.checkRefusal(s.ask("GET /healthz?ready=true", ""), 503, "not arrived")
	s.checkRefusal(s.ask("GET /api/count?q=a", ""), 503, "not arrived")
	s.Token = "secret"
	s.checkRefusal(s.ask("GET /healthz?ready=true", ""), 503, "not ready")
	s.checkRefusal(s.ask("GET /metrics", ""), 401, "token")
}

func TestLogsAndMetricsKeepQueriesOutUnlessAsked(t *testing.T) {
	s, log := newSite(t, fruit), new(strings.Builder)
	s.Requests = slog.New(slog.NewTextHandler(log, nil))
	for _, line := range []string{"GET /api/count?q=private", "GET /api/count?q=(private&regexp", "GET /private"} {
		s.ask(line, "")
	}
	metrics := s.ask("GET /metrics", "").Body.String()
	if all := log.String() + metrics; strings.Contains(all, "private") || !strings.Contains(all, "route=/api/count status=400") ||
		!strings.Contains(metrics, `concord_http_requests_total{code="200",route="/api/count"} 1`) {
		t.Error(all)
	}
	s.LogQueries = true
	if s.ask("GET /api/count?q=private", ""); !strings.Contains(log.String(), "q=private") {
		t.Error(log)
	}
}

func TestBehindAProxy(t *testing.T) {
	s := newSite(t, fruit)
	s.checkRefusal(s.ask("GET /", "", "Host", "books.test"), 403, "--allow-host books.test")
	s.Hosts = []string{"Books.test:8443"}
	for _, c := range []struct {
		host, origin string
		status       int
	}{
		{"books.test", "", 200}, {"books.test:8443", "https://books.test:8443", 200}, {"127.0.0.1:7700", "https://books.test:8443", 200},
		{"other.test", "", 403}, {"books.test.other.test", "", 403}, {"127.0.0.1:7700", "https://books.test:1", 403},
	} {
		if w := s.ask("POST /api/batch", "a", "Host", c.host, "Origin", c.origin); w.Code != c.status {
			t.Errorf("%+v: %d %s", c, w.Code, w.Body)
		}
	}
}
