// Package replication copies an index to other machines through JetStream's object store.
//
// A shard has a bucket, concord-SHARD. Each immutable file of the index lies there in pieces, as objects
// called FILE.0, FILE.1 and so on. The object "manifest" is put last, so it lists only files that are whole.
// A [Publisher] writes the bucket, and any number of [Follower]s read it. They move objects a few chunks
// at a time (bucket.go, pace.go), and the publisher checks what is really stored (inventory.go).
//
// Both poll the bucket, and keep nothing that they cannot find out again. So they recover in the same way from a
// restart of their own, of NATS, or of NATS with an empty disk.
package replication

import (
	"context"
	"errors"
	"fmt"
	"sync/atomic"
	"time"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"
)

const (
	manifestName = "manifest"

	// pieceSize is the most that a publisher sends again after a failure.
	pieceSize = 8 << 20

	// maxSilence is how long a transfer waits for NATS. Its whole time has no limit.
	maxSilence = 20 * time.Second

	lookEvery    = 500 * time.Millisecond
	longestPause = 30 * time.Second
)

// ErrNoJetStream means that NATS has no object store.
var ErrNoJetStream = errors.New("JetStream is not enabled; start nats-server with -js")

func pieceName(file string, offset int64) string { return fmt.Sprint(file, ".", offset/pieceSize) }

// checkJetStream returns [ErrNoJetStream] if JetStream is off, or any other error in reaching it.
func checkJetStream(ctx context.Context, js jetstream.JetStream) error {
	_, err := js.AccountInfo(ctx)
	if errors.Is(err, jetstream.ErrJetStreamNotEnabled) || errors.Is(err, jetstream.ErrJetStreamNotEnabledForAccount) {
		return ErrNoJetStream
	}
	return err
}

// An endpoint is what a Publisher and a Follower have in common.
type endpoint struct {
	js       jetstream.JetStream
	shard    string
	patience time.Duration // It is maxSilence, unless a test shortens it.

	behindSince atomic.Pointer[time.Time] // It is nil while the copy is known to be up to date.
}

func newEndpoint(connection *nats.Conn, shard string) (*endpoint, error) {
	// Without a timeout, the NATS client would keep an unacknowledged chunk for ever.
	js, err := jetstream.New(connection, jetstream.WithPublishAsyncTimeout(2*maxSilence))
	e := &endpoint{js: js, shard: shard, patience: maxSilence}
	e.fallBehind()
	return e, err
}

// Lag returns how long the copy may have been behind the latest state, or 0 if it is up to date.
func (e *endpoint) Lag() time.Duration {
	if since := e.behindSince.Load(); since != nil {
		return max(time.Since(*since), 1)
	}
	return 0
}

func (e *endpoint) fallBehind() { e.behindSince.CompareAndSwap(nil, new(time.Now())) }

func (e *endpoint) catchUp() { e.behindSince.Store(nil) }

// repeat calls step until ctx ends. It calls report with nil after each change, and with the error after each failure.
// Each failure doubles the pause.
func (e *endpoint) repeat(ctx context.Context, step func(context.Context) (changed bool, _ error), report func(error)) {
	for pause := lookEvery; ; {
		var changed bool
		var err error
		if e.js.Conn().IsConnected() {
			changed, err = step(ctx)
		} else {
			e.fallBehind()
		}
		if err == nil {
			pause = lookEvery
		} else {
			pause = min(2*pause, longestPause)
			e.fallBehind()
		}
		if (changed || err != nil) && ctx.Err() == nil {
			report(err)
		}
		select {
		case <-ctx.Done():
			return
		case <-time.After(pause):
		}
	}
}
