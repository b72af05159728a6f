package web

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"net/http"
	"runtime"
	"strings"

	"github.com/concord-search/concord/index"
	"github.com/concord-search/concord/internal/cli/options"
	"github.com/concord-search/concord/internal/cli/output"
)

const jsonType = "application/json"

// A call is one attempt to serve a request to the API. A [Source] may make several attempts.
type call struct {
	ctx              context.Context
	*options.Request                 // A call must not change it, since a later attempt shares it.
	document         *index.Document // The parameter "path" names it. It is nil without that parameter.

	index    index.Searcher
	embedder index.Embedder
	paths    output.Paths
	busy     bool   // The cores have other queries to run, so more workers would gain nothing.
	lanes    *lanes // The server's lanes.

	body        response
	contentType string
	hints       []hintRecord
	missing     []string // The shards left out of the response. It is nil unless the request allowed that.
}

// An endpoint writes its response to the call's body.
type endpoint func(*call) error

func (s *server) api(route apiRoute) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		upload, release, err := s.receive(w, r)
		defer release()
		if err != nil {
			fail(w, err)
			return
		}
		ctx, cancel := context.WithTimeout(r.Context(), s.queryTime)
		defer cancel()
		memory := &reservation{total: &s.responseBytes}
		defer memory.release()
		var c *call
		err = s.inTurn(ctx, r, len(upload), func(ctx context.Context) (err error) {
			c, err = s.run(ctx, r, upload, memory, route)
			return err
		})
		if err != nil {
			fail(w, err)
			return
		}
		c.send(w)
	}
}

// run serves a request from the source, and returns the call that holds the response.
func (s *server) run(ctx context.Context, r *http.Request, upload []byte, memory *reservation, route apiRoute) (c *call, err error) {
	request, err := parseRequest(route.params, r, upload)
	if err != nil {
		return nil, err
	}
	missing, err := s.source.Use(ctx, request.Partial, func(searcher index.Searcher) (err error) {
		c = &call{
			ctx: ctx, Request: request, index: searcher, paths: s.Paths,
			busy: len(s.lanes.queries) > runtime.GOMAXPROCS(0), lanes: &s.lanes, embedder: s.Embedder, body: response{memory: memory}, contentType: jsonType,
		}
		if c.Given("path") {
			c.document, err = c.findDocument()
			if err != nil {
				return err
			}
		}
		return route.endpoint(c)
	})
	s.metrics.noteMissing(missing, err)
	if err == nil && request.Partial {
		c.missing = append([]string{}, missing...)
	}
	return c, err
}

// send writes the response.
func (c *call) send(w http.ResponseWriter) {
	w.Header().Set("Content-Type", c.contentType)
	body := c.body.Bytes()
	if len(c.missing) > 0 {
		w.Header().Set("Concord-Missing", strings.Join(c.missing, ","))
	}
	if c.hints != nil {
		body = withField(body, "hints", c.hints)
	}
	if c.missing != nil && c.contentType == jsonType {
		body = withField(body, "missing", c.missing)
	}
	_, _ = w.Write(body) // An error means that the client has gone.
}

// withField appends a field to a response. That is possible because every JSON response is one object.
func withField(body []byte, name string, value any) []byte {
	encoded, _ := json.Marshal(value) // Strings, numbers and their records always encode.
	return fmt.Appendf(body[:bytes.LastIndexByte(body, '}')], ",%q:%s}\n", name, encoded)
}
