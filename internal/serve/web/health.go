package web

import (
	"cmp"
	"context"
	"errors"
	"net/http"
	"strconv"

	"github.com/concord-search/concord/index"
)

// health reports that the process is alive. With the parameter "ready", it reports whether a search would succeed.
func (s *server) health(w http.ResponseWriter, r *http.Request) {
	if asksIfReady(r) {
		if err := s.checkReady(r.Context()); err != nil {
			if s.Token != "" && !s.carriesToken(r) { // The reason may reveal a shard or a path.
				err = errNotReady
			}
			fail(w, &requestError{http.StatusServiceUnavailable, err.Error()})
			return
		}
	}
	w.Header().Set("Content-Type", jsonType)
	_, _ = w.Write([]byte(`{"status":"ok"}` + "\n")) // An error means that the client has gone.
}

// asksIfReady reads the parameter "ready". Unlike the API, /healthz refuses no request: a bad value is false.
func asksIfReady(r *http.Request) bool {
	values := r.URL.Query()
	ready, _ := strconv.ParseBool(cmp.Or(values.Get("ready"), "true"))
	return values.Has("ready") && ready
}

var errNotReady = errors.New("not ready")

func (s *server) checkReady(ctx context.Context) error {
	ctx, cancel := context.WithTimeout(ctx, s.queryTime)
	defer cancel()
	_, err := s.source.Use(ctx, false, func(index.Searcher) error { return nil })
	if err == nil && s.Ready != nil {
		return s.Ready()
	}
	return err
}
