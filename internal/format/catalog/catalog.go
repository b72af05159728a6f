// Package catalog says which documents of which segments make up an index.
//
// A [Catalog] is the root record of a store. It also keeps what the user asked for, so that
// a refresh needs no arguments. Its stored form is described in format.go.
package catalog

import (
	"cmp"
	"iter"
	"path/filepath"
	"slices"
	"sort"
	"strings"

	"github.com/concord-search/concord/index/api"
	"github.com/concord-search/concord/internal/format/segment"
	"github.com/concord-search/concord/internal/source/fspath"
	"github.com/concord-search/concord/internal/source/walk"
	"github.com/concord-search/concord/internal/text/position"
	"github.com/concord-search/concord/store"
)

// A Catalog is one state of an index.
type Catalog struct {
	Format    int    // The format in which the catalog was stored.
	Home      string // Where the index directory was when the catalog was written.
	Settings  segment.Settings
	Partition api.Partition
	Roots     []Root   // The roots are sorted by path.
	Removed   []string // The paths under a root that are to stay out of the index.
	HasPuts   bool     // Some documents are texts that a program put, not files.

	Segments []*segment.Segment
	// Extents lists the live documents in the order of their paths. A deleted
	// document is simply in no extent, and a search gets its results in order
	// without merging segments.
	Extents []Extent
	// Vocabulary holds the layers of the dictionary: the base, then perhaps the
	// changes since.
	Vocabulary []*store.Segment

	// Models has the embedding model, if there is one. After [Merge] it has that of each index.
	Models []Model
	Tables []VectorTable

	// Relocated is set if some roots have moved with the index since it was stored.
	Relocated bool

	// shadowed lists the documents that [Merge] has left out. Their words are still in Vocabulary.
	shadowed []Extent

	notes        *store.Segment
	skippedMoves []segment.Move // These moves apply to the paths in the notes.
	shuffled     bool           // A move may have put Extents out of order.
}

// A Root is a path that was named, with the rules for reading what is under it.
type Root struct {
	walk.Root
	Device   uint64 // The device number tells a disk that is not mounted from a folder that was emptied.
	Encoding string
	segment.Method
}

// An Extent is a run of consecutive documents of one segment.
type Extent struct {
	Segment       *segment.Segment
	First, Count  int
	position.Span // The text from the start of the first document to the end of the last.
}

// ExtentOf returns the extent of one document, whose text lies at span.
func ExtentOf(id segment.DocumentID, span position.Span) Extent {
	return Extent{Segment: id.Segment, First: id.Number, Count: 1, Span: span}
}

// Append adds next to extents. If next continues the last extent, the two are
// joined.
func Append(extents []Extent, next Extent) []Extent {
	if n := len(extents) - 1; n >= 0 && extents[n].Segment == next.Segment && extents[n].First+extents[n].Count == next.First {
		extents[n].Count += next.Count
		extents[n].To = next.To
		return extents
	}
	return append(extents, next)
}

// Documents yields the documents of some extents, in order.
func Documents(extents []Extent) iter.Seq[segment.DocumentID] {
	return func(yield func(segment.DocumentID) bool) {
		for _, x := range extents {
			for n := x.First; n < x.First+x.Count; n++ {
				if !yield(segment.DocumentID{Segment: x.Segment, Number: n}) {
					return
				}
			}
		}
	}
}

// Size returns the number of live documents, and the bytes of their text.
func (c *Catalog) Size() (documents int, bytes int64) {
	for _, x := range c.Extents {
		documents += x.Count
		bytes += x.Size() - int64(x.Count-1) // The separators between documents do not count.
	}
	return documents, bytes
}

// Files returns the segments to commit.
func (c *Catalog) Files() (files []*store.Segment) {
	for _, s := range c.Segments {
		files = append(files, s.File)
	}
	files = append(files, c.Vocabulary...)
	if c.notes != nil {
		files = append(files, c.notes)
	}
	for _, t := range c.Tables {
		files = append(files, t.File)
	}
	return files
}

