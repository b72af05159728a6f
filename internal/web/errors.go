package web

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"net/http"

	"github.com/concord-search/concord/index"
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
	status, message := http.StatusInternalServerError, err.Error()
	if refusal, ok := errors.AsType[*requestError](err); ok {
		status = refusal.status
	} else if _, ok := errors.AsType[*index.QueryError](err); ok {
		status = http.StatusBadRequest
	} else if _, ok := errors.AsType[*http.MaxBytesError](err); ok {
		status, message = http.StatusRequestEntityTooLarge, "a request body is limited to 8 MiB"
	} else if errors.Is(err, context.DeadlineExceeded) {
		status, message = http.StatusServiceUnavailable, "the query ran out of time; make it narrower"
	}
	w.Header().Set("Content-Type", "application/json")
	w.WriteHeader(status)
	_ = json.NewEncoder(w).Encode(map[string]string{"error": message}) //nolint:errchkjson // the client has gone
}
