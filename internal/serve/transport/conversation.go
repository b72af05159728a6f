package transport

import (
	"context"
	"fmt"
	"time"
)

// A conversation is a server's side of one request. One goroutine takes its steps, and another
// runs the Handler.
type conversation struct {
	server *Server
	ctx    context.Context
	end    context.CancelFunc

	calls chan addressed
	pages chan message // The Handler's goroutine sends the pages here.

	request  []byte
	handling bool    // The Handler has been started.
	last     message // This is the reply to the last completed step, kept for repeats.
}

// An addressed is a message with the subject to which its reply goes.
type addressed struct {
	message
	client string
}

func newConversation(s *Server) *conversation {
	c := &conversation{server: s, calls: make(chan addressed, 4), pages: make(chan message), last: message{step: -1}}
	c.ctx, c.end = context.WithCancel(context.Background())
	return c
}

func (c *conversation) deliver(call message, client string) {
	select {
	case c.calls <- addressed{call, client}:
	default: // The queue is full, so this call can only be a repeat.
	}
}

// hold takes steps until the response is over, or the client has left.
func (c *conversation) hold() {
	defer c.end()
	idle := time.NewTimer(MaxIdle)
	defer idle.Stop()
	for c.last.kind != lastPage && c.last.kind != refusal {
		select {
		case <-c.ctx.Done():
			return
		case <-idle.C:
			return
		case call := <-c.calls:
			switch call.step {
			case c.last.step:
				c.server.reply(call.client, c.last)
			case c.last.step + 1:
				c.takeStep(call)
			}
			idle.Reset(MaxIdle)
		}
	}
}

func (c *conversation) takeStep(call addressed) {
	reply := message{kind: page}
	switch {
	case c.handling:
		reply = c.nextPage()
	case len(c.request)+len(call.data) > maxRequest:
		reply = message{kind: refusal, data: "the request is too large"}
	case call.kind == part:
		c.request = append(c.request, call.data...)
	default:
		c.request = append(c.request, call.data...)
		c.handling = true
		c.server.working.Go(c.respond)
		reply = c.nextPage()
	}
	reply.step = call.step
	if reply.kind != pending {
		c.last = reply
	}
	c.server.reply(call.client, reply)
}

func (c *conversation) nextPage() message {
	select {
	case next := <-c.pages:
		return next
	case <-time.After(pendingAfter):
		return message{kind: pending}
	case <-c.ctx.Done():
		return message{kind: refusal, data: "it has given up the conversation"}
	}
}

// respond runs the Handler, and sends the last page or the error.
func (c *conversation) respond() {
	w := &pager{conversation: c}
	err := func() (err error) {
		defer func() {
			if cause := recover(); cause != nil {
				err = fmt.Errorf("internal error: %v", cause)
			}
		}()
		return c.server.handler.Respond(c.ctx, c.request, w)
	}()
	if err != nil {
		_ = c.send(message{kind: refusal, data: err.Error()}) // If this fails, the client has left.
	} else {
		_ = c.send(message{kind: lastPage, data: string(w.page)})
	}
}

// send waits until the client asks for a page. Once the conversation has ended it sends nothing,
// since what the Handler then writes may be cut short.
func (c *conversation) send(m message) error {
	if c.ctx.Err() == nil {
		select {
		case c.pages <- m:
		case <-c.ctx.Done():
		}
	}
	return c.ctx.Err()
}

// A pager cuts what a Handler writes into pages.
type pager struct {
	*conversation
	page []byte
}

func (p *pager) Write(data []byte) (int, error) {
	for rest := data; len(rest) > 0; {
		if len(p.page) == pageSize {
			if err := p.send(message{kind: page, data: string(p.page)}); err != nil {
				return len(data) - len(rest), err
			}
			p.page = p.page[:0]
		}
		n := min(len(rest), pageSize-len(p.page))
		p.page = append(p.page, rest[:n]...)
		rest = rest[n:]
	}
	return len(data), nil
}
