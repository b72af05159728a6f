package natstest

import (
	"fmt"
	"net"
	"sync"
	"sync/atomic"
	"time"

	"github.com/nats-io/nats.go"

	"github.com/concord-search/concord/internal/test/testkit"
)

// A Link is a slow way to a Server: a proxy that queues what it is sent, and passes it on at a fixed rate.
type Link struct {
	bytesPerSecond int
	stalled        atomic.Bool

	mu              sync.Mutex
	queued, longest int // These count bytes, in both directions together.
}

// ConnectSlowly returns a connection through a Link of its own, which carries some bytes a second each way.
func (s *Server) ConnectSlowly(bytesPerSecond int) (*nats.Conn, *Link) {
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	testkit.Must(s, err)
	defer listener.Close()
	l := &Link{bytesPerSecond: bytesPerSecond}
	far, err := net.Dial("tcp", s.running.Addr().String())
	testkit.Must(s, err)
	go func() {
		if near, err := listener.Accept(); err == nil { // Otherwise Connect has failed, and says why.
			go l.carry(near, far)
			l.carry(far, near)
		}
	}()
	connection, err := nats.Connect(fmt.Sprint("nats://", listener.Addr()), nats.NoReconnect(), nats.Timeout(time.Minute))
	testkit.Must(s, err)
	s.Cleanup(connection.Close)
	return connection, l
}

// Stall makes the link carry nothing more, though its connection stays open.
func (l *Link) Stall() { l.stalled.Store(true) }

// LongestQueue returns the most bytes that a new message would ever have found ahead of it.
func (l *Link) LongestQueue() int {
	l.mu.Lock()
	defer l.mu.Unlock()
	return l.longest
}

func (l *Link) count(bytes int) {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.queued += bytes
	l.longest = max(l.longest, l.queued)
}

func (l *Link) carry(from, to net.Conn) {
	const packetSize, maxPackets = 4 << 10, 4 << 10
	queue := make(chan []byte, maxPackets)
	go func() {
		defer close(queue)
		for {
			packet := make([]byte, packetSize)
			n, err := from.Read(packet)
			if err != nil {
				return
			}
			l.count(n)
			queue <- packet[:n]
		}
	}()
	defer to.Close()
	for packet := range queue {
		if !l.stalled.Load() {
			time.Sleep(time.Duration(len(packet)) * time.Second / time.Duration(l.bytesPerSecond))
			_, _ = to.Write(packet) // A reader that has gone loses the packet.
		}
		l.count(-len(packet))
	}
}
