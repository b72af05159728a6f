package cluster

import (
	"context"
	"errors"
	"fmt"
	"io"
	"sync/atomic"

	"github.com/fxamacker/cbor/v2"

	"github.com/concord-search/concord/index/api"
	"github.com/concord-search/concord/internal/serve/transport"
)

// A replica is one state of one replica of a shard, as a front has pinned it for one request.
type replica struct {
	*shardMemory
	peer    *transport.Peer
	profile profile
	ctx     context.Context // of the request, for the methods that take none

	// lost keeps the first loss, in case a caller that can do without some answer passes over it.
	lost atomic.Pointer[lossError]
}

func (r *replica) state() string { return r.peer.Greeting }

// A lossError is a replica that could not finish an answer.
type lossError struct {
	shard, subject string
	cause          error
}

func (e *lossError) Error() string { return fmt.Sprintf("shard %s: %v", e.shard, e.cause) }

// An answer is the items that a replica sends for one question.
type answer struct {
	replica *replica
	pages   *transport.Answer // which must be closed
	decoder *cbor.Decoder

	item                   // the latest
	document *api.Document // that it is about
}

func (r *replica) open(ctx context.Context, q question) (*answer, error) {
	q.State = r.state()
	encoded, err := q.encode()
	if err != nil {
		return nil, err
	}
	pages, err := r.peer.Ask(ctx, encoded)
	if err != nil {
		return nil, r.blame(err)
	}
	return &answer{replica: r, pages: pages, decoder: answerDecoding.NewDecoder(pages)}, nil
}

func (r *replica) blame(err error) error {
	if !errors.Is(err, transport.ErrLost) {
		return err
	}
	loss := &lossError{r.name, r.peer.Subject, err}
	r.lost.CompareAndSwap(nil, loss)
	return loss
}

// next reads another item, and reports whether there was one.
func (a *answer) next() (bool, error) {
	a.item = item{}
	switch err := a.decoder.Decode(&a.item); {
	case errors.Is(err, io.EOF):
		return false, nil
	case err != nil:
		return false, a.replica.blame(err)
	case a.Fault != nil:
		return false, a.Fault.err()
	case a.Document != nil:
		a.document = a.Document.in(a.replica)
	}
	return true, nil
}

// each calls use with each item of the answer to a question, until use fails.
func (r *replica) each(ctx context.Context, q question, use func(*answer) error) error {
	a, err := r.open(ctx, q)
	if err != nil {
		return err
	}
	defer a.pages.Close()
	for {
		if more, err := a.next(); !more {
			return err
		} else if err := use(a); err != nil {
			return err
		}
	}
}

// A remoteText is the [api.Source] of a document in a shard.
type remoteText struct {
	replica *replica
	*document
}

func (t *remoteText) Marks() []api.Mark { return t.Record.Bookmarks }
func (t *remoteText) IsFile() bool      { return !t.Record.Put }

// Changed is false, since the file is on another machine.
func (t *remoteText) Changed() bool { return false }

func (t *remoteText) ReadAt(p []byte, offset int64) (n int, err error) {
	for n < len(p) && err == nil {
		end := min(len(p), n+maxText)
		err = t.replica.each(t.replica.ctx, question{Topic: askText, Path: t.Record.Path, Offset: offset + int64(n), Size: int64(end - n)}, func(a *answer) error {
			n += copy(p[n:], a.Bytes)
			return nil
		})
		if err == nil && n < end {
			err = io.EOF
		}
	}
	return n, err
}
