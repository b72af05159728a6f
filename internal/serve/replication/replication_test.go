package replication

import (
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/nats-io/nats-server/v2/server"
	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"

	"github.com/concord-search/concord/index"
	"github.com/concord-search/concord/internal/serve/reload"
	"github.com/concord-search/concord/internal/test/natstest"
	"github.com/concord-search/concord/internal/test/testkit"
	"github.com/concord-search/concord/store"
)

// A pair is a publisher and a follower that take one step at a time.
type pair struct {
	*testing.T
	docs, original, replica string
	publisher               *Publisher
	follower                *Follower
}

func newPair(t *testing.T) *pair {
	broker := natstest.Start(t, server.Options{JetStream: true})
	return pairOver(t, broker.Connect(), broker.Connect())
}

func pairOver(t *testing.T, publishers, followers *nats.Conn) *pair {
	p := &pair{T: t, docs: t.TempDir(), replica: filepath.Join(t.TempDir(), "index")}
	p.original = filepath.Join(p.docs, ".concord")
	var err error
	p.publisher, err = NewPublisher(t.Context(), publishers, "a", nil)
	testkit.Must(t, err)
	p.follower, err = NewFollower(t.Context(), followers, "a", p.replica)
	testkit.Must(t, err)
	t.Cleanup(func() { testkit.Must(t, p.follower.Close()) })
	return p
}

// refresh gives the publisher an index of one file with some text, and nothing else.
func (p *pair) refresh(text string) {
	testkit.WriteFiles(p, p.docs, map[string]string{"a": text})
	_, err := index.Update(p.Context(), p.original, []string{p.docs}, index.Options{Compact: true})
	testkit.Must(p, err)
	ix, err := reload.Open(p.original)
	testkit.Must(p, err)
	p.Cleanup(func() { testkit.Must(p, ix.Close()) })
	p.publisher.index = ix
}

func (p *pair) publish(text string) {
	p.Helper()
	p.refresh(text)
	p.publishOnce()
}

// publishOnce checks that the publisher has something to put, and then nothing.
func (p *pair) publishOnce() {
	p.Helper()
	for _, want := range []bool{true, false} {
		if changed, err := p.publisher.publish(p.Context()); changed != want || err != nil {
			p.Fatal(changed, err)
		}
	}
}

func (p *pair) check(want string) {
	p.Helper()
	ix, err := index.Open(p.replica)
	testkit.Must(p, err)
	defer ix.Close()
	d, err := ix.Document(filepath.Join(p.docs, "a"))
	testkit.Must(p, errors.Join(err, ix.Check(p.Context())))
	got := make([]byte, d.Size)
	if _, err := d.ReadAt(got, 0); err != nil || string(got) != want {
		p.Errorf("the replica has %.20q, want %.20q: %v", got, want, err)
	}
}

func (p *pair) follow() error {
	_, err := p.follower.follow(p.Context())
	return err
}

func (p *pair) bucket() (jetstream.ObjectStore, []*jetstream.ObjectInfo) {
	bucket, err := p.publisher.js.ObjectStore(p.Context(), "concord-a")
	testkit.Must(p, err)
	objects, err := bucket.List(p.Context())
	testkit.Must(p, err)
	return bucket, objects
}

func TestAReplicaFollowsEachStateAndOldOnesGo(t *testing.T) {
	p := newPair(t)
	testkit.Must(t, p.follow())
	for _, text := range []string{strings.Repeat("two pieces\n", pieceSize/10), "second", "third state"} {
		p.publish(text)
		testkit.Must(t, p.follow())
		p.check(text)
	}
	files, _ := filepath.Glob(filepath.Join(p.replica, "*.segment"))
	if _, objects := p.bucket(); len(files) != 2 || len(objects) > 1+2*len(files) {
		t.Errorf("%d files and %d objects are left", len(files), len(objects))
	}
}

func TestAFetchThatFailsLeavesTheOldState(t *testing.T) {
	p := newPair(t)
	p.publish("old")
	testkit.Must(t, p.follow())
	p.publish("newer")
	bucket, _ := p.bucket()
	for name := range p.publisher.latest.pieces {
		if _, err := os.Stat(filepath.Join(p.replica, strings.TrimSuffix(name, ".0"))); err == nil {
			continue // both states have it
		}
		sound, err := bucket.GetBytes(t.Context(), name)
		testkit.Must(t, err)
		flipped := append([]byte{sound[0] ^ 1}, sound[1:]...)
		for _, content := range [][]byte{nil, sound[:len(sound)/2], flipped} {
			if _, err = bucket.PutBytes(t.Context(), name, content); content == nil {
				err = bucket.Delete(t.Context(), name)
			}
			if testkit.Must(t, err); p.follow() == nil {
				t.Fatalf("%d bad bytes of %s were taken", len(content), name)
			}
			p.check("old")
		}
		_, err = bucket.PutBytes(t.Context(), name, sound)
		testkit.Must(t, err)
		break
	}
	testkit.Must(t, p.follow())
	p.check("newer")
}

func TestABucketThatIsLostIsFilledAgain(t *testing.T) {
	p := newPair(t)
	p.publish("old")
	testkit.Must(t, p.publisher.js.DeleteObjectStore(t.Context(), "concord-a"))
	testkit.Must(t, p.follow())
	p.publish("newer")
	testkit.Must(t, p.follow())
	p.check("newer")
}

func TestNoIndexOfItsOwnIsOverwrittenNorAReplicaUpdated(t *testing.T) {
	p := newPair(t)
	p.publish("text")
	testkit.Must(t, errors.Join(p.follow(), p.follower.Close()))
	if _, err := store.BeginReplica(p.original); err == nil || ShouldFollow(p.original) || !ShouldFollow(p.replica) {
		t.Error("an original was taken for a replica, or the reverse")
	}
	if _, err := index.Update(t.Context(), p.replica, nil, index.Options{}); err == nil || !strings.Contains(err.Error(), "replica") {
		t.Error(err)
	}
	if _, err := NewFollower(t.Context(), natstest.Start(t, server.Options{}).Connect(), "a", t.TempDir()); !errors.Is(err, ErrNoJetStream) {
		t.Error(err)
	}
}
