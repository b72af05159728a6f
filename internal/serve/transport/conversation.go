package transport

import (
	"context"
	"fmt"
	"time"
)

// A conversation is a server's side of one question. One goroutine takes its steps, and another
// runs the Handler.
type conversation struct {
	server *Server
	ctx    context.Context
	end    context.CancelFunc

	requests chan addressed
	pages    chan message // from the Handler

	question []byte
	asked    bool    // the Handler has begun
	last     message // the latest reply that took a step
}

type addressed struct {
	message
	client string
}

func newConversation(s *Server) *conversation {
	c := &conversation{server: s, requests: make(chan addressed, 4), pages: make(chan message), last: message{step: -1}}
	c.ctx, c.end = context.WithCancel(context.Background())
	return c
}

func (c *conversation) deliver(request message, client string) {
	select {
	case c.requests <- addressed{request, client}:
	default: // it can only be a repeat
	}
}

// hold takes steps until the answer is over, or the client has left.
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
		case request := <-c.requests:
			switch request.step {
			case c.last.step:
				c.server.reply(request.client, c.last)
			case c.last.step + 1:
				c.takeStep(request)
			}
			idle.Reset(MaxIdle)
		}
	}
}

func (c *conversation) takeStep(request addressed) {
	reply := message{kind: page}
	switch {
	case c.asked:
		reply = c.nextPage()
	case len(c.question)+len(request.data) > maxQuestion:
		reply = message{kind: refusal, data: "the question is too large"}
	case request.kind == part:
		c.question = append(c.question, request.data...)
	default:
		c.question, c.asked = append(c.question, request.data...), true
		c.server.working.Go(c.answer)
		reply = c.nextPage()
	}
	reply.step = request.step
	if reply.kind != pending {
		c.last = reply
	}
	c.server.reply(request.client, reply)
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

// answer runs the Handler.
func (c *conversation) answer() {
	w := &pager{conversation: c}
	err := func() (err error) {
		defer func() {
			if cause := recover(); cause != nil {
				err = fmt.Errorf("internal error: %v", cause)
			}
		}()
		return c.server.handler.Answer(c.ctx, c.question, w)
	}()
	if err != nil {
		_ = c.send(message{kind: refusal, data: err.Error()}) // nobody is left to tell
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
		p.page, rest = append(p.page, rest[:n]...), rest[n:]
	}
	return len(data), nil
}
