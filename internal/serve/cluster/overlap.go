package cluster

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/concord-search/concord/internal/source/fspath"
)

// An OverlapError names a path that two shards hold, and that would be counted twice.
type OverlapError struct {
	Path   string
	Shards [2]string
}

func (e *OverlapError) Error() string {
	return fmt.Sprintf("%s is in both shard %s and shard %s; take it out of one with indexer --remove", e.Path, e.Shards[0], e.Shards[1])
}

// checkOverlap returns an [*OverlapError] if two shards hold the same path. It compares the lists of documents once
// for each set of states, and only of the shards whose roots and partitions could overlap.
func (v *view) checkOverlap() error {
	overlap, err := v.front.overlaps.get(v.ctx, v.states(), func(ctx context.Context) (*OverlapError, error) {
		doubtful := slices.DeleteFunc(slices.Clone(v.replicas), func(r *replica) bool {
			return !slices.ContainsFunc(v.replicas, func(other *replica) bool { return other != r && r.profile.mayOverlap(&other.profile) })
		})
		var last OverlapError
		err := merge(ctx, doubtful, request{Topic: topicDocuments}, func(resp *response) error {
			last.Shards[0], last.Shards[1] = last.Shards[1], resp.replica.name
			if resp.document.Path == last.Path {
				return &last
			}
			last.Path = resp.document.Path
			return nil
		})
		if overlap, ok := errors.AsType[*OverlapError](err); ok {
			return overlap, nil
		}
		return nil, err
	})
	if overlap != nil {
		return overlap
	}
	return err
}

func (p *profile) mayOverlap(other *profile) bool {
	a, b := p.Info, other.Info
	switch {
	case p.HasPuts || other.HasPuts:
		return true
	case a.Partition.Count == b.Partition.Count && a.Partition.Number != b.Partition.Number && slices.Equal(a.Roots, b.Roots):
		return false
	}
	return coversAny(a.Roots, b.Roots) || coversAny(b.Roots, a.Roots)
}

func coversAny(roots, paths []string) bool {
	set := fspath.Set{}
	for _, root := range roots {
		set[root] = true
	}
	return slices.ContainsFunc(paths, set.Covers)
}
