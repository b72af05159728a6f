package replication

import (
	"context"
	"errors"
	"maps"
	"slices"
	"time"

	"github.com/nats-io/nats.go/jetstream"
)

// An inventory is what a bucket really holds. A description does not prove that its chunks are there:
// a limit may have dropped them, and other clients describe an object whose chunks were refused.
type inventory struct {
	whole    map[string]*jetstream.ObjectInfo // These objects have all their chunks. The keys are their names.
	subjects map[string]uint64                // This counts the messages under each subject.
	revision revision
}

// A revision changes whenever a bucket gains or loses a message.
type revision struct {
	created                int64
	messages, lastSequence uint64
}

func revisionOf(info *jetstream.StreamInfo) revision {
	return revision{info.Created.UnixNano(), info.State.Msgs, info.State.LastSeq}
}

func (b *bucket) takeInventory(ctx context.Context) (*inventory, error) {
	objects, err := b.list(ctx)
	if err != nil {
		return nil, err
	}
	ctx, cancel := context.WithTimeout(ctx, b.pacer.patience)
	defer cancel()
	info, err := b.stream.Info(ctx, jetstream.WithSubjectFilter(">"))
	if err != nil {
		return nil, err
	}
	held := &inventory{whole: map[string]*jetstream.ObjectInfo{}, subjects: info.State.Subjects, revision: revisionOf(info)}
	for _, o := range objects {
		if held.subjects[b.chunkSubject(o.NUID)] == uint64(o.Chunks) {
			held.whole[o.Name] = o
		}
	}
	return held, nil
}

// list returns the objects, as the NATS client's List does. It limits silence rather than the total time.
func (b *bucket) list(ctx context.Context) (objects []*jetstream.ObjectInfo, _ error) {
	store, err := b.js.ObjectStore(ctx, b.name)
	if err != nil {
		return nil, err
	}
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	silence := time.AfterFunc(b.pacer.patience, cancel)
	defer silence.Stop()
	watcher, err := store.Watch(ctx)
	if err != nil {
		return nil, err
	}
	defer func() {
		_ = watcher.Stop()            // Stop fails only if the watcher has stopped already.
		for range watcher.Updates() { // The watcher blocks until its updates are taken.
		}
	}()
	for o := range watcher.Updates() { // The channel is closed when ctx ends.
		if o == nil {
			return objects, nil
		} else if !o.Deleted {
			objects = append(objects, o)
		}
		silence.Reset(b.pacer.patience)
	}
	return nil, errors.New("the list of the bucket stopped coming")
}

// sweep removes every message but those of the whole objects that keep chooses. It purges them, since
// the client's Delete has to store a message, which a full bucket refuses.
func (b *bucket) sweep(ctx context.Context, held *inventory, keep func(*jetstream.ObjectInfo) bool) error {
	kept := map[string]bool{}
	for name, o := range held.whole {
		if keep(o) {
			kept[b.descriptionSubject(name)] = true
			kept[b.chunkSubject(o.NUID)] = true
		}
	}
	// Descriptions sort after chunks, and go first, so that nothing is listed that cannot be read.
	for _, subject := range slices.Backward(slices.Sorted(maps.Keys(held.subjects))) {
		if !kept[subject] {
			if err := b.stream.Purge(ctx, jetstream.WithPurgeSubject(subject)); err != nil {
				return err
			}
		}
	}
	return nil
}