// FindRoot returns where the root with this path is in Roots, or would go.
func (c *Catalog) FindRoot(path string) (int, bool) {
	return slices.BinarySearchFunc(c.Roots, path, func(r Root, path string) int { return strings.Compare(r.Path, path) })
}

// RootAbove returns the nearest root that path lies under, or nil.
func (c *Catalog) RootAbove(path string) *Root {
	for path != filepath.Dir(path) {
		path = filepath.Dir(path)
		if i, ok := c.FindRoot(path); ok {
			return &c.Roots[i]
		}
	}
	return nil
}

// SortRoots puts Roots in order, and keeps the first of any that have the same path.
func (c *Catalog) SortRoots() {
	slices.SortStableFunc(c.Roots, func(a, b Root) int { return strings.Compare(a.Path, b.Path) })
	c.Roots = slices.CompactFunc(c.Roots, func(a, b Root) bool { return a.Path == b.Path })
}

// Find returns the live document with this path, by binary search.
func (c *Catalog) Find(directory *segment.Directory, path string) (id segment.DocumentID, found bool, err error) {
	compare := func(x *Extent, n int) int {
		record, _, readErr := directory.Record(x.Segment, x.First+n)
		err = cmp.Or(err, readErr)
		return strings.Compare(record.Path, path)
	}
	i := sort.Search(len(c.Extents), func(i int) bool { return compare(&c.Extents[i], c.Extents[i].Count-1) >= 0 })
	if i == len(c.Extents) {
		return id, false, err
	}
	x := &c.Extents[i]
	n, found := sort.Find(x.Count, func(n int) int { return -compare(x, n) })
	return segment.DocumentID{Segment: x.Segment, Number: x.First + n}, found, err
}

// FindFile is Find for any spelling of a file's path, such as a relative one.
func (c *Catalog) FindFile(directory *segment.Directory, path string) (id segment.DocumentID, found bool, err error) {
	path, err = fspath.Absolute(path)
	if err != nil {
		return id, false, err
	}
	if id, found, err = c.Find(directory, path); found || err != nil {
		return id, found, err
	}
	var spellings fspath.Spellings
	for _, root := range c.Roots {
		spellings.AddRoot(root.Path)
	}
	return c.Find(directory, spellings.Respell(path))
}

// Info describes the index.
func (c *Catalog) Info() api.Info {
	info := api.Info{
		Format: c.Format, Segments: len(c.Segments),
		ChunkSize: c.Settings.ChunkSize, Overlap: c.Settings.Overlap, SuffixArray: c.Settings.SuffixArray, Compress: c.Settings.Compress,
	}
	info.Partition = c.Partition
	info.Documents, info.TextBytes = c.Size()
	for _, root := range c.Roots {
		info.Roots = append(info.Roots, root.Path)
	}
	for _, file := range c.Files() {
		info.IndexBytes += file.Size()
	}
	for _, file := range c.Vocabulary {
		info.VocabularyBytes += file.Size()
	}
	if len(c.Models) > 0 {
		info.Embedding = c.Models[0].Embedding
		info.UnembeddedBytes = c.UnembeddedBytes()
	}
	for _, t := range c.Tables {
		info.VectorBytes += t.File.Size()
	}
	return info
}

// Deleted returns the documents that are in the segments and are not live. The span of each extent
// takes in its last separator, so that with the live extents they cover all that a search could match.
func (c *Catalog) Deleted() (deleted []Extent) {
	live := map[*segment.Segment][]Extent{}
	for _, x := range c.Extents {
		live[x.Segment] = append(live[x.Segment], x)
	}
	for _, s := range c.Segments {
		slices.SortFunc(live[s], func(a, b Extent) int { return a.First - b.First })
		gap := Extent{Segment: s}
		for _, x := range append(live[s], Extent{First: s.Documents(), Span: position.Span{From: s.TextSize()}}) {
			if gap.First < x.First {
				gap.Count, gap.To = x.First-gap.First, x.From
				deleted = append(deleted, gap)
			}
			gap.First, gap.From = x.First+x.Count, x.To+1
		}
	}
	return deleted
}
