package transport

import (
	"bytes"
	"context"
	"errors"
	"io"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/nats-io/nats-server/v2/server"
	"github.com/nats-io/nats.go"

	"github.com/concord-search/concord/internal/test/natstest"
	"github.com/concord-search/concord/internal/test/testkit"
)

type handlerFunc func(ctx context.Context, request []byte, response io.Writer) error

func (handlerFunc) Greet() (string, error) { return "hello", nil }

func (h handlerFunc) Respond(ctx context.Context, request []byte, response io.Writer) error {
	return h(ctx, request, response)
}

func echo(_ context.Context, request []byte, response io.Writer) error {
	_, err := response.Write(request)
	return err
}

// serve returns a server's connection, and the server as a client knows it.
func serve(t *testing.T, h handlerFunc) (*nats.Conn, *Peer) {
	broker := natstest.Start(t, server.Options{MaxPayload: MinPayload})
	connection := broker.Connect()
	s, err := Serve(connection, "service", h)
	testkit.Must(t, errors.Join(err, connection.Flush()))
	t.Cleanup(s.Close)
	peer, err := Greet(t.Context(), broker.Connect(), "service")
	if err != nil || peer.Greeting != "hello" {
		t.Fatal(peer, err)
	}
	return connection, peer
}

func ask(t *testing.T, peer *Peer, request []byte) *Response {
	response, err := peer.Request(t.Context(), request)
	testkit.Must(t, err)
	t.Cleanup(response.Close)
	return response
}

func TestAnySizeGoesBothWays(t *testing.T) {
	_, peer := serve(t, echo)
	for _, size := range []int{0, 1, pageSize, pageSize + 1, 3 * pageSize, 2 << 20} {
		request := testkit.RandomBytes(1, size)
		if got, err := io.ReadAll(ask(t, peer, request)); err != nil || !bytes.Equal(got, request) {
			t.Errorf("%d bytes came back as %d: %v", size, len(got), err)
		}
	}
}

func TestLostAndRepeatedMessagesChangeNothing(t *testing.T) {
	t.Parallel()
	connection, peer := serve(t, echo)
	var calls atomic.Int64
	target := peer.Subject
	_, err := connection.Subscribe("unreliable", func(m *nats.Msg) {
		switch calls.Add(1) {
		case 2: // the request is lost
		case 5: // its reply is
			_ = connection.PublishRequest(target, "nowhere", m.Data)
		default:
			_ = connection.PublishRequest(target, m.Reply, m.Data)
			if call, _ := decode(m.Data); call.step < 4 {
				_ = connection.PublishRequest(target, m.Reply, m.Data)
			}
		}
	})
	testkit.Must(t, errors.Join(err, connection.Flush()))
	peer.Subject = "unreliable"
	request := testkit.RandomBytes(1, 4*pageSize)
	if got, err := io.ReadAll(ask(t, peer, request)); err != nil || !bytes.Equal(got, request) {
		t.Errorf("%d bytes came back: %v", len(got), err)
	}
}

func TestTheServerWaitsForItsClientAndStopsWithIt(t *testing.T) {
	var pages atomic.Int64
	ended := make(chan error)
	_, peer := serve(t, func(_ context.Context, _ []byte, response io.Writer) (err error) {
		for ; err == nil; pages.Add(1) {
			_, err = response.Write(make([]byte, pageSize))
		}
		ended <- err
		return err
	})
	response := ask(t, peer, nil)
	_, err := io.CopyN(io.Discard, response, 3*pageSize)
	testkit.Must(t, err)
	response.Close()
	if err := <-ended; !errors.Is(err, context.Canceled) || pages.Load() > 5 {
		t.Errorf("for 3 pages the server wrote %d, and ended with %v", pages.Load(), err)
	}
}

func TestASlowResponseIsNotALostOne(t *testing.T) {
	t.Parallel()
	_, peer := serve(t, func(ctx context.Context, request []byte, response io.Writer) error {
		time.Sleep(maxSilence + repeatAfter)
		return echo(ctx, request, response)
	})
	if got, err := io.ReadAll(ask(t, peer, []byte("late"))); err != nil || string(got) != "late" {
		t.Errorf("%q, %v", got, err)
	}
}

func TestFailuresAreLosses(t *testing.T) {
	t.Parallel()
	var connection *nats.Conn
	var peer *Peer
	ready := make(chan struct{})
	connection, peer = serve(t, func(_ context.Context, request []byte, _ io.Writer) error {
		<-ready
		switch string(request) {
		case "panic":
			panic("boom")
		case "die":
			connection.Close()
		}
		return errors.New("bad disk")
	})
	close(ready)
	for _, c := range [][2]string{{"fail", "bad disk"}, {"panic", "boom"}, {"die", errNobody.Error()}} {
		if _, err := io.ReadAll(ask(t, peer, []byte(c[0]))); !errors.Is(err, ErrLost) || !strings.Contains(err.Error(), c[1]) {
			t.Errorf("%s: %v", c[0], err)
		}
	}
	if _, err := Greet(t.Context(), peer.connection, "service"); !errors.Is(err, errNobody) {
		t.Error(err)
	}
}

func TestAGreetingPassesOverServersThatAreFrozenOrOfAnotherVersion(t *testing.T) {
	t.Parallel()
	connection, peer := serve(t, echo)
	newer := func(m *nats.Msg) { _ = m.Respond([]byte{Version + 1}) }
	_, frozenErr := connection.QueueSubscribe("service", queue, func(*nats.Msg) {})
	_, newerErr := connection.Subscribe("newer", newer)
	testkit.Must(t, errors.Join(frozenErr, newerErr, connection.Flush()))
	for range 5 {
		_, err := Greet(t.Context(), peer.connection, "service")
		testkit.Must(t, err)
	}
	if _, err := Greet(t.Context(), peer.connection, "newer"); err == nil || !strings.Contains(err.Error(), "version 2") {
		t.Error(err)
	}
}

func FuzzMessage(f *testing.F) {
	f.Add(message{lastPart, "inbox", 3, "data"}.encode())
	f.Fuzz(func(t *testing.T, encoded []byte) {
		if m, err := decode(encoded); err == nil {
			if again, err := decode(m.encode()); err != nil || again != m {
				t.Errorf("%+v came back as %+v: %v", m, again, err)
			}
		}
	})
}
