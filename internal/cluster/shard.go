package cluster

import (
	"context"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"sync"
	"time"

	"github.com/fxamacker/cbor/v2"
	"github.com/nats-io/nats.go"

	"github.com/concord-search/concord/index"
	"github.com/concord-search/concord/internal/bridge"
	"github.com/concord-search/concord/internal/exchange"
	"github.com/concord-search/concord/internal/live"
)

// leaseTime is how long a state stays open after a front last asked about it. It outlasts any request.
const leaseTime = exchange.MaxIdle

// A Shard is one replica of a shard.
type Shard struct {
	Name  string
	Index *live.Index

	// Answered is called after each question, with its topic. A front that has left gives context.Canceled.
	Answered func(topic string, elapsed time.Duration, err error)

	server *exchange.Server

	mu     sync.Mutex
	leases map[string]*lease // by state
}

// A lease keeps a state open for the fronts that have pinned it, though the index may have moved on.
type lease struct {
	index   *index.Index
	release func()
	users   int
	ends    time.Time
}

// Join makes the replica one that fronts find. Its index must have arrived, and Run must follow.
func (s *Shard) Join(connection *nats.Conn) (err error) {
	s.leases = map[string]*lease{}
	s.server, err = exchange.Serve(connection, subject(s.Name), handler{s})
	_ = connection.Flush() // if NATS has gone, the subscriptions are sent when it is back
	return err
}

// Run closes the states that fronts have done with. When ctx ends it leaves the shard, and closes them all.
func (s *Shard) Run(ctx context.Context) {
	for ticks := time.Tick(time.Second); ; {
		select {
		case now := <-ticks:
			s.endLeases(now)
		case <-ctx.Done():
			s.server.Close()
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

// use changes the number of users of a state, and returns its index; or nil if the lease has ended.
func (s *Shard) use(state string, change int) *index.Index {
	s.mu.Lock()
	defer s.mu.Unlock()
	l := s.leases[state]
	if l == nil {
		return nil
	}
	l.users, l.ends = l.users+change, time.Now().Add(leaseTime)
	return l.index
}

// A handler is a Shard as package exchange sees it.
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
	if h.leases[state] == nil { // it has one if an index has gone back to an earlier state
		h.leases[state] = &lease{index: ix, release: release}
	} else {
		release()
	}
	h.leases[state].ends = time.Now().Add(leaseTime)
	return state, nil
}

// nameState returns a name that replicas share if they have the same files, and show the same paths.
func nameState(ix *index.Index) string {
	hash := sha256.New()
	_, snapshots := bridge.Contents(ix)
	for _, snapshot := range snapshots {
		manifest, _ := snapshot.Export()
		hash.Write(manifest)
		snapshot.Map() // a shard is there to stay
	}
	fmt.Fprintf(hash, "%q", ix.Info().Roots)
	return hex.EncodeToString(hash.Sum(nil)[:16])
}

// Answer answers a question about a state that has been leased.
func (h handler) Answer(ctx context.Context, encoded []byte, answer io.Writer) error {
	began, a := time.Now(), &answerer{ctx: ctx, encoder: cbor.NewEncoder(answer)}
	if err := decoding.Unmarshal(encoded, &a.question); err != nil {
		return err
	}
	a.index = h.use(a.State, 1)
	if a.index == nil {
		return errors.New("the state has been closed")
	}
	defer h.use(a.State, -1)
	err := a.answer()
	if refusal, ok := errors.AsType[*index.QueryError](err); ok {
		err = a.encoder.Encode(item{Fault: &fault{Message: refusal.Error(), Pattern: refusal.Pattern}})
	}
	h.Answered(string(a.Topic), time.Since(began), err)
	return err // which sends the front to another replica, whose disk may be sound
}
