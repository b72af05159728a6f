package replication

import (
	"bytes"
	"context"
	"crypto/sha256"
	"errors"
	"io"
	"maps"
	"slices"
	"strings"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"

	"github.com/concord-search/concord/internal/serve/reload"
	"github.com/concord-search/concord/store"
)

// A Publisher puts each state of an index into its shard's bucket. A shard should have only one.
type Publisher struct {
	*endpoint
	index *reload.Index

	// latest is the state that was published last. The one before it stays in the bucket until the next
	// is begun, since a follower may be in the middle of it.
	latest, previous state
	checked          revision // The bucket had this revision when it was last seen to hold latest.
}

// A state holds the objects of one state of the index. They can be read only while that state is open.
type state struct {
	manifest []byte
	digest   string // It is the digest of the manifest.
	pieces   map[string]*io.SectionReader
}

func stateOf(snapshot *store.Snapshot) state {
	manifest, files := snapshot.Export()
	digest := sha256.New()
	digest.Write(manifest)
	s := state{manifest, jetstream.GetObjectDigestValue(digest), map[string]*io.SectionReader{}}
	for name, file := range files {
		for at := int64(0); at < file.Size(); at += pieceSize {
			s.pieces[pieceName(name, at)] = io.NewSectionReader(file, at, min(pieceSize, file.Size()-at))
		}
	}
	return s
}

// missingFrom returns the names of the pieces that a bucket lacks.
func (s state) missingFrom(held *inventory) []string {
	return slices.DeleteFunc(slices.Sorted(maps.Keys(s.pieces)), func(name string) bool {
		return held.whole[name] != nil && held.whole[name].Size == uint64(s.pieces[name].Size())
	})
}

// isIn reports whether a follower could fetch the state from a bucket.
func (s state) isIn(held *inventory) bool {
	manifest := held.whole[manifestName]
	return manifest != nil && manifest.Digest == s.digest && len(s.missingFrom(held)) == 0
}

var errDropped = errors.New("the bucket has lost a part of what was put; check its limits, and that the shard has one publisher")

// NewPublisher returns a Publisher of the first directory of an index.
func NewPublisher(ctx context.Context, connection *nats.Conn, shard string, index *reload.Index) (*Publisher, error) {
	e, err := newEndpoint(connection, shard)
	if err != nil {
		return nil, err
	}
	return &Publisher{endpoint: e, index: index}, checkJetStream(ctx, e.js)
}

// Run publishes until ctx ends. It calls report with nil after each state, and with each failure.
func (p *Publisher) Run(ctx context.Context, report func(error)) { p.repeat(ctx, p.publish, report) }

func (p *Publisher) publish(ctx context.Context) (changed bool, _ error) {
	ix, release, err := p.index.Acquire()
	if err != nil {
		return false, err
	}
	defer release()
	c := ix.Catalog()
	snapshots := ix.Snapshots()
	if c.Relocated {
		return false, errors.New("the index has moved with its files; run indexer, which stores their new paths")
	}
	b, err := p.openOrCreateBucket(ctx)
	if err != nil {
		return false, err
	}
	manifest, _ := snapshots[0].Export()
	if !bytes.Equal(manifest, p.latest.manifest) || revisionOf(b.stream.CachedInfo()) != p.checked {
		changed, err = p.update(ctx, b, snapshots[0])
	}
	if err == nil {
		p.catchUp()
	}
	return changed, err
}

func (p *Publisher) openOrCreateBucket(ctx context.Context) (*bucket, error) {
	b, err := openBucket(ctx, p.js, p.shard, p.patience)
	if !errors.Is(err, jetstream.ErrStreamNotFound) {
		return b, err
	}
	if _, err := p.js.CreateObjectStore(ctx, jetstream.ObjectStoreConfig{Bucket: bucketName(p.shard)}); err != nil {
		return nil, err
	}
	return openBucket(ctx, p.js, p.shard, p.patience)
}

// update publishes a snapshot. It succeeds only once it has seen that the bucket holds all of the snapshot.
func (p *Publisher) update(ctx context.Context, b *bucket, snapshot *store.Snapshot) (changed bool, _ error) {
	next := stateOf(snapshot)
	held, err := b.takeInventory(ctx)
	if err != nil {
		return false, err
	}
	// Followers take anything after the manifest for a newer state on its way.
	unfinished, err := b.isBeingFilled(ctx)
	if err != nil {
		return false, err
	}
	changed = unfinished || !next.isIn(held)
	if changed {
		p.fallBehind()
		held, err = p.fill(ctx, b, held, snapshot, next)
		if err != nil {
			return false, err
		}
	}
	if next.digest != p.latest.digest {
		p.previous, p.latest = p.latest, next
	}
	err = b.sweep(ctx, held, func(o *jetstream.ObjectInfo) bool {
		return o.Name == manifestName || p.latest.pieces[o.Name] != nil || p.previous.pieces[o.Name] != nil
	})
	if err == nil {
		p.checked = held.revision
	}
	return changed, err
}

// fill puts what a bucket lacks of the next state, and returns what the bucket then holds.
func (p *Publisher) fill(ctx context.Context, b *bucket, held *inventory, snapshot *store.Snapshot, next state) (*inventory, error) {
	// A piece is put once, so damage that reached the bucket would stay there.
	missing := next.missingFrom(held)
	for _, file := range snapshot.Segments() {
		if slices.ContainsFunc(missing, func(piece string) bool { return strings.HasPrefix(piece, file.Name()+".") }) {
			if err := file.Verify(ctx); err != nil {
				return nil, err
			}
		}
	}
	if err := p.makeRoom(ctx, b, held, next); err != nil {
		return nil, err
	}
	held, err := putState(ctx, b, next, missing)
	if err != nil {
		// If NATS has gone, the next try clears up.
		if left, listErr := b.takeInventory(ctx); listErr == nil {
			err = errors.Join(err, p.makeRoom(ctx, b, left, next))
		}
	}
	return held, err
}

// makeRoom removes everything but the state that the bucket's manifest lists, and the whole pieces of the next state.
func (p *Publisher) makeRoom(ctx context.Context, b *bucket, held *inventory, next state) error {
	manifest := held.whole[manifestName]
	return b.sweep(ctx, held, func(o *jetstream.ObjectInfo) bool {
		switch {
		case o.Name == manifestName || next.pieces[o.Name] != nil:
			return true
		case manifest == nil:
			return false
		case manifest.Digest == p.latest.digest:
			return p.latest.pieces[o.Name] != nil
		}
		// An earlier process put that manifest, after all the pieces that it needs.
		return !o.ModTime.After(manifest.ModTime)
	})
}

// putState puts some pieces and then the manifest, and returns what the bucket then holds.
func putState(ctx context.Context, b *bucket, s state, pieces []string) (*inventory, error) {
	for _, name := range pieces {
		if err := b.put(ctx, name, s.pieces[name]); err != nil {
			return nil, err
		}
	}
	held, err := b.takeInventory(ctx)
	if err != nil {
		return nil, err
	} else if len(s.missingFrom(held)) > 0 {
		return nil, errDropped
	}
	if err := b.put(ctx, manifestName, io.NewSectionReader(bytes.NewReader(s.manifest), 0, int64(len(s.manifest)))); err != nil {
		return nil, err
	}
	held, err = b.takeInventory(ctx)
	if err == nil && !s.isIn(held) {
		err = errDropped
	}
	return held, err
}
