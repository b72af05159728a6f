package index

import (
	"cmp"
	"context"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/concord-search/concord/internal/catalog"
	"github.com/concord-search/concord/internal/fanout"
	"github.com/concord-search/concord/internal/glob"
	"github.com/concord-search/concord/internal/scan"
	"github.com/concord-search/concord/internal/segment"
	"github.com/concord-search/concord/internal/sieve"
	"github.com/concord-search/concord/matcher"
)

// A search is a query made ready for one index.
type search struct {
	Query
	ix      *Index
	plan    scan.Plan
	started time.Time
	workers []worker

	extents    []catalog.Extent // those that the globs admit
	candidates map[*segment.Segment]sieve.Blocks
	tasks      [][]piece

	// byDocument is set if the plan must be kept from reading past a document's end,
	// which the separator otherwise sees to.
	byDocument bool

	usedSuffixArray bool
}

// prepare validates and compiles a query, and asks the sieve where to look.
func (ix *Index) prepare(ctx context.Context, q Query) (s *search, err error) {
	s = &search{Query: q, ix: ix, started: time.Now(), workers: make([]worker, fanout.Workers(q.Workers))}
	const searchesToMap = 200 // by when the index is plainly there to stay
	if ix.searches.Add(1) == searchesToMap {
		ix.snapshot.Map()
	}
	if err := q.Validate(); err != nil {
		return nil, err
	}
	if q.Matcher == matcher.SuffixArray && !ix.catalog.Settings.SuffixArray {
		return nil, refuse("the suffix-array matcher needs an index built with --suffix-array")
	}
	if s.plan, err = q.compile(); err != nil {
		return nil, err
	}
	s.byDocument = q.Kind != Literal || q.Near != "" ||
		slices.ContainsFunc(q.Patterns, func(p string) bool { return strings.IndexByte(p, segment.Separator) >= 0 })
	if len(q.Patterns) > 0 {
		if s.extents, err = ix.admitted(ctx, q.Globs, q.Document); err != nil {
			return nil, err
		}
	}
	return s, s.sift(ctx)
}

// admitted returns the extents of the documents that globs take, of all or of only one.
func (ix *Index) admitted(ctx context.Context, globs glob.List, only *Document) (extents []catalog.Extent, err error) {
	all := ix.catalog.Extents
	if only != nil {
		if !slices.Contains(ix.catalog.Segments, only.id.segment) {
			return nil, refuse("the document %s is not from this index", only.Path)
		}
		all = []catalog.Extent{only.id.extent(only.span)}
	}
	if len(globs) == 0 {
		return all, nil
	}
	var directory segment.Directory
	typedIn, _ := os.Getwd() // without it, globs are matched from the roots alone
	for id := range documentIDs(all) {
		d, err := id.read(&directory)
		if err = cmp.Or(err, ctx.Err()); err != nil {
			return nil, err
		}
		root := filepath.Dir(d.Path)
		for above := ix.catalog.RootAbove(d.Path); above != nil; above = ix.catalog.RootAbove(root) {
			root = above.Path
		}
		if d.Path == StdinPath {
			root = d.Path
		}
		if globs.Admit(d.Path, root, typedIn) {
			extents = catalog.Append(extents, id.extent(d.span))
		}
	}
	return extents, nil
}

func (s *search) sift(ctx context.Context) error {
	segments := s.ix.catalog.Segments
	blocks := make([]sieve.Blocks, len(segments))
	err := fanout.Each(ctx, len(s.workers), len(segments), func(worker, i int) (err error) {
		if signatures := segments[i].Sieve(&s.workers[worker].Reader); s.NoSieve {
			blocks[i] = signatures.All()
		} else {
			blocks[i], err = s.plan.Candidates(signatures)
		}
		return err
	})
	s.candidates = make(map[*segment.Segment]sieve.Blocks, len(segments))
	for i, each := range segments {
		s.candidates[each] = blocks[i]
	}
	return err
}

// report sets the query's Stats.
func (s *search) report() {
	if s.Stats == nil {
		return
	}
	*s.Stats = Stats{Matcher: s.matcherName(), Elapsed: time.Since(s.started)}
	for _, x := range s.ix.catalog.Extents {
		chunkSize := int64(x.Segment.Text.Layout().ChunkSize)
		s.Stats.Chunks += (x.To+chunkSize-1)/chunkSize - x.From/chunkSize
		s.Stats.Bytes += x.Size()
	}
	for i := range s.workers {
		s.Stats.ChunksRead += s.workers[i].chunks
		s.Stats.BytesRead += s.workers[i].bytes
	}
}

func (s *search) matcherName() string {
	name := string(s.algorithm())
	switch {
	case s.usedSuffixArray:
		name = string(matcher.SuffixArray)
	case s.algorithm() == matcher.Auto:
		name = string(matcher.SIMD)
		if namer, ok := s.plan.(fmt.Stringer); ok {
			name = namer.String()
		}
	}
	return name + [...]string{Literal: "", Regexp: "+regexp", Approximate: "+myers", Hamming: "+hamming"}[s.Kind]
}
