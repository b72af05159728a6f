package web

import (
	"bytes"
	"net/http"
	"sync/atomic"
)

const (
	// maxResponseBytes bounds the total size of the responses that are being built or sent.
	maxResponseBytes = 32 * longestResponse
	// A response of up to smallResponse is not counted, so that clients who read slowly cannot have it refused.
	smallResponse = 512 << 10
)

// A response is buffered whole, so that an error midway can still be sent in its place.
type response struct {
	bytes.Buffer
	memory *reservation
}

func (r *response) Write(p []byte) (int, error) {
	size := r.Len() + len(p)
	if size > longestResponse {
		return 0, &requestError{http.StatusUnprocessableEntity, "the answer would pass 32 MiB; ask for less"}
	}
	if size > smallResponse && !r.memory.grow(int64(size)) {
		return 0, &requestError{http.StatusServiceUnavailable, "too many long answers are in flight; try again"}
	}
	return r.Buffer.Write(p)
}

// A reservation is one request's part of maxResponseBytes.
type reservation struct {
	total *atomic.Int64 // The bytes reserved by all requests.
	size  int64
}

// grow raises the reservation to a size, and reports whether the total is still within its bound.
func (r *reservation) grow(size int64) bool {
	more := max(size-r.size, 0)
	r.size += more
	return r.total.Add(more) <= maxResponseBytes
}

func (r *reservation) release() { r.total.Add(-r.size) }
