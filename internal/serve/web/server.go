// Package web serves an index over HTTP: a JSON API, and a page that uses it.
package web

import (
	"cmp"
	"context"
	"embed"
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

// Config says who may ask, and what is recorded of it.
type Config struct {
	Token    string   // unless empty, every request but /healthz must carry it
	Loopback bool     // the server listens only there, so any other Host is an attack
	Hosts    []string // the names under which a proxy offers the server, each with any port
	Paths    output.Paths

	// Scheduler shares the cores among the queries. A front has none, since its queries mostly wait for shards.
	Scheduler *fanout.Scheduler

	Requests   *slog.Logger         // unless nil, takes a record of each request
	LogQueries bool                 // and that has what was asked
	Metrics    *prometheus.Registry // unless nil, has other metrics for /metrics
	Shards     []string             // of a front, for its metrics

	// Ready, unless nil, says why the server cannot do its work, beyond what the Source does.
	Ready func() error
}

type server struct {
	Config
	source  Source
	metrics *metrics

	lanes       lanes
	waiting     atomic.Int64 // queries that are running or wait for a turn
	uploadBytes atomic.Int64 // in the bodies of requests
	answerBytes atomic.Int64 // in the answers that are being made or sent

	queryTime, patience time.Duration // tests shorten them
}

// NewHandler returns the routes over a source.
func NewHandler(source Source, config Config) http.Handler {
	return newServer(source, config).handler()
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
	{http.MethodGet, "words", options.WordsRoute, wordList(index.Frequencies)},
	{http.MethodGet, "collocates", options.CollocatesRoute, wordList(index.Collocates)},
	{http.MethodGet, "keywords", options.KeywordsRoute, wordList(index.Keywords)},
	{http.MethodGet, "breakdown", options.BreakdownRoute, breakdown},
	{http.MethodGet, "dispersion", options.DispersionRoute, dispersion},
	{http.MethodGet, "documents", options.DocumentsRoute, documents},
	{http.MethodGet, "contents", options.ContentsRoute, contents},
	{http.MethodGet, "neighbours", options.NeighboursRoute, neighbours},
	{http.MethodGet, "text", options.TextRoute, text},
}

// routes returns every route but the page's files. A test holds openapi.json to them.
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
	mux, paths := http.NewServeMux(), map[string]bool{}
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
	// Use calls use with one state of the documents, which lasts for that call. It may call it again, to
	// start afresh. If partial is set, it leaves out the shards that are missing, and names them.
	Use(ctx context.Context, partial bool, use func(index.Searcher) error) (missing []string, err error)
}
