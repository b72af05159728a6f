package replication

import (
	"encoding/hex"
	"strings"
	"testing"

	"github.com/nats-io/nats.go/jetstream"

	"github.com/concord-search/concord/internal/test/testkit"
)

func randomText(seed uint64, size int) string {
	return hex.EncodeToString(testkit.RandomBytes(seed, size/2))
}

func (p *pair) stream() jetstream.Stream {
	stream, err := p.publisher.js.Stream(p.Context(), "OBJ_concord-a")
	testkit.Must(p, err)
	return stream
}

// limit leaves the bucket some more room than it now takes.
func (p *pair) limit(room int64, discard jetstream.DiscardPolicy) {
	info := p.stream().CachedInfo()
	info.Config.MaxBytes = int64(info.State.Bytes) + room
	info.Config.Discard = discard
	_, err := p.publisher.js.UpdateStream(p.Context(), info.Config)
	testkit.Must(p, err)
}

// checkTidy checks that NATS's own client can read every object, and that there is no other message.
func (p *pair) checkTidy() {
	p.Helper()
	bucket, objects := p.bucket()
	var messages uint64
	for _, o := range objects {
		messages += uint64(o.Chunks) + 1
	}
	if held := p.stream().CachedInfo().State.Msgs; held != messages {
		p.Fatalf("the bucket has %d messages, and its objects account for %d", held, messages)
	}
	for _, o := range objects {
		_, err := bucket.GetBytes(p.Context(), o.Name)
		testkit.Must(p, err)
	}
}

func (p *pair) restartPublisher() {
	restarted, err := NewPublisher(p.Context(), p.publisher.js.Conn(), "a", p.publisher.index)
	testkit.Must(p, err)
	p.publisher = restarted
}

func TestAStateThatDoesNotFitIsNotPublishedUntilItDoes(t *testing.T) {
	p := newPair(t)
	p.publish("old")
	p.limit(200<<10, jetstream.DiscardNew)
	newer := randomText(1, 1<<20)
	p.refresh(newer)
	for range 3 {
		if _, err := p.publisher.publish(t.Context()); err == nil || !strings.Contains(err.Error(), "maximum bytes") {
			t.Fatal(err)
		}
		p.checkTidy()
		testkit.Must(t, p.follow())
		p.check("old")
		if p.publisher.Lag() == 0 || p.follower.Lag() == 0 {
			t.Errorf("the lags are %v and %v", p.publisher.Lag(), p.follower.Lag())
		}
		p.restartPublisher()
	}
	p.limit(1<<30, jetstream.DiscardNew)
	p.publishOnce()
	p.checkTidy()
	testkit.Must(t, p.follow())
	p.check(newer)
	if p.publisher.Lag() != 0 || p.follower.Lag() != 0 {
		t.Errorf("the lags are %v and %v", p.publisher.Lag(), p.follower.Lag())
	}
}

func TestRoomForTwoStatesIsEnough(t *testing.T) {
	p := newPair(t)
	p.publish(randomText(0, 1<<20))
	p.limit(int64(p.stream().CachedInfo().State.Bytes)*3/2, jetstream.DiscardNew)
	for seed := range uint64(3) {
		p.publish(randomText(seed+1, 1<<20))
		p.checkTidy()
	}
}

func TestABucketThatDropsOldMessagesIsNotTakenAtItsWord(t *testing.T) {
	p := newPair(t)
	p.publish("old")
	p.limit(200<<10, jetstream.DiscardOld)
	p.refresh(randomText(1, 1<<20))
	if _, err := p.publisher.publish(t.Context()); err == nil {
		t.Error("it was published")
	}
}

func TestAnObjectThatHasLostItsChunksIsPutAgain(t *testing.T) {
	p := newPair(t)
	text := randomText(1, 100<<10)
	p.publish(text)
	_, objects := p.bucket()
	for i, o := range objects {
		bucket, _ := p.bucket()
		info, err := bucket.GetInfo(t.Context(), o.Name)
		testkit.Must(t, err)
		testkit.Must(t, p.stream().Purge(t.Context(), jetstream.WithPurgeSubject("$O.concord-a.C."+info.NUID), jetstream.WithPurgeKeep(uint64(info.Chunks/2))))
		if err := p.follow(); err == nil || p.follower.Lag() == 0 {
			t.Errorf("with no chunks of %s, the lag is %v: %v", o.Name, p.follower.Lag(), err)
		}
		if i%2 == 1 {
			p.restartPublisher()
		}
		p.publishOnce()
		p.checkTidy()
		testkit.Must(t, p.follow())
		p.check(text)
		p.replaceFollower()
	}
}

// replaceFollower starts another, with an empty directory.
func (p *pair) replaceFollower() {
	err := p.follower.Close()
	testkit.Must(p, err)
	p.replica = p.TempDir()
	p.follower, err = NewFollower(p.Context(), p.follower.js.Conn(), "a", p.replica)
	testkit.Must(p, err)
}
