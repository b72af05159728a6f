// Package web serves an index over HTTP: a JSON API, and a page that uses it.
package web

import (
	"bytes"
	"context"
	"embed"
	"io/fs"
	"net/http"
	"runtime"
	"strings"
	"sync/atomic"
	"time"

	"github.com/concord-search/concord/index"
	"github.com/concord-search/concord/internal/output"
)

//go:embed page/*.html page/*.css page/*.js page/*.svg
var page embed.FS

// The bounds of a request.
const (
	longestBody     = 8 << 20
	longestResponse = 32 << 20
	maxWaiting      = 512

	// QueryTime includes the wait for a turn.
	QueryTime = 30 * time.Second
)

// Config says who may ask.
type Config struct {
	Token    string // unless empty, every request but /healthz must carry it
	Loopback bool   // the server listens only there, so any other Host is an attack
	Paths    output.Paths
}

type server struct {
	Config
	live *Live

	turns       chan struct{} // holds a token for each query that is running
	listing     chan struct{} // the same for word lists
	waiting     atomic.Int64  // queries that are running or wait for a turn
	uploadBytes atomic.Int64  // in the bodies of requests

	queryTime, patience time.Duration // tests shorten them
}

// NewHandler returns the routes over an index.
func NewHandler(live *Live, config Config) http.Handler { return newServer(live, config).routes() }

func newServer(live *Live, config Config) *server {
	return &server{
		Config: config, live: live, turns: make(chan struct{}, 4*runtime.GOMAXPROCS(0)), listing: make(chan struct{}, 2),
		queryTime: QueryTime, patience: uploadPatience,
	}
}

func (s *server) routes() http.Handler {
	mux := http.NewServeMux()
	for pattern, endpoint := range map[string]endpoint{
		"GET /api/search": search, "GET /api/count": count, "POST /api/batch": batch,
		"GET /api/rank": rank, "GET /api/suggest": suggest, "GET /api/complete": complete,
		"GET /api/words": wordList(index.Frequencies), "GET /api/collocates": wordList(index.Collocates), "GET /api/keywords": wordList(index.Keywords),
		"GET /api/breakdown": breakdown, "GET /api/contents": contents, "GET /api/neighbours": neighbours,
		"GET /api/documents": documents, "GET /api/text": text, "GET /api/dispersion": dispersion,
	} {
		method, path, _ := strings.Cut(pattern, " ")
		mux.Handle(pattern, s.api(endpoint))
		mux.HandleFunc(path, func(w http.ResponseWriter, _ *http.Request) {
			w.Header().Set("Allow", method)
			fail(w, &requestError{http.StatusMethodNotAllowed, path + " takes " + method})
		})
	}
	mux.HandleFunc("GET /healthz", func(w http.ResponseWriter, _ *http.Request) {
		w.Header().Set("Content-Type", "application/json")
		_, _ = w.Write([]byte(`{"status":"ok"}` + "\n"))
	})
	mux.HandleFunc("/", servePage)
	return s.guard(mux)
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

// A call is one request to the API.
type call struct {
	ctx     context.Context
	request *http.Request
	*params
	upload []byte // the body of the request
	index  index.Searcher
	paths  output.Paths
	busy   bool // the cores have other queries to run, so fanning out would gain nothing

	listing chan struct{} // the server's

	body        response
	contentType string
}

// An endpoint writes its answer to the call's body.
type endpoint func(*call) error

func (s *server) api(answer endpoint) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		upload, release, err := s.receive(w, r)
		defer release()
		if err != nil {
			fail(w, err)
			return
		}
		ctx, cancel := context.WithTimeout(r.Context(), s.queryTime)
		defer cancel()
		c := &call{ctx: ctx, request: r, upload: upload, params: parseParams(r.URL.RawQuery), paths: s.Paths, contentType: "application/json"}
		c.listing = s.listing
		if err := s.inTurn(c, answer); err != nil {
			fail(w, err)
			return
		}
		w.Header().Set("Content-Type", c.contentType)
		_, _ = w.Write(c.body.Bytes()) // the client has gone
	}
}

// inTurn waits until few enough queries are running, and then answers the call.
func (s *server) inTurn(c *call, answer endpoint) error {
	defer s.waiting.Add(-1)
	if s.waiting.Add(1) > maxWaiting {
		return &requestError{http.StatusServiceUnavailable, "too many queries are in flight; try again"}
	}
	select {
	case s.turns <- struct{}{}:
		defer func() { <-s.turns }()
	case <-c.ctx.Done():
		return c.ctx.Err()
	}
	c.busy = len(s.turns) > runtime.GOMAXPROCS(0)
	var release func()
	c.index, release = s.live.acquire()
	defer release()
	return answer(c)
}

// A response is held whole, so that an error midway can still be the answer.
type response struct{ bytes.Buffer }

func (r *response) Write(p []byte) (int, error) {
	if r.Len()+len(p) > longestResponse {
		return 0, &requestError{http.StatusUnprocessableEntity, "the answer would pass 32 MiB; ask for less"}
	}
	return r.Buffer.Write(p)
}
