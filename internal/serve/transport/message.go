// Package transport carries requests and their responses, of any size, over NATS.
//
// A client greets a service, and NATS picks one of its servers to answer. The client then holds
// conversations with that server (client.go, server.go). A conversation is numbered steps, each a request
// and a reply: first the parts of the request, then the pages of the response. The server works at most one
// page ahead of the client, so neither holds more than that.
//
// NATS delivers a message at most once, and says nothing when one is lost. So a client repeats a step that
// has had no reply, and a server gives the same reply to a step that it has seen. Repeating also finds out a
// server that has gone, for NATS then says that nobody listens.
package transport

import (
	"fmt"
	"time"

	"github.com/concord-search/concord/internal/format/wire"
)

// Version starts every message. It covers what the messages carry too, so raise it when that changes.
const Version = 1

const (
	// pageSize is the most data in one message. NATS takes 1 MiB unless it is told otherwise.
	pageSize = 60 << 10
	// MinPayload is the least max_payload with which NATS carries every message.
	MinPayload = 64 << 10

	// A server that has no page after pendingAfter says so. A client that hears nothing
	// asks again after repeatAfter, and gives the server up after maxSilence.
	pendingAfter = 300 * time.Millisecond
	repeatAfter  = 500 * time.Millisecond
	maxSilence   = 3 * time.Second

	// MaxIdle is how long a server keeps a conversation whose client says nothing.
	MaxIdle = 40 * time.Second
)

// A kind says what a message is for.
type kind int

const (
	greeting kind = iota // a request, and its reply

	// The requests of a conversation.
	part     // of the request
	lastPart // which also asks for the first page
	nextPage
	cancel

	// Their replies.
	page     // empty after a part
	lastPage // ends the conversation
	pending  // there is no page yet; repeat the step
	refusal  // the data says why
)

// A message is sent as the version and then its fields, in the terms of internal/format/wire.
type message struct {
	kind         kind
	conversation string // in the reply to a greeting, the subject of the server
	step         int
	data         string
}

func (m message) encode() []byte {
	e := make(wire.Encoder, 0, len(m.conversation)+len(m.data)+16)
	e.Int(Version)
	e.Int(int(m.kind))
	e.Text(m.conversation)
	e.Int(m.step)
	e.Text(m.data)
	return e
}

func decode(encoded []byte) (message, error) {
	d := wire.NewDecoder(encoded)
	if version := d.Int(); version != Version && d.Err() == nil {
		return message{}, fmt.Errorf("its messages have version %d, and this release has %d", version, Version)
	}
	m := message{kind(d.Int()), d.Text(), d.Int(), d.Text()}
	d.Require(m.kind <= refusal && !d.More())
	return m, d.Err()
}
