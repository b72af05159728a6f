package replication

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"

	"github.com/concord-search/concord/internal/format/marker"
	"github.com/concord-search/concord/store"
)

// A Follower keeps a directory at the state that was last published for a shard. It must be closed.
type Follower struct {
	*endpoint
	writer *store.Writer
	digest string // It is the digest of the manifest that was imported last.
}

// ShouldFollow reports whether dir is for a Follower: it has no index, or has one that a Follower put there.
func ShouldFollow(dir string) bool {
	snapshot, err := store.Open(dir)
	if err == nil {
		_ = snapshot.Close() // The snapshot was only read, so an error loses nothing.
	}
	return errors.Is(err, store.ErrNotFound) || marker.IsReplica(dir)
}

// NewFollower locks dir, creating it if need be. It fails with [ErrNoJetStream] only if dir has not
// been a replica before, since an old state is better than none.
func NewFollower(ctx context.Context, connection *nats.Conn, shard, dir string) (*Follower, error) {
	e, err := newEndpoint(connection, shard)
	if err == nil && !marker.IsReplica(dir) {
		err = checkJetStream(ctx, e.js)
	}
	if err != nil {
		return nil, err
	}
	writer, err := store.BeginReplica(dir)
	if err != nil {
		return nil, err
	}
	return &Follower{endpoint: e, writer: writer}, nil
}

// Close unlocks the directory. Run must have returned.
func (f *Follower) Close() error { return f.writer.Close() }

// Run follows until ctx ends. It calls report with nil after each state, and with each failure. A failure
// leaves the directory in its old state.
func (f *Follower) Run(ctx context.Context, report func(error)) {
	f.repeat(ctx, f.follow, report)
}

func (f *Follower) follow(ctx context.Context) (changed bool, _ error) {
	var manifest *object
	b, err := openBucket(ctx, f.js, f.shard, f.patience)
	if err == nil {
		manifest, err = b.find(ctx, manifestName)
	}
	if manifest == nil {
		f.fallBehind()
		if errors.Is(err, jetstream.ErrStreamNotFound) {
			err = nil // Nothing has been published yet.
		}
		return false, err
	}
	changed = manifest.Digest != f.digest
	if changed {
		f.fallBehind()
		if err := f.fetch(ctx, b, manifest); err != nil {
			return false, err
		}
		f.digest = manifest.Digest
	}
	superseded, err := b.isBeingFilled(ctx)
	if superseded {
		f.fallBehind()
	} else {
		f.catchUp()
	}
	return changed, err
}

// fetch imports the state that a manifest lists.
func (f *Follower) fetch(ctx context.Context, b *bucket, manifest *object) error {
	var listing bytes.Buffer
	if err := b.get(ctx, manifest, &listing); err != nil {
		return fmt.Errorf("cannot fetch %s: %w", manifestName, err)
	}
	return f.writer.Import(ctx, listing.Bytes(), func(ctx context.Context, file string, size int64, content io.Writer) error {
		for at := int64(0); at < size; at += pieceSize {
			piece, err := b.find(ctx, pieceName(file, at))
			if piece != nil {
				err = b.get(ctx, piece, content)
			} else if err == nil {
				err = jetstream.ErrObjectNotFound
			}
			if err != nil {
				return fmt.Errorf("cannot fetch %s: %w", pieceName(file, at), err)
			}
		}
		return nil
	})
}
