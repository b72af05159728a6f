package cluster

import (
	"context"
	"fmt"
	"strings"
	"sync"

	"github.com/nats-io/nats.go"

	"github.com/concord-search/concord/fuzzy"
	"github.com/concord-search/concord/index"
	"github.com/concord-search/concord/internal/exchange"
)

// maxLosses is how many of its replicas one request may lose before a shard counts as missing.
const maxLosses = 8

// A Front searches some shards as one index. It is safe for concurrent use.
type Front struct {
	connection *nats.Conn
	shards     []*shardMemory
	lost       func(shard string, cause error)

	// These go by the states of all the shards.
	dictionaries memo[*fuzzy.Dictionary]
	overlaps     memo[*OverlapError]
}

// A shardMemory is what a front remembers of each state of a shard.
type shardMemory struct {
	name       string
	profiles   memo[profile]
	vocabulary memo[[][]byte]
}

// NewFront returns a Front of the shards with some names. It tells lost of each replica that fails in
// the middle of a request.
func NewFront(connection *nats.Conn, names []string, lost func(shard string, cause error)) *Front {
	f := &Front{connection: connection, lost: lost}
	for _, name := range names {
		f.shards = append(f.shards, &shardMemory{name: name})
	}
	return f
}

// A MissingError names the shards that have no live replica.
type MissingError struct {
	Shards []string
	causes []error
}

func (e *MissingError) Error() string {
	var parts []string
	for i, shard := range e.Shards {
		parts = append(parts, fmt.Sprintf("shard %s has no live replica: %v", shard, e.causes[i]))
	}
	return strings.Join(parts, "; ")
}

// Use calls use with one state of each shard, as a Searcher that ignores the Stats of a query. If a replica
// is lost it calls use again, which must then start afresh. A shard with no replica gives a [*MissingError],
// unless partial is set: then it is left out, and named in missing.
func (f *Front) Use(ctx context.Context, partial bool, use func(index.Searcher) error) (missing []string, _ error) {
	givenUp, losses := map[string]error{}, map[string]int{}
	for {
		v, absent := f.pin(ctx, givenUp)
		if ctx.Err() != nil {
			return nil, ctx.Err()
		} else if len(absent.Shards) > 0 && !partial {
			return nil, absent
		}
		err := v.prepare()
		if err == nil {
			err = use(v)
		}
		loss := v.loss(err)
		if loss == nil {
			return absent.Shards, err
		}
		f.lost(loss.shard, loss.cause)
		losses[loss.shard]++
		if losses[loss.shard] == maxLosses {
			givenUp[loss.shard] = loss.cause
		}
	}
}

// pin greets every shard that has not been given up.
func (f *Front) pin(ctx context.Context, givenUp map[string]error) (*view, *MissingError) {
	peers, causes := make([]*exchange.Peer, len(f.shards)), make([]error, len(f.shards))
	var greeting sync.WaitGroup
	for i, shard := range f.shards {
		causes[i] = givenUp[shard.name]
		if causes[i] == nil {
			greeting.Go(func() { peers[i], causes[i] = exchange.Greet(ctx, f.connection, subject(shard.name)) })
		}
	}
	greeting.Wait()
	v, absent := &view{front: f, ctx: ctx}, new(MissingError)
	for i, shard := range f.shards {
		if causes[i] != nil {
			absent.Shards, absent.causes = append(absent.Shards, shard.name), append(absent.causes, causes[i])
		} else {
			v.replicas = append(v.replicas, &replica{shardMemory: shard, peer: peers[i], ctx: ctx})
		}
	}
	return v, absent
}
