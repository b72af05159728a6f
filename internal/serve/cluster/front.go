package cluster

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"sync"

	"github.com/nats-io/nats.go"

	"github.com/concord-search/concord/fuzzy"
	"github.com/concord-search/concord/index/api"
	"github.com/concord-search/concord/internal/serve/transport"
	"github.com/concord-search/concord/internal/text/stem"
)

// maxLosses is how many replicas of a shard one request may lose before the shard counts as missing.
const maxLosses = 8

// A Front searches some shards as one index. It is safe for concurrent use.
type Front struct {
	connection *nats.Conn
	shards     []*shardMemory
	lost       func(shard string, cause error)

	// These caches are keyed by the states of all the shards together.
	dictionaries memo[*fuzzy.Dictionary]
	overlaps     memo[*OverlapError]
	stems        stem.Cache
}

// A shardMemory caches what a front has fetched from a shard, for each state of that shard.
type shardMemory struct {
	name       string
	profiles   memo[profile]
	vocabulary memo[[][]byte]
}

// NewFront returns a Front of the named shards. It calls lost for each replica that fails in the middle of a request.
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
func (f *Front) Use(ctx context.Context, partial bool, use func(api.Searcher) error) (missing []string, _ error) {
	losses := map[string][]*lossError{}
	for {
		v, absent := f.pin(ctx, losses)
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
		losses[loss.shard] = append(losses[loss.shard], loss)
	}
}

// greet finds a replica of a shard. It prefers one that the request has not lost before.
func (f *Front) greet(ctx context.Context, shard string, losses []*lossError) (peer *transport.Peer, err error) {
	const draws = 8 // NATS chooses a replica at random for each greeting.
	if len(losses) >= maxLosses {
		return nil, losses[len(losses)-1].cause
	}
	for range draws {
		peer, err = transport.Greet(ctx, f.connection, subject(shard))
		if err != nil || !slices.ContainsFunc(losses, func(loss *lossError) bool { return loss.subject == peer.Subject }) {
			break
		}
	}
	return peer, err
}

// pin chooses one replica of each shard, avoiding those that the request has lost. It also returns the shards that
// have no replica.
func (f *Front) pin(ctx context.Context, losses map[string][]*lossError) (*view, *MissingError) {
	peers := make([]*transport.Peer, len(f.shards))
	causes := make([]error, len(f.shards))
	var greeting sync.WaitGroup
	for i, shard := range f.shards {
		greeting.Go(func() { peers[i], causes[i] = f.greet(ctx, shard.name, losses[shard.name]) })
	}
	greeting.Wait()
	v := &view{front: f, ctx: ctx}
	absent := new(MissingError)
	for i, shard := range f.shards {
		if causes[i] != nil {
			absent.Shards = append(absent.Shards, shard.name)
			absent.causes = append(absent.causes, causes[i])
		} else {
			v.replicas = append(v.replicas, &replica{shardMemory: shard, peer: peers[i], ctx: ctx})
		}
	}
	return v, absent
}
