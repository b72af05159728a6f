package mcp

import (
	"bytes"
	"context"
	"crypto/rand"
	"encoding/json"
	"io"
	"net/http"
	"sync"

	sdk "github.com/modelcontextprotocol/go-sdk/mcp"
)

const sessionHeader = "Mcp-Session-Id"

// A handler speaks the protocol over HTTP. It keeps no sessions, so a client that goes away leaves nothing behind.
// It does give each client a session's name, by which a notice of cancellation finds the call that it is about.
type handler struct {
	protocol http.Handler
	calls    sync.Map // It maps the callID of each call in flight to the function that cancels it.
}

type callID struct{ session, request string }

// NewHandler returns the handler of /mcp. The caller has checked the token, the host and the origin, and has bounded the body.
func NewHandler(api http.Handler) http.Handler {
	server := newServer(api)
	return &handler{protocol: sdk.NewStreamableHTTPHandler(func(*http.Request) *sdk.Server { return server }, &sdk.StreamableHTTPOptions{
		Stateless: true, JSONResponse: true, MaxRequestBodyBytes: -1,
		DisableLocalhostProtection: true, // The caller's check of the host knows --allow-host, which this one would not.
	})}
}

func (h *handler) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	body, err := io.ReadAll(r.Body)
	if err != nil {
		http.Error(w, err.Error(), http.StatusBadRequest)
		return
	}
	var message struct {
		ID     json.RawMessage
		Method string
		Params struct{ RequestID json.RawMessage }
	}
	_ = json.Unmarshal(body, &message) // The library refuses what is malformed.
	ctx, cancel := context.WithCancel(r.Context())
	defer cancel()
	switch session := r.Header.Get(sessionHeader); {
	case message.Method == "initialize":
		w.Header().Set(sessionHeader, rand.Text())
	case session == "":
	case message.Method == "tools/call":
		id := callID{session, string(message.ID)}
		h.calls.Store(id, cancel)
		defer h.calls.Delete(id)
	case message.Method == "notifications/cancelled":
		stored, _ := h.calls.Load(callID{session, string(message.Params.RequestID)})
		if cancelCall, ok := stored.(context.CancelFunc); ok {
			cancelCall()
		}
	}
	r = r.WithContext(context.WithValue(r.Context(), requestKey{}, ctx))
	r.Body = io.NopCloser(bytes.NewReader(body))
	h.protocol.ServeHTTP(w, r)
}

// requestKey is the key of a context that ends when a call over HTTP is cancelled, or its client has gone. The library
// passes the values of a request's context on to a tool, but not its end.
type requestKey struct{}

// withRequest returns the context of a tool, which also ends with its request over HTTP, if it has one.
func withRequest(ctx context.Context) (context.Context, context.CancelFunc) {
	request, isOverHTTP := ctx.Value(requestKey{}).(context.Context)
	ctx, cancel := context.WithCancel(ctx)
	if isOverHTTP {
		context.AfterFunc(request, cancel)
	}
	return ctx, cancel
}
