package web

import (
	"bytes"
	"errors"
	"io"
	"net/http"
	"os"
	"slices"
	"time"
)

const (
	// maxUploadBytes bounds the bodies of all requests in flight together.
	maxUploadBytes = 32 * longestBody
	// A body of up to smallBody is never refused for want of memory, and never waits behind larger bodies.
	smallBody = 64 << 10
	// uploadPatience is how long a client may send nothing in the middle of a body.
	uploadPatience = 10 * time.Second
)

// receive reads the body of a request. That comes before the request takes its turn, so a
// client that stalls holds up no other. Memory is charged as the bytes arrive, and not as
// the client announces them. The caller must call release.
func (s *server) receive(w http.ResponseWriter, r *http.Request) (body []byte, release func(), err error) {
	release = func() { s.uploadBytes.Add(-int64(len(body))) }
	if r.Method != http.MethodPost {
		return nil, release, nil
	}
	reader := http.MaxBytesReader(w, r.Body, longestBody)
	connection := http.NewResponseController(w)
	giveUp := time.Now().Add(s.queryTime)
	for err == nil {
		// Where deadlines are not supported, the server's own read timeout remains.
		_ = connection.SetReadDeadline(time.Now().Add(min(s.patience, time.Until(giveUp))))
		body = slices.Grow(body, bytes.MinRead)
		var n int
		n, err = reader.Read(body[len(body):cap(body)])
		body = body[:len(body)+n]
		if s.uploadBytes.Add(int64(n)) > maxUploadBytes && len(body) > smallBody {
			err = &requestError{http.StatusServiceUnavailable, "too many large requests are in flight; try again"}
		}
	}
	switch {
	case errors.Is(err, io.EOF):
		// A deadline that passed later would end the request's context.
		_ = connection.SetReadDeadline(time.Time{})
		err = nil
	case errors.Is(err, os.ErrDeadlineExceeded):
		err = &requestError{http.StatusRequestTimeout, "the body of the request stopped coming"}
	case errors.Is(err, io.ErrUnexpectedEOF):
		err = badRequest("the body of the request was cut short")
	}
	return body, release, err
}
