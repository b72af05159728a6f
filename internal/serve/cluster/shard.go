package cluster

import (
	"bufio"
	"context"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"github.com/fxamacker/cbor/v2"
	"github.com/nats-io/nats.go"

	"github.com/concord-search/concord/index/api"
	"github.com/concord-search/concord/internal/base/fanout"
	"github.com/concord-search/concord/internal/engine"
	"github.com/concord-search/concord/internal/serve/reload"
	"github.com/concord-search/concord/internal/serve/transport"
)

// leaseTime is how long a state stays open after a front last asked about it. It outlasts any request.
const leaseTime = transport.MaxIdle

// A Shard is one replica of a shard.
type Shard struct {
	Name      string
	Index     *reload.Index
	Scheduler *fanout.Scheduler // It shares the cores among the requests.

	// Responded is called after each request, with its topic. The error is context.Canceled if the front has left.
	Responded func(topic string, elapsed time.Duration, err error)

	server atomic.Pointer[transport.Server] // It is nil until Join.

	mu     sync.Mutex
	leases map[string]*lease // The keys are the names of states.
}

// A lease keeps a state open for the fronts that have pinned it, though the index may have moved on.
type lease struct {
	index   *engine.Index
	release func()
	users   int
	ends    time.Time
}

// Join lets fronts find the replica. Its index must have arrived, and Run must be called next.
func (s *Shard) Join(connection *nats.Conn) error {
	s.leases = map[string]*lease{}
	server, err := transport.Serve(connection, subject(s.Name), handler{s})
	s.server.Store(server)
	return err
}

// Ready returns why fronts cannot use the replica although it is connected to NATS, or nil.
func (s *Shard) Ready() error {
	server := s.server.Load()
	if server == nil {
		return fmt.Errorf("this replica has yet to join shard %s", s.Name)
	} else if err := server.Denial(); err != nil {
		return fmt.Errorf("NATS does not let this replica answer for shard %s: %w", s.Name, err)
	}
	return nil
}

// Run closes the states whose leases have ended. When ctx ends, it leaves the shard and closes every state.
func (s *Shard) Run(ctx context.Context) {
	for ticks := time.Tick(time.Second); ; {
		select {
		case now := <-ticks:
			s.endLeases(now)
		case <-ctx.Done():
			s.server.Load().Close()
			s.endLeases(time.Now().Add(2 * leaseTime))
			return
		}
	}
}

func (s *Shard) endLeases(now time.Time) {
	s.mu.Lock()
	defer s.mu.Unlock()
	for state, l := range s.leases {
		if l.users == 0 && now.After(l.ends) {
			l.release()
			delete(s.leases, state)
		}
	}
}

// use adds change to the number of users of a state, renews its lease and returns its index. It returns nil if the
// lease has ended.
func (s *Shard) use(state string, change int) *engine.Index {
	s.mu.Lock()
	defer s.mu.Unlock()
	l := s.leases[state]
	if l == nil {
		return nil
	}
	l.users += change
	l.ends = time.Now().Add(leaseTime)
	return l.index
}

// A handler is a Shard as package transport sees it.
type handler struct{ *Shard }

// Greet leases the current state, and returns its name.
func (h handler) Greet() (string, error) {
	ix, release, err := h.Index.Acquire()
	if err != nil {
		return "", err
	}
	h.mu.Lock()
	defer h.mu.Unlock()
	for state, l := range h.leases {
		if l.index == ix {
			l.ends = time.Now().Add(leaseTime)
			release()
			return state, nil
		}
	}
	state := nameState(ix)
	if h.leases[state] == nil { // The state has a lease already if the index has gone back to it.
		h.leases[state] = &lease{index: ix, release: release}
	} else {
		release()
	}
	h.leases[state].ends = time.Now().Add(leaseTime)
	return state, nil
}

// nameState returns a name that replicas share if they have the same files, and show the same paths.
func nameState(ix *engine.Index) string {
	hash := sha256.New()
	for _, snapshot := range ix.Snapshots() {
		manifest, _ := snapshot.Export()
		hash.Write(manifest)
		snapshot.Map() // A shard runs for long enough to repay mapping its files.
	}
	fmt.Fprintf(hash, "%q", ix.Info().Roots)
	return hex.EncodeToString(hash.Sum(nil)[:16])
}

// Respond writes the response to a request about a state that has been leased.
func (h handler) Respond(ctx context.Context, encoded []byte, response io.Writer) error {
	began := time.Now()
	r := new(responder)
	if err := r.decode(encoded); err != nil {
		return err
	}
	r.index = h.use(r.State, 1)
	if r.index == nil {
		return errors.New("the state has been closed")
	}
	defer h.use(r.State, -1)
	err := h.Scheduler.Run(ctx, r.kind(), func(ctx context.Context) error {
		buffer := bufio.NewWriterSize(waitingWriter{ctx, response}, 16<<10) // The buffer makes calls to the scheduler rare.
		r.ctx = ctx
		r.encoder = cbor.NewEncoder(buffer)
		err := r.respond()
		if refusal, ok := errors.AsType[*api.QueryError](err); ok {
			err = r.encoder.Encode(item{Fault: &fault{Message: refusal.Error(), Pattern: refusal.Pattern}})
		}
		if err != nil {
			return err
		}
		return buffer.Flush()
	})
	if !slices.Contains(topics, r.Topic) {
		r.Topic = topicUnknown
	}
	h.Responded(string(r.Topic), time.Since(began), err)
	return err // An error sends the front to another replica, whose disk may be sound.
}

// A waitingWriter gives up its request's turn while it waits for the front to take a page.
type waitingWriter struct {
	ctx      context.Context
	response io.Writer
}

func (w waitingWriter) Write(p []byte) (n int, _ error) {
	err := fanout.Wait(w.ctx, func() (err error) {
		n, err = w.response.Write(p)
		return err
	})
	return n, err
}
