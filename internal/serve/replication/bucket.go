package replication

import (
	"cmp"
	"context"
	"crypto/rand"
	"crypto/sha256"
	"encoding/base64"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"slices"
	"time"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"
	"golang.org/x/sync/errgroup"
)

// chunkSize is how much data one message holds. A search may have to wait for one chunk, which takes an eighth of a
// second at 1 Mbit/s.
const chunkSize = 16 << 10

// A bucket is a shard's object store. It is opened anew for each poll.
//
// An object store is a stream. An object is a run of chunks under a subject of their own, and a message
// with their description (NATS's ADR-20). We put and get those messages ourselves, because the client's Put
// sends the description before it knows that the chunks were stored, and both its Put and its Get send a
// whole object at once and under one deadline.
type bucket struct {
	name   string
	js     jetstream.JetStream
	stream jetstream.Stream
	pacer  *pacer
}

func bucketName(shard string) string { return "concord-" + shard }

// openBucket fails with [jetstream.ErrStreamNotFound] if the shard has none.
func openBucket(ctx context.Context, js jetstream.JetStream, shard string, patience time.Duration) (*bucket, error) {
	stream, err := js.Stream(ctx, "OBJ_"+bucketName(shard))
	if err != nil {
		return nil, err
	}
	return &bucket{name: bucketName(shard), js: js, stream: stream, pacer: newPacer(patience)}, nil
}

func (b *bucket) chunkSubject(id string) string { return "$O." + b.name + ".C." + id }

func (b *bucket) descriptionSubject(name string) string {
	return b.descriptionPrefix() + base64.URLEncoding.EncodeToString([]byte(name))
}

func (b *bucket) descriptionPrefix() string { return "$O." + b.name + ".M." }

// An object is an object's description, and the sequence number of that description in the stream.
type object struct {
	jetstream.ObjectInfo
	sequence uint64
}

// describe returns the latest description under a subject, which may be a wildcard. It returns nil if there is none.
func (b *bucket) describe(ctx context.Context, subject string) (*object, error) {
	message, err := b.stream.GetLastMsgForSubject(ctx, subject)
	if errors.Is(err, jetstream.ErrMsgNotFound) {
		return nil, nil
	} else if err != nil {
		return nil, err
	}
	o := &object{sequence: message.Sequence}
	if err := json.Unmarshal(message.Data, &o.ObjectInfo); err != nil {
		return nil, fmt.Errorf("%w: %w", jetstream.ErrBadObjectMeta, err)
	}
	return o, nil
}

// find returns the object with a name, or nil if there is none.
func (b *bucket) find(ctx context.Context, name string) (*object, error) {
	o, err := b.describe(ctx, b.descriptionSubject(name))
	if err != nil || o == nil || o.Deleted {
		return nil, err
	}
	return o, nil
}

// put stores an object, and sends its description only once all its chunks are stored. The chunks of an object that
// fails, or that has been replaced, are left for [bucket.sweep].
func (b *bucket) put(ctx context.Context, name string, content *io.SectionReader) error {
	info := jetstream.ObjectInfo{
		ObjectMeta: jetstream.ObjectMeta{Name: name, Opts: &jetstream.ObjectMetaOptions{ChunkSize: chunkSize}},
		Bucket:     b.name, NUID: rand.Text(), Size: uint64(content.Size()), Chunks: uint32((content.Size() + chunkSize - 1) / chunkSize),
	}
	digest := sha256.New()
	unsent := io.TeeReader(io.NewSectionReader(content, 0, content.Size()), digest)
	err := b.pacer.each(ctx, int(info.Chunks), func(ctx context.Context, most int) (int, error) {
		data, err := io.ReadAll(io.LimitReader(unsent, int64(most)*chunkSize))
		if err != nil {
			return 0, err
		}
		return most, b.putChunks(ctx, b.chunkSubject(info.NUID), data)
	})
	if err == nil {
		info.Digest = jetstream.GetObjectDigestValue(digest)
		err = b.putDescription(ctx, info)
	}
	if err != nil {
		return fmt.Errorf("cannot put %s: %w", name, err)
	}
	return nil
}

