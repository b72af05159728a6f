package cluster

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"iter"
	"slices"
	"strings"

	"golang.org/x/sync/errgroup"

	"github.com/concord-search/concord/fuzzy"
	"github.com/concord-search/concord/index/api"
	"github.com/concord-search/concord/internal/engine/result"
)

// A view is one state of each shard, as an api.Searcher. It lasts for one request.
type view struct {
	front    *Front
	ctx      context.Context // It is the request's context, for the methods that take none.
	replicas []*replica
}

// together calls work for all the replicas at once, with the position of each in the slice.
func together(ctx context.Context, replicas []*replica, work func(ctx context.Context, i int, r *replica) error) error {
	group, ctx := errgroup.WithContext(ctx)
	for i, r := range replicas {
		group.Go(func() error { return work(ctx, i, r) })
	}
	return group.Wait()
}

// prepare fetches the profile of each state that the front has not met before, and checks that no shards overlap.
func (v *view) prepare() (err error) {
	for _, r := range v.replicas {
		r.profile, err = r.profiles.get(v.ctx, r.state(), r.fetchProfile)
		if err != nil {
			return err
		}
	}
	return v.checkOverlap()
}

func (r *replica) fetchProfile(ctx context.Context) (p profile, err error) {
	const firstFormatWithVectors = 3 // A replica of an earlier release would refuse the question.
	fetch := func(withVectors bool) error {
		return r.each(ctx, request{Topic: topicProfile, WithVectors: withVectors}, func(resp *response) error {
			if resp.Profile == nil {
				return errMalformed
			}
			p = *resp.Profile
			return nil
		})
	}
	if err = fetch(false); err == nil && p.Info.Format >= firstFormatWithVectors {
		err = fetch(true)
	}
	return p, err
}

// states names the states of all the shards.
func (v *view) states() string {
	var states strings.Builder
	for _, r := range v.replicas {
		states.WriteString(r.name + "=" + r.state() + " ")
	}
	return states.String()
}

// loss returns the loss of a replica that has spoiled the request, or nil. The outcome is the request's error.
func (v *view) loss(outcome error) *lossError {
	loss, _ := errors.AsType[*lossError](outcome)
	for _, r := range v.replicas {
		loss = cmp.Or(loss, r.lost.Load())
	}
	return loss
}

// narrow returns the replica that holds the only document of a query, and that document's path. If only is nil, it
// returns all the replicas.
func (v *view) narrow(only *api.Document) ([]*replica, string, error) {
	if only == nil {
		return v.replicas, "", nil
	}
	if text, ok := only.Text().(*remoteText); ok && slices.Contains(v.replicas, text.replica) {
		return []*replica{text.replica}, text.Record.Path, nil
	}
	return nil, "", result.Refuse("the document %s is not from this index", only.Path)
}

// Info adds up the sizes of the shards.
func (v *view) Info() (all api.Info) {
	for _, r := range v.replicas {
		own := r.profile.Info
		all.Roots = append(all.Roots, own.Roots...)
		all.Documents += own.Documents
		all.Segments += own.Segments
		all.TextBytes += own.TextBytes
		all.IndexBytes += own.IndexBytes
		all.VocabularyBytes += own.VocabularyBytes
		all.VectorBytes += own.VectorBytes
		all.Embedding = cmp.Or(all.Embedding, own.Embedding)
		all.UnembeddedBytes += own.UnembeddedBytes
		if own.Embedding.Model == "" {
			all.UnembeddedBytes += own.TextBytes
		}
	}
	if all.Embedding.Model == "" {
		all.UnembeddedBytes = 0
	}
	slices.Sort(all.Roots)
	all.Roots = slices.Compact(all.Roots)
	return all
}

// Documents lists the documents without their marks. Document returns one with its marks.
func (v *view) Documents() iter.Seq2[*api.Document, error] {
	return list(v.ctx, v.replicas, request{Topic: topicDocuments})
}

func list(ctx context.Context, replicas []*replica, q request) iter.Seq2[*api.Document, error] {
	return result.Sequence(ctx, func(emit func(*api.Document) error) error {
		return merge(ctx, replicas, q, func(resp *response) error { return emit(resp.document) })
	})
}

func (v *view) Document(path string) (*api.Document, error) {
	found := make([]*api.Document, len(v.replicas))
	err := together(v.ctx, v.replicas, func(ctx context.Context, i int, r *replica) (err error) {
		if path != "" {
			err = r.each(ctx, request{Topic: topicDocument, Path: path}, func(resp *response) error {
				found[i] = resp.document
				return nil
			})
		}
		if errors.Is(err, fs.ErrNotExist) {
			return nil
		}
		return err
	})
	if d := cmp.Or(found...); d != nil || err != nil {
		return d, err
	}
	return nil, fmt.Errorf("%s is not in the index: %w", path, fs.ErrNotExist)
}

// Dictionary joins the vocabulary layers of all the shards, which the front keeps in memory.
func (v *view) Dictionary(ctx context.Context) (*fuzzy.Dictionary, error) {
	return v.front.dictionaries.get(ctx, v.states(), func(ctx context.Context) (*fuzzy.Dictionary, error) {
		layers := make([][][]byte, len(v.replicas))
		err := together(ctx, v.replicas, func(ctx context.Context, i int, r *replica) (err error) {
			layers[i], err = r.vocabulary.get(ctx, r.state(), r.fetchLayers)
			return err
		})
		if err != nil {
			return nil, err
		}
		var sources []*io.SectionReader
		for _, layer := range slices.Concat(layers...) {
			sources = append(sources, io.NewSectionReader(bytes.NewReader(layer), 0, int64(len(layer))))
		}
		return fuzzy.Open(sources...)
	})
}

func (r *replica) fetchLayers(ctx context.Context) (layers [][]byte, _ error) {
	err := r.each(ctx, request{Topic: topicVocabulary}, func(resp *response) error {
		layers = append(layers, resp.Bytes)
		return nil
	})
	return layers, err
}
