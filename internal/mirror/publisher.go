package mirror

import (
	"bytes"
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"

	"github.com/concord-search/concord/internal/bridge"
	"github.com/concord-search/concord/internal/live"
)

// A Publisher puts each state of an index into its shard's bucket. A shard should have only one.
type Publisher struct {
	js    jetstream.JetStream
	shard string
	index *live.Index

	// latest is the pieces of the state that was published last. They stay through the next,
	// since a follower may be in the middle of them.
	latest map[string]*io.SectionReader
}

// NewPublisher returns a Publisher of the first directory of an index.
func NewPublisher(ctx context.Context, connection *nats.Conn, shard string, index *live.Index) (*Publisher, error) {
	js, err := jetstream.New(connection)
	if err != nil {
		return nil, err
	}
	return &Publisher{js: js, shard: shard, index: index}, checkJetStream(ctx, js)
}

// Run publishes until ctx ends. It calls report with nil after each state, and with each failure.
func (p *Publisher) Run(ctx context.Context, report func(error)) {
	repeat(ctx, p.js.Conn(), p.publish, report)
}

func (p *Publisher) publish(ctx context.Context) (changed bool, _ error) {
	ix, release, err := p.index.Acquire()
	if err != nil {
		return false, err
	}
	defer release()
	c, snapshots := bridge.Contents(ix)
	if c.Relocated {
		return false, errors.New("the index has moved with its files; run indexer, which stores their new paths")
	}
	manifest, files := snapshots[0].Export()
	bucket, err := p.js.ObjectStore(ctx, bucketName(p.shard))
	if errors.Is(err, jetstream.ErrBucketNotFound) {
		bucket, err = p.js.CreateObjectStore(ctx, jetstream.ObjectStoreConfig{Bucket: bucketName(p.shard)})
	}
	if err != nil {
		return false, err
	}
	digest := sha256.New()
	digest.Write(manifest)
	if info, err := bucket.GetInfo(ctx, manifestName); err == nil && info.Digest == jetstream.GetObjectDigestValue(digest) {
		return false, nil
	}
	// A piece is put once, so damage that reached the bucket would stay there.
	for _, file := range snapshots[0].Segments() {
		if p.latest[pieceName(file.Name(), 0)] == nil {
			if err := file.Verify(ctx); err != nil {
				return false, err
			}
		}
	}
	return true, p.replace(ctx, bucket, manifest, cut(files))
}

// cut returns the pieces of some files.
func cut(files map[string]*io.SectionReader) map[string]*io.SectionReader {
	pieces := map[string]*io.SectionReader{}
	for name, file := range files {
		for at := int64(0); at < file.Size(); at += pieceSize {
			pieces[pieceName(name, at)] = io.NewSectionReader(file, at, min(pieceSize, file.Size()-at))
		}
	}
	return pieces
}

func (p *Publisher) replace(ctx context.Context, bucket jetstream.ObjectStore, manifest []byte, pieces map[string]*io.SectionReader) error {
	listing, cancel := context.WithTimeout(ctx, pieceTime)
	defer cancel()
	objects, err := bucket.List(listing)
	if err != nil && !errors.Is(err, jetstream.ErrNoObjectsFound) {
		return err
	}
	stored := map[string]bool{}
	for _, object := range objects {
		stored[object.Name] = true
	}
	for name, piece := range pieces {
		if !stored[name] {
			if err := put(ctx, bucket, name, piece); err != nil {
				return err
			}
		}
	}
	if err := put(ctx, bucket, manifestName, bytes.NewReader(manifest)); err != nil {
		return err
	}
	for name := range stored {
		if name != manifestName && pieces[name] == nil && p.latest[name] == nil {
			err = bucket.Delete(ctx, name)
			if err != nil {
				return err
			}
		}
	}
	p.latest = pieces
	return nil
}

func put(ctx context.Context, bucket jetstream.ObjectStore, name string, content io.Reader) error {
	ctx, cancel := context.WithTimeout(ctx, pieceTime)
	defer cancel()
	meta := jetstream.ObjectMeta{Name: name, Opts: &jetstream.ObjectMetaOptions{ChunkSize: chunkSize}}
	if _, err := bucket.Put(ctx, meta, content); err != nil {
		return fmt.Errorf("cannot put %s: %w", name, err)
	}
	return nil
}
