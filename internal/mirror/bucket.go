// Package mirror copies an index to other machines through JetStream's object store.
//
// A shard has a bucket, concord-SHARD. Each immutable file of the index lies there in pieces, as objects
// called FILE.0, FILE.1 and so on. The object "manifest" is put last, so it lists only files that are whole.
// A [Publisher] writes the bucket, and any number of [Follower]s read it.
//
// Both look at the bucket at intervals, and remember nothing that they cannot find out again. So they
// recover in the same way from a restart of their own, of NATS, or of NATS with an empty disk.
package mirror

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"
)

const (
	manifestName = "manifest"

	// The client gives each transfer one deadline, and cannot tell a slow one from one that has stalled.
	// So a transfer is a piece, which even a slow network carries within pieceTime.
	pieceSize = 8 << 20
	pieceTime = 20 * time.Second

	// chunkSize is the data in one message. The usual size would not pass the smallest limit that a server may have.
	chunkSize = 60 << 10

	lookEvery    = 500 * time.Millisecond
	longestPause = 30 * time.Second
)

// ErrNoJetStream means that NATS has no object store.
var ErrNoJetStream = errors.New("JetStream is not enabled; start nats-server with -js")

func bucketName(shard string) string { return "concord-" + shard }

func pieceName(file string, offset int64) string { return fmt.Sprint(file, ".", offset/pieceSize) }

// checkJetStream returns [ErrNoJetStream] if that is the matter.
func checkJetStream(ctx context.Context, js jetstream.JetStream) error {
	_, err := js.AccountInfo(ctx)
	if errors.Is(err, jetstream.ErrJetStreamNotEnabled) || errors.Is(err, jetstream.ErrJetStreamNotEnabledForAccount) {
		return ErrNoJetStream
	}
	return err
}

// repeat calls step until ctx ends. It reports each change as nil, and each failure, after which it waits longer.
func repeat(ctx context.Context, connection *nats.Conn, step func(context.Context) (changed bool, _ error), report func(error)) {
	for pause := lookEvery; ; {
		var changed bool
		var err error
		if connection.IsConnected() {
			changed, err = step(ctx)
		}
		pause = min(2*pause, longestPause)
		if err == nil {
			pause = lookEvery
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

// get returns the content of an object, which the client has verified.
func get(ctx context.Context, bucket jetstream.ObjectStore, name string) ([]byte, error) {
	type outcome struct {
		content []byte
		err     error
	}
	ctx, cancel := context.WithTimeout(ctx, pieceTime)
	defer cancel()
	done := make(chan outcome, 1)
	go func() { // a read that has stalled heeds the deadline, but not a cancellation
		content, err := bucket.GetBytes(ctx, name)
		done <- outcome{content, err}
	}()
	select {
	case o := <-done:
		return o.content, o.err
	case <-ctx.Done():
		return nil, ctx.Err()
	}
}
