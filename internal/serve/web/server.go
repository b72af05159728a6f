// Package web serves an index over HTTP: a JSON API, and a page that uses it.
package web

import (
	"bytes"
	"cmp"
	"context"
	"embed"
	"io"
	"io/fs"
	"log/slog"
	"net/http"
	"strings"
	"sync/atomic"
	"time"

	"github.com/prometheus/client_golang/prometheus"
	"github.com/prometheus/client_golang/prometheus/promhttp"

	"github.com/concord-search/concord/index"
	"github.com/concord-search/concord/internal/base/fanout"
	"github.com/concord-search/concord/internal/cli/options"
	"github.com/concord-search/concord/internal/cli/output"
)

//go:embed page/*.html page/*.css page/*.js page/*.svg
var page embed.FS

// The bounds of a request.
const (
	longestBody     = 8 << 20
	longestResponse = 32 << 20

	// QueryTime includes the wait for a turn.
	QueryTime = 30 * time.Second
)

// Config says who may send requests, and what is recorded about them.
type Config struct {
	Token    string   // If it is set, every request but /healthz must carry this token.
	Loopback bool     // The server listens only on loopback, so an unknown Host header is refused.
	Hosts    []string // The names under which a proxy offers the server, on any port.
	Paths    output.Paths

	Embedder index.Embedder // It gives the vector of a query by meaning.

	// Assistants, if it is set, returns the handler of /mcp. It is given the API, with no guard in front.
	Assistants func(api http.Handler) http.Handler

	// Scheduler shares the cores among the queries. A front has none, since its queries mostly wait for shards.
	Scheduler *fanout.Scheduler

	Requests   *slog.Logger         // If it is set, each request is logged here.
	LogQueries bool                 // The log includes each request's query string.
	Metrics    *prometheus.Registry // If it is set, /metrics serves its metrics too.
	Shards     []string             // The names of a front's shards, which label its metrics.

	// Ready, if it is set, is a further check of readiness, made once the Source has passed its own.
	Ready func() error
}

type server struct {
	Config
	source  Source
	metrics *metrics

	lanes         lanes
	waiting       atomic.Int64 // The number of queries that are running or waiting for a turn.
	uploadBytes   atomic.Int64 // The bytes held in the bodies of requests.
	responseBytes atomic.Int64 // The bytes held in responses that are being built or sent.

	queryTime, patience time.Duration // These are fields so that tests can shorten them.
}

// NewHandler returns the handler that serves the API and the page for a source.
func NewHandler(source Source, config Config) http.Handler {
	return newServer(source, config).handler()
}

// NewAPI returns the routes under /api/ for callers in this process. It keeps their bounds, but checks no token, host or origin.
func NewAPI(source Source, config Config) http.Handler { return newServer(source, config).unguarded() }

func (s *server) unguarded() http.Handler {
	mux := http.NewServeMux()
	for _, route := range apiRoutes {
		mux.Handle("/api/"+route.name, s.api(route))
	}
	return mux
}

// assistantsPath is where the Model Context Protocol is spoken.
const assistantsPath = "/mcp"

// assistants returns the handler of assistantsPath. It receives a body under the same bounds as the API does.
func (s *server) assistants() http.HandlerFunc {
	next := s.Assistants(s.unguarded())
	return func(w http.ResponseWriter, r *http.Request) {
		body, release, err := s.receive(w, r)
		defer release()
		if err != nil {
			fail(w, err)
			return
		}
		r.Body = io.NopCloser(bytes.NewReader(body))
		next.ServeHTTP(w, r)
	}
}

func newServer(source Source, config Config) *server {
	s := &server{
		Config: config, source: source, lanes: newLanes(),
		queryTime: QueryTime, patience: uploadPatience,
	}
	s.Metrics = cmp.Or(s.Metrics, prometheus.NewRegistry())
	s.metrics = newMetrics(s)
	return s
}

// An apiRoute is one operation under /api/. Its name is its operationId in openapi.json.
type apiRoute struct {
	method, name string
	params       options.Route
	endpoint     endpoint
}

var apiRoutes = []apiRoute{
	{http.MethodGet, "search", options.SearchRoute, search},
	{http.MethodGet, "count", options.CountRoute, count},
	{http.MethodPost, "batch", options.BatchRoute, batch},
	{http.MethodGet, "rank", options.RankRoute, rank},
	{http.MethodGet, "suggest", options.SuggestRoute, suggest},
	{http.MethodGet, "complete", options.CompleteRoute, complete},
	{http.MethodGet, "words", options.WordsRoute, wordList(index.Frequencies, index.FrequenciesTask)},
	{http.MethodGet, "collocates", options.CollocatesRoute, wordList(index.Collocates, index.CollocatesTask)},
	{http.MethodGet, "keywords", options.KeywordsRoute, wordList(index.Keywords, index.KeywordsTask)},
	{http.MethodGet, "breakdown", options.BreakdownRoute, breakdown},
	{http.MethodGet, "dispersion", options.DispersionRoute, dispersion},
	{http.MethodGet, "documents", options.DocumentsRoute, documents},
	{http.MethodGet, "contents", options.ContentsRoute, contents},
	{http.MethodGet, "neighbours", options.NeighboursRoute, neighbours},
	{http.MethodGet, "text", options.TextRoute, text},
}

// routes returns every route but the page's files. A test checks that openapi.json describes them all.
func (s *server) routes() map[string]http.Handler {
	routes := map[string]http.Handler{
		"GET /healthz":      http.HandlerFunc(s.health),
		"GET /metrics":      promhttp.HandlerFor(s.Metrics, promhttp.HandlerOpts{}),
		"GET /openapi.json": http.HandlerFunc(serveOpenAPI),
	}
	for _, route := range apiRoutes {
		routes[route.method+" /api/"+route.name] = s.api(route)
	}
	return routes
}

func (s *server) handler() http.Handler {
	mux := http.NewServeMux()
	paths := map[string]bool{}
	for pattern, route := range s.routes() {
		method, path, _ := strings.Cut(pattern, " ")
		paths[path] = true
		mux.Handle(pattern, route)
		if strings.HasPrefix(path, "/api/") {
			mux.HandleFunc(path, func(w http.ResponseWriter, _ *http.Request) {
				w.Header().Set("Allow", method)
				fail(w, &requestError{http.StatusMethodNotAllowed, path + " takes " + method})
			})
		}
	}
	if s.Assistants != nil {
		paths[assistantsPath] = true
		mux.Handle(assistantsPath, s.assistants())
	}
	mux.HandleFunc("/", servePage)
	return s.observe(paths, s.guard(mux))
}

func servePage(w http.ResponseWriter, r *http.Request) {
	name := "page" + r.URL.Path
	if r.URL.Path == "/" {
		name += "index.html"
	}
	if _, err := fs.Stat(page, name); err != nil || r.Method != http.MethodGet && r.Method != http.MethodHead {
		fail(w, &requestError{http.StatusNotFound, "there is nothing at " + r.Method + " " + r.URL.Path})
		return
	}
	http.ServeFileFS(w, r, page, name)
}

// A Source is what the server searches: an index, or some shards.
type Source interface {
	// Use calls use with a snapshot of the documents, which is valid during that call. It may call use again to
	// retry. If partial is set, it leaves out the shards that are missing, and names them.
	Use(ctx context.Context, partial bool, use func(index.Searcher) error) (missing []string, err error)
}
