package transport

import (
	"context"
	"errors"
	"fmt"
	"io"
	"time"

	"github.com/nats-io/nats.go"
)

// ErrLost means that a server has stopped answering, or has given up a conversation. Another may do better.
var ErrLost = errors.New("the replica was lost")

// A Peer is one server of a service.
type Peer struct {
	Greeting string // It is what the server's [Handler.Greet] returned.

	Subject string // Only this server listens on the subject.

	connection *nats.Conn
}

// Greet finds a server of the service, which is a NATS subject. It takes under a second to find that there is none.
func Greet(ctx context.Context, connection *nats.Conn, service string) (*Peer, error) {
	// NATS takes minutes to notice a machine that has died, and goes on choosing it. Each repeat of the greeting may
	// reach another server.
	const interval, patience = 50 * time.Millisecond, 900 * time.Millisecond
	in, err := newInbox(connection)
	if err != nil {
		return nil, err
	}
	defer in.close()
	reply, err := in.roundTrip(ctx, service, message{kind: greeting}, interval, patience)
	if err == nil && reply.kind != greeting {
		err = errors.New(reply.data)
	}
	if err != nil {
		return nil, err
	}
	return &Peer{reply.data, reply.conversation, connection}, nil
}

// A Response is read from a server a page at a time. It must be closed.
type Response struct {
	ctx     context.Context
	peer    *Peer
	inbox   *inbox
	request []byte // This part of the request is yet to be sent.
	step    int
	unread  string
	err     error // It is io.EOF after the last page.
}

// Request returns the response to a request, which is sent at the first Read.
func (p *Peer) Request(ctx context.Context, request []byte) (*Response, error) {
	in, err := newInbox(p.connection)
	if err != nil {
		return nil, fmt.Errorf("%w: %w", ErrLost, err)
	}
	return &Response{ctx: ctx, peer: p, inbox: in, request: append([]byte{}, request...)}, nil
}

// Read implements [io.Reader]. It fails with [ErrLost], or with the error of the context.
func (r *Response) Read(p []byte) (int, error) {
	for r.unread == "" && r.err == nil {
		r.err = r.takeStep()
	}
	if r.unread == "" {
		return 0, r.err
	}
	n := copy(p, r.unread)
	r.unread = r.unread[n:]
	return n, nil
}

func (r *Response) takeStep() error {
	call := message{kind: nextPage, conversation: r.inbox.subscription.Subject, step: r.step}
	if len(r.request) > pageSize {
		call.kind = part
		call.data = string(r.request[:pageSize])
		r.request = r.request[pageSize:]
	} else if r.request != nil {
		call.kind = lastPart
		call.data = string(r.request)
		r.request = nil
	}
	r.step++
	for {
		reply, err := r.inbox.roundTrip(r.ctx, r.peer.Subject, call, repeatAfter, maxSilence)
		switch {
		case r.ctx.Err() != nil:
			return r.ctx.Err()
		case err != nil:
			return fmt.Errorf("%w: %w", ErrLost, err)
		case reply.kind == page:
			r.unread = reply.data
			return nil
		case reply.kind == lastPage:
			r.unread = reply.data
			return io.EOF
		case reply.kind != pending:
			return fmt.Errorf("%w: %s", ErrLost, reply.data)
		}
	}
}

// Close stops the server's work on the response, if it has not finished.
func (r *Response) Close() {
	if r.step > 0 && !errors.Is(r.err, io.EOF) {
		// If this is lost, the server gives up after MaxIdle.
		_ = r.peer.connection.Publish(r.peer.Subject, message{kind: cancel, conversation: r.inbox.subscription.Subject}.encode())
	}
	r.inbox.close()
}
