package replication

import (
	"io"
	"strings"
	"testing"
	"time"

	"github.com/nats-io/nats-server/v2/server"

	"github.com/concord-search/concord/internal/test/natstest"
	"github.com/concord-search/concord/internal/test/testkit"
)

func TestASlowLinkCarriesAStateAndStaysFreeForSearches(t *testing.T) {
	t.Parallel()
	const bytesPerSecond = 3_000_000 / 8
	broker := natstest.Start(t, server.Options{JetStream: true})
	publishers, up := broker.ConnectSlowly(bytesPerSecond)
	followers, down := broker.ConnectSlowly(bytesPerSecond)
	p := pairOver(t, publishers, followers)
	// The text alone takes longer than that.
	p.publisher.patience, p.follower.patience = 2*time.Second, 2*time.Second
	text := strings.Repeat("slowly does it\n", 55_000)
	p.publish(text)
	testkit.Must(t, p.follow())
	p.check(text)
	if longest := max(up.LongestQueue(), down.LongestQueue()); longest > bytesPerSecond/2 {
		t.Errorf("a search could have had to wait for %d bytes", longest)
	}
}

func TestATransferEndsWhenTheLinkFallsSilent(t *testing.T) {
	connection, link := natstest.Start(t, server.Options{JetStream: true}).ConnectSlowly(1 << 30)
	p := pairOver(t, connection, connection)
	p.publish("text")
	b, err := openBucket(t.Context(), p.follower.js, "a", 50*time.Millisecond)
	testkit.Must(t, err)
	manifest, err := b.find(t.Context(), manifestName)
	testkit.Must(t, err)
	link.Stall()
	content := strings.NewReader("content")
	for _, err := range []error{b.get(t.Context(), manifest, io.Discard), b.put(t.Context(), "name", io.NewSectionReader(content, 0, content.Size()))} {
		if err == nil || !strings.Contains(err.Error(), "silent") {
			t.Error(err)
		}
	}
}

func TestBurstsGrowToFitTheLink(t *testing.T) {
	for _, c := range []struct {
		roundTrip, perChunk time.Duration
		want                int
	}{
		{time.Millisecond, 100 * time.Microsecond, maxBurst},
		{200 * time.Millisecond, 100 * time.Microsecond, maxBurst},
		{time.Millisecond, 13 * time.Millisecond, 7},
		{time.Millisecond, time.Second, 2},
	} {
		p := newPacer(maxSilence)
		for range 100 {
			p.resize(p.burst, c.roundTrip+time.Duration(p.burst)*c.perChunk)
		}
		if p.burst < c.want-1 || p.burst > c.want {
			t.Errorf("%+v: bursts of %d", c, p.burst)
		}
	}
}
