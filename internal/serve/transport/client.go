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
	Greeting string // what its Handler said

	Subject string // which no other server has

	connection *nats.Conn
}

// Greet finds a server of the service that has a subject. It takes under a second to find that there is none.
func Greet(ctx context.Context, connection *nats.Conn, service string) (*Peer, error) {
	// NATS takes minutes to notice a machine that has died, and goes on choosing it. Each repeat is another draw.
	const interval, patience = 50 * time.Millisecond, 900 * time.Millisecond
	in, err := newInbox(connection)
	if err != nil {
		return nil, err
	}
	defer in.close()
	reply, err := in.ask(ctx, service, message{kind: greeting}, interval, patience)
	if err == nil && reply.kind != greeting {
		err = errors.New(reply.data)
	}
	if err != nil {
		return nil, err
	}
	return &Peer{reply.data, reply.conversation, connection}, nil
}

// An Answer is read from a server a page at a time. It must be closed.
type Answer struct {
	ctx      context.Context
	peer     *Peer
	inbox    *inbox
	question []byte // that is yet to be sent
	step     int
	unread   string
	err      error // io.EOF after the last page
}

// Ask returns the answer to a question, which is sent at the first Read.
func (p *Peer) Ask(ctx context.Context, question []byte) (*Answer, error) {
	in, err := newInbox(p.connection)
	if err != nil {
		return nil, fmt.Errorf("%w: %w", ErrLost, err)
	}
	return &Answer{ctx: ctx, peer: p, inbox: in, question: append([]byte{}, question...)}, nil
}

// Read implements [io.Reader]. It fails with [ErrLost], or with the error of the context.
func (a *Answer) Read(p []byte) (int, error) {
	for a.unread == "" && a.err == nil {
		a.err = a.takeStep()
	}
	if a.unread == "" {
		return 0, a.err
	}
	n := copy(p, a.unread)
	a.unread = a.unread[n:]
	return n, nil
}

func (a *Answer) takeStep() error {
	request := message{kind: nextPage, conversation: a.inbox.subscription.Subject, step: a.step}
	if len(a.question) > pageSize {
		request.kind, request.data, a.question = part, string(a.question[:pageSize]), a.question[pageSize:]
	} else if a.question != nil {
		request.kind, request.data, a.question = lastPart, string(a.question), nil
	}
	a.step++
	for {
		reply, err := a.inbox.ask(a.ctx, a.peer.Subject, request, repeatAfter, maxSilence)
		switch {
		case a.ctx.Err() != nil:
			return a.ctx.Err()
		case err != nil:
			return fmt.Errorf("%w: %w", ErrLost, err)
		case reply.kind == page:
			a.unread = reply.data
			return nil
		case reply.kind == lastPage:
			a.unread = reply.data
			return io.EOF
		case reply.kind != pending:
			return fmt.Errorf("%w: %s", ErrLost, reply.data)
		}
	}
}

// Close stops the server's work on the answer, if it has not finished.
func (a *Answer) Close() {
	if a.step > 0 && !errors.Is(a.err, io.EOF) {
		// If this is lost, the server gives up after MaxIdle.
		_ = a.peer.connection.Publish(a.peer.Subject, message{kind: cancel, conversation: a.inbox.subscription.Subject}.encode())
	}
	a.inbox.close()
}
