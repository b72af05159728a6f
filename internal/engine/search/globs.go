package search

import (
	"cmp"
	"context"
	"os"
	"path/filepath"
	"slices"

	"github.com/concord-search/concord/index/api"
	"github.com/concord-search/concord/internal/engine/result"
	"github.com/concord-search/concord/internal/format/catalog"
	"github.com/concord-search/concord/internal/format/segment"
	"github.com/concord-search/concord/internal/source/fspath"
	"github.com/concord-search/concord/internal/source/glob"
)

// IsFiltered reports whether a query chooses its documents by their paths, authors or titles.
func IsFiltered(q *api.Query) bool { return len(q.Globs) > 0 || !q.Filter.IsZero() }

// Admitted returns the extents of the documents that match globs and a filter. If only is not nil, no other document is
// considered.
func Admitted(ctx context.Context, c *catalog.Catalog, globs glob.List, filter api.Filter, only *api.Document) ([]catalog.Extent, error) {
	all := c.Extents
	if only != nil {
		stored := StoredOf(only)
		if stored == nil || !slices.Contains(c.Segments, stored.Segment) {
			return nil, result.Refuse("the document %s is not from this index", only.Path)
		}
		all = []catalog.Extent{catalog.ExtentOf(stored.DocumentID, stored.Span)}
	}
	if len(globs) == 0 && filter.IsZero() {
		return all, nil
	}
	a := newAdmission(ctx, c, globs, filter)
	for id := range catalog.Documents(all) {
		if err := a.consider(id); err != nil {
			return nil, err
		}
	}
	return a.extents, nil
}

// applyGlobs narrows the search to the documents that match its globs and its filter. It looks only at the documents that the
// sieve has left, so a rare pattern costs little however many documents there are.
func (s *search) applyGlobs(ctx context.Context) error {
	a := newAdmission(ctx, s.catalog, s.Globs, s.Filter)
	err := s.eachCandidate(&a.directory, func(x catalog.Extent) error {
		return a.consider(segment.DocumentID{Segment: x.Segment, Number: x.First})
	})
	s.extents = a.extents
	return err
}

// An admission collects the documents that match some globs and a filter.
type admission struct {
	ctx       context.Context
	catalog   *catalog.Catalog
	globs     glob.List
	filter    api.Filter
	typedIn   string
	directory segment.Directory
	root      string // This is the outermost root of the last document, which the next one usually shares.

	extents []catalog.Extent
}

func newAdmission(ctx context.Context, c *catalog.Catalog, globs glob.List, filter api.Filter) *admission {
	typedIn, _ := os.Getwd() // If this fails, globs are matched from the roots alone.
	return &admission{ctx: ctx, catalog: c, globs: globs, filter: filter, typedIn: typedIn}
}

func (a *admission) consider(id segment.DocumentID) error {
	record, span, err := a.directory.Record(id.Segment, id.Number)
	if err == nil && a.filter.Admits(record.Title, record.Author) && a.globs.Admit(record.Path, a.globRoot(&record), a.typedIn) {
		a.extents = catalog.Append(a.extents, catalog.ExtentOf(id, span))
	}
	return cmp.Or(err, a.ctx.Err())
}

// globRoot returns the folder that globs are relative to for a document: its outermost root, or its own folder
// if the file itself is that root. A name that is not a path has no root, and is matched whole.
func (a *admission) globRoot(record *segment.Record) string {
	switch {
	case record.Put || !filepath.IsAbs(record.Path):
		return ""
	case a.root != "" && record.Path != a.root && fspath.Within(record.Path, a.root):
		return a.root
	}
	folder := a.catalog.OutermostFolder(record.Path)
	if _, isRoot := a.catalog.FindRoot(folder); isRoot {
		a.root = folder
	}
	return folder
}
