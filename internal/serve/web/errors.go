package web

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"net/http"

	"github.com/concord-search/concord/index"
	"github.com/concord-search/concord/internal/serve/cluster"
	"github.com/concord-search/concord/internal/serve/reload"
)

type requestError struct {
	status  int
	message string
}

func (e *requestError) Error() string { return e.message }

func badRequest(format string, args ...any) error {
	return &requestError{http.StatusBadRequest, fmt.Sprintf(format, args...)}
}

func fail(w http.ResponseWriter, err error) {
	status := http.StatusInternalServerError
	answer := struct {
		Error   string   `json:"error"`
		Missing []string `json:"missing,omitempty"`
	}{Error: err.Error()}
	if refusal, ok := errors.AsType[*requestError](err); ok {
		status = refusal.status
	} else if absent, ok := errors.AsType[*cluster.MissingError](err); ok {
		status = http.StatusServiceUnavailable
		answer.Missing = absent.Shards
	}
	switch {
	case is[*index.QueryError](err):
		status = http.StatusBadRequest
	case is[*cluster.OverlapError](err):
		status = http.StatusConflict
	case is[*http.MaxBytesError](err):
		status = http.StatusRequestEntityTooLarge
		answer.Error = "a request body is limited to 8 MiB"
	case errors.Is(err, reload.ErrNotYet), is[*index.EmbedError](err):
		status = http.StatusServiceUnavailable
	case errors.Is(err, context.DeadlineExceeded):
		status = http.StatusServiceUnavailable
		answer.Error = "the query ran out of time; make it narrower"
	case errors.Is(err, context.Canceled):
		status = statusClientLeft
	}
	if r, ok := w.(*recorder); ok {
		r.failure = answer.Error
	}
	w.Header().Set("Content-Type", jsonType)
	w.WriteHeader(status)
	_ = json.NewEncoder(w).Encode(answer) // An error means that the client has gone.
}

func is[T error](err error) bool {
	_, ok := errors.AsType[T](err)
	return ok
}

// statusClientLeft is nginx's status for a client that has gone. It appears only in the log and the metrics.
const statusClientLeft = 499
