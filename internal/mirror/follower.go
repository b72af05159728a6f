package mirror

import (
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"

	"github.com/concord-search/concord/store"
)

// A Follower keeps a directory at the state that was last published for a shard. It must be closed.
type Follower struct {
	js     jetstream.JetStream
	shard  string
	writer *store.Writer
	digest string // of the manifest that it has imported
}

// ShouldFollow reports whether dir is for a Follower: it has no index, or has one that a Follower put there.
func ShouldFollow(dir string) bool {
	snapshot, err := store.Open(dir)
	if err == nil {
		_ = snapshot.Close() // nothing was written
	}
	return errors.Is(err, store.ErrNotFound) || store.IsReplica(dir)
}

// NewFollower locks dir, creating it if need be. It fails with [ErrNoJetStream] only if dir has not
// been a replica before, since an old state is better than none.
func NewFollower(ctx context.Context, connection *nats.Conn, shard, dir string) (*Follower, error) {
	js, err := jetstream.New(connection)
	if err == nil && !store.IsReplica(dir) {
		err = checkJetStream(ctx, js)
	}
	if err != nil {
		return nil, err
	}
	writer, err := store.BeginReplica(dir)
	if err != nil {
		return nil, err
	}
	return &Follower{js: js, shard: shard, writer: writer}, nil
}

// Close unlocks the directory. It comes after Run has returned.
func (f *Follower) Close() error { return f.writer.Close() }

// Run follows until ctx ends. It calls report with nil after each state, and with each failure. A failure
// leaves the directory in its old state.
func (f *Follower) Run(ctx context.Context, report func(error)) {
	repeat(ctx, f.js.Conn(), f.follow, report)
}

func (f *Follower) follow(ctx context.Context) (changed bool, _ error) {
	var info *jetstream.ObjectInfo
	bucket, err := f.js.ObjectStore(ctx, bucketName(f.shard))
	if err == nil {
		info, err = bucket.GetInfo(ctx, manifestName)
	}
	if errors.Is(err, jetstream.ErrBucketNotFound) || errors.Is(err, jetstream.ErrObjectNotFound) {
		return false, nil // nothing has been published yet
	} else if err != nil || info.Digest == f.digest {
		return false, err
	}
	// If this is newer than info, the next look imports it again, which costs nothing.
	manifest, err := get(ctx, bucket, manifestName)
	if err != nil {
		return false, err
	}
	err = f.writer.Import(ctx, manifest, func(ctx context.Context, file string, size int64, content io.Writer) error {
		for at := int64(0); at < size; at += pieceSize {
			piece, err := get(ctx, bucket, pieceName(file, at))
			if err != nil {
				return fmt.Errorf("cannot fetch %s: %w", pieceName(file, at), err)
			} else if _, err := content.Write(piece); err != nil {
				return err
			}
		}
		return nil
	})
	if err == nil {
		f.digest = info.Digest
	}
	return true, err
}
