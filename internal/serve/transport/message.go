// Package transport carries requests and their responses, of any size, over NATS.
//
// A client greets a service, and NATS picks one of its servers to reply. The client then holds a conversation with
// that server for each request (client.go, server.go, conversation.go). A conversation is a series of numbered steps,
// each a call and its reply. The first steps carry the parts of the request, and the others the pages of the response.
// The server works at most one page ahead of the client, so neither holds more than that.
//
// NATS delivers a message at most once, and says nothing when one is lost. So a client repeats a step that has had no
// reply (inbox.go), and a server gives the same reply to a step that it has seen. Repeating also reveals a server that
// has gone, since NATS then says that nobody listens.
package transport

import (
	"fmt"
	"time"

	"github.com/concord-search/concord/internal/format/wire"
)

// Version starts every message. It covers the requests and responses too, so raise it when either changes
// incompatibly.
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
	greeting kind = iota // A greeting is both a call and its reply.

	// These are the calls of a conversation.
	part     // It carries a part of the request.
	lastPart // It also asks for the first page.
	nextPage
	cancel

	// These are the replies.
	page     // It is empty in the reply to a part.
	lastPage // It ends the conversation.
	pending  // There is no page yet, so the client repeats the step.
	refusal  // The data says why.
)

// A message is sent as the version and then its fields, encoded by package wire.
type message struct {
	kind         kind
	conversation string // In the reply to a greeting, it is the subject of the server.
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
