package web

import (
	"context"
	"errors"
	"net/http"

	"github.com/concord-search/concord/index"
)

// health says that the process is alive, or under the parameter ready, whether a search would be answered.
func (s *server) health(w http.ResponseWriter, r *http.Request) {
	if parseParams(r.URL.RawQuery).flag("ready") {
		if err := s.checkReady(r.Context()); err != nil {
			if s.Token != "" && !s.carriesToken(r) { // the reason may name a shard or a path
				err = errNotReady
			}
			fail(w, &requestError{http.StatusServiceUnavailable, err.Error()})
			return
		}
	}
	w.Header().Set("Content-Type", jsonType)
	_, _ = w.Write([]byte(`{"status":"ok"}` + "\n")) // the client has gone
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