// putChunks sends data in chunks. It waits for every reply even after a refusal, so that no chunk is stored after the
// sweep.
func (b *bucket) putChunks(ctx context.Context, subject string, data []byte) (failure error) {
	var replies []jetstream.PubAckFuture
	for chunk := range slices.Chunk(data, chunkSize) {
		// A chunk that was sent again would be out of its order.
		reply, err := b.js.PublishAsync(subject, chunk, jetstream.WithRetryAttempts(0))
		if err != nil {
			return err
		}
		replies = append(replies, reply)
	}
	for _, reply := range replies {
		select {
		case <-reply.Ok():
		case err := <-reply.Err():
			failure = cmp.Or(failure, err)
		case <-ctx.Done():
			return cmp.Or(failure, ctx.Err())
		}
	}
	return failure
}

func (b *bucket) putDescription(ctx context.Context, info jetstream.ObjectInfo) (err error) {
	message := nats.NewMsg(b.descriptionSubject(info.Name))
	message.Header.Set(jetstream.MsgRollup, jetstream.MsgRollupSubject) // The description replaces the previous one.
	message.Data, err = json.Marshal(info)
	if err == nil {
		_, err = b.js.PublishMsg(ctx, message)
	}
	return err
}

// get writes the content of an object. The digest is checked last, so content may have been written when that check
// fails.
func (b *bucket) get(ctx context.Context, o *object, content io.Writer) error {
	digest := sha256.New()
	content = io.MultiWriter(content, digest)
	next := uint64(1) // The next chunk is sought from this sequence number.
	err := b.pacer.each(ctx, int(o.Chunks), func(ctx context.Context, most int) (moved int, _ error) {
		if next == 1 {
			most = 1 // Until the first chunk is found, every request would return that same chunk.
		}
		chunks, err := b.getChunks(ctx, b.chunkSubject(o.NUID), next, most)
		if err != nil {
			return 0, err
		}
		for _, chunk := range chunks {
			if chunk.Sequence < next {
				continue
			}
			if _, err := content.Write(chunk.Data); err != nil {
				return 0, err
			}
			next = chunk.Sequence + 1
			moved++
		}
		return moved, nil
	})
	switch {
	case errors.Is(err, jetstream.ErrMsgNotFound):
		return errors.New("the bucket lacks some of its chunks")
	case err == nil && jetstream.GetObjectDigestValue(digest) != o.Digest:
		return jetstream.ErrDigestMismatch
	}
	return err
}

// getChunks asks in parallel for the first chunk at or after each of count sequence numbers. An object's chunks are
// mostly neighbours. Where other messages lie between them, a chunk is returned more than once.
func (b *bucket) getChunks(ctx context.Context, subject string, first uint64, count int) ([]*jetstream.RawStreamMsg, error) {
	chunks := make([]*jetstream.RawStreamMsg, count)
	var group errgroup.Group
	for i := range chunks {
		group.Go(func() (err error) {
			chunks[i], err = b.stream.GetMsg(ctx, first+uint64(i), jetstream.WithGetMsgSubject(subject))
			return err
		})
	}
	return chunks, group.Wait()
}

// isBeingFilled reports whether a publisher had put anything after the manifest when the stream's state was last read.
// If so, a newer state of the index is on its way, or does not fit in the bucket.
func (b *bucket) isBeingFilled(ctx context.Context) (bool, error) {
	last, err := b.describe(ctx, b.descriptionPrefix()+">")
	if err != nil || last == nil {
		return true, err
	}
	// Other clients remove an object by describing it as deleted.
	return last.sequence < b.stream.CachedInfo().State.LastSeq || last.Name != manifestName && !last.Deleted, nil
}
