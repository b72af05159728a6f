package transport

import (
	"context"
	"errors"
	"io"
	"strings"
	"sync"

	"github.com/nats-io/nats.go"
)

// The bounds of a server.
const (
	maxConversations = 4096
	maxRequest       = 32 << 20
)

// A Handler responds to a server's clients. It must be safe for concurrent use.
type Handler interface {
	// Greet returns the few bytes that a client first learns of the server.
	Greet() (string, error)
	// Respond writes the response to a request. An error makes the client get [ErrLost].
	Respond(ctx context.Context, request []byte, response io.Writer) error
}

// A Server answers for a service until it is closed.
type Server struct {
	connection *nats.Conn
	handler    Handler
	subject    string // Only this server listens on the subject.
	listener   *listener
	working    sync.WaitGroup

	mu            sync.Mutex
	conversations map[string]*conversation // It is nil once the server is closed.
}

// Serve starts a server of the service, which is a NATS subject. Its servers share the greetings, as a queue group.
func Serve(connection *nats.Conn, service string, handler Handler) (*Server, error) {
	s := &Server{
		connection: connection, handler: handler, conversations: map[string]*conversation{},
		subject: service + "." + strings.TrimPrefix(nats.NewInbox(), nats.InboxPrefix),
	}
	s.listener = newListener(connection, service, s.subject, s.receive)
	if err := s.listener.start(); err != nil {
		s.Close()
		return nil, err
	}
	return s, nil
}

// Denial returns why NATS does not let the server hear or answer its clients, or nil.
func (s *Server) Denial() error { return s.listener.denial() }

// Close leaves the service, ends the conversations, and waits for the Handler.
func (s *Server) Close() {
	s.listener.close()
	s.mu.Lock()
	for _, c := range s.conversations {
		c.end()
	}
	s.conversations = nil
	s.mu.Unlock()
	s.working.Wait()
}

// receive dispatches a message. It never waits, since NATS hands over one message at a time.
func (s *Server) receive(received *nats.Msg) {
	call, err := decode(received.Data)
	s.mu.Lock()
	defer s.mu.Unlock()
	c := s.conversations[call.conversation]
	switch {
	case err != nil:
	case s.conversations == nil: // The client will ask again, and find another server or none.
	case call.kind == greeting:
		s.working.Go(func() { s.greet(received.Reply) })
	case call.kind == cancel && c != nil:
		c.end()
	case c != nil:
		c.deliver(call, received.Reply)
	case call.step > 0 || call.kind != part && call.kind != lastPart:
		err = errors.New("it has given up the conversation")
	case len(s.conversations) >= maxConversations:
		err = errors.New("it has too many requests")
	default:
		s.begin(call.conversation).deliver(call, received.Reply)
	}
	if err != nil {
		s.reply(received.Reply, message{kind: refusal, step: call.step, data: err.Error()})
	}
}

func (s *Server) greet(client string) {
	if data, err := s.handler.Greet(); err != nil {
		s.reply(client, message{kind: refusal, data: err.Error()})
	} else {
		s.reply(client, message{kind: greeting, conversation: s.subject, data: data})
	}
}

func (s *Server) reply(client string, m message) {
	if client != "" {
		s.listener.noteReply()
		_ = s.connection.Publish(client, m.encode()) // If the reply is lost, the client asks again.
	}
}

func (s *Server) begin(name string) *conversation {
	c := newConversation(s)
	s.conversations[name] = c
	s.working.Go(func() {
		c.hold()
		s.mu.Lock()
		defer s.mu.Unlock()
		delete(s.conversations, name)
	})
	return c
}
