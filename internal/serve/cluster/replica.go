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
	ctx     context.Context // It is the request's context, for the methods that take none.

	// lost keeps the first loss, in case a caller that can do without a response ignores its error.
	lost atomic.Pointer[lossError]
}

func (r *replica) state() string { return r.peer.Greeting }

// A lossError reports a replica that could not finish a response.
type lossError struct {
	shard, subject string
	cause          error
}

func (e *lossError) Error() string { return fmt.Sprintf("shard %s: %v", e.shard, e.cause) }

// A response reads the items that a replica sends for one request.
type response struct {
	replica *replica
	pages   *transport.Response // It must be closed.
	decoder *cbor.Decoder

	item                   // This is the item that was read last.
	document *api.Document // This is the document that the item is about.
}

func (r *replica) open(ctx context.Context, q request) (*response, error) {
	q.State = r.state()
	encoded, err := q.encode()
	if err != nil {
		return nil, err
	}
	pages, err := r.peer.Request(ctx, encoded)
	if err != nil {
		return nil, r.blame(err)
	}
	return &response{replica: r, pages: pages, decoder: responseDecoding.NewDecoder(pages)}, nil
}

// blame turns a lost connection into a [lossError], and records it. It returns other errors as they are.
func (r *replica) blame(err error) error {
	if !errors.Is(err, transport.ErrLost) {
		return err
	}
	loss := &lossError{r.name, r.peer.Subject, err}
	r.lost.CompareAndSwap(nil, loss)
	return loss
}

// next reads another item, and reports whether there was one.
func (resp *response) next() (bool, error) {
	resp.item = item{}
	switch err := resp.decoder.Decode(&resp.item); {
	case errors.Is(err, io.EOF):
		return false, nil
	case err != nil:
		return false, resp.replica.blame(err)
	case resp.Fault != nil:
		return false, resp.Fault.err()
	case resp.Document != nil:
		resp.document = resp.Document.in(resp.replica)
	}
	return true, nil
}

// each calls use with each item of the response to a request, until use fails.
func (r *replica) each(ctx context.Context, q request, use func(*response) error) error {
	resp, err := r.open(ctx, q)
	if err != nil {
		return err
	}
	defer resp.pages.Close()
	for {
		if more, err := resp.next(); !more {
			return err
		} else if err := use(resp); err != nil {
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
		err = t.replica.each(t.replica.ctx, request{Topic: topicText, Path: t.Record.Path, Offset: offset + int64(n), Size: int64(end - n)}, func(resp *response) error {
			n += copy(p[n:], resp.Bytes)
			return nil
		})
		if err == nil && n < end {
			err = io.EOF
		}
	}
	return n, err
}
