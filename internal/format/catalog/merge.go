package catalog

import (
	"cmp"
	"slices"
	"sort"

	"github.com/concord-search/concord/internal/format/segment"
)

// Merge returns a catalog of the documents of two catalogs, for searching.
// Where both have a document with the same path, the one in first is taken.
func Merge(first, second *Catalog) (*Catalog, error) {
	c := &Catalog{
		Format: min(first.Format, second.Format), Settings: first.Settings, HasPuts: first.HasPuts || second.HasPuts,
		Roots: slices.Concat(first.Roots, second.Roots), Segments: slices.Concat(first.Segments, second.Segments),
		Vocabulary: slices.Concat(first.Vocabulary, second.Vocabulary), shadowed: slices.Concat(first.shadowed, second.shadowed),
		Models: slices.Concat(first.Models, second.Models), Tables: slices.Concat(first.Tables, second.Tables),
	}
	c.Settings.SuffixArray = first.Settings.SuffixArray && second.Settings.SuffixArray
	c.SortRoots()
	a, b := &queue{rest: slices.Clone(first.Extents)}, &queue{rest: slices.Clone(second.Extents)}
	for len(a.rest) > 0 && len(b.rest) > 0 && a.err == nil && b.err == nil {
		switch own, other := a.path(0), b.path(0); {
		case own < other:
			c.Extents = Append(c.Extents, a.take(a.countBefore(other)))
		case own > other:
			c.Extents = Append(c.Extents, b.take(b.countBefore(own)))
		default:
			c.shadowed = Append(c.shadowed, b.take(1))
		}
	}
	for _, x := range slices.Concat(a.rest, b.rest) {
		c.Extents = Append(c.Extents, x)
	}
	return c, cmp.Or(a.err, b.err)
}

// A queue holds the documents of one catalog that are yet to be merged. It
// keeps its first error.
type queue struct {
	rest      []Extent
	directory segment.Directory
	err       error
}

// path returns the path of document n of the first extent.
func (q *queue) path(n int) string {
	record, _, err := q.directory.Record(q.rest[0].Segment, q.rest[0].First+n)
	q.err = cmp.Or(q.err, err)
	return record.Path
}

// countBefore returns how many documents of the first extent come before path,
// given that at least one does. It uses galloping search, which suits indexes
// of different folders and interleaved ones alike.
func (q *queue) countBefore(path string) int {
	known, count := 1, q.rest[0].Count
	for 2*known <= count && q.path(2*known-1) < path {
		known *= 2
	}
	return known + sort.Search(min(2*known-1, count)-known, func(n int) bool { return q.path(known+n) >= path })
}

// take removes the first documents of the first extent, and returns them.
func (q *queue) take(count int) Extent {
	taken := q.rest[0]
	if count == taken.Count {
		q.rest = q.rest[1:]
		return taken
	}
	next, err := q.directory.Entry(taken.Segment, taken.First+count)
	q.err = cmp.Or(q.err, err)
	q.rest[0].First = next.Number
	q.rest[0].Count = taken.Count - count
	q.rest[0].From = next.From
	taken.Count = count
	taken.To = next.From - 1 // The separator is left out.
	return taken
}
