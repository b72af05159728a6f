package update

import (
	"cmp"
	"context"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"golang.org/x/sync/errgroup"

	"github.com/concord-search/concord/index/api"
	"github.com/concord-search/concord/internal/base/fanout"
	"github.com/concord-search/concord/internal/format/catalog"
	"github.com/concord-search/concord/internal/format/segment"
	"github.com/concord-search/concord/internal/source/fspath"
	"github.com/concord-search/concord/internal/text/position"
	"github.com/concord-search/concord/internal/text/words"
	"github.com/concord-search/concord/store"
)

// An update is the next state of an index while it is being made.
type update struct {
	api.Options
	ctx     context.Context
	writer  *Writer
	catalog *catalog.Catalog
	report  api.Report

	live []document // They are in the order of their paths, until new ones are appended.
	gone []document // These are no longer live, but their words may still be in the vocabulary.

	skips  []catalog.Skip
	stored catalog.Notes // These are the notes as the catalog has them.

	words        *words.Counter // This counts the changes to the vocabulary. It is nil if the index keeps none.
	recountWords bool           // The changes cannot be known, so every word is counted again.

	unsound       map[*store.Segment]bool // These are damaged or unreadable, and must be replaced.
	lost          []string                // These are the paths of the documents whose text was damaged.
	repartitioned bool                    // The partition has changed, so any file may come or go.
	rootsLost     bool                    // Both manifests were damaged.

	spellings fspath.Spellings
}

// A document is what an update needs to know about one document of a segment, or about a run of records (runs.go).
type document struct {
	segment.DocumentID
	segment.Origin
	span       position.Span
	versions   segment.Versions
	put        bool
	isRecord   bool
	unchanged  bool   // A refresh has found that its file is unchanged.
	restamped  bool   // Its stored record has an earlier change time than Stamp.
	subtracted bool   // Its words have been taken from the vocabulary already.
	inner      int    // See [segment.Record].
	more       int    // This many more records follow in the same run, and span covers them too.
	lastPath   string // This is the path of the last of them.
	digest     uint64
	loss       string
	// unread is why its text could not be read from the index. The text may well be sound, so
	// the update must get it back from the file, or else fail and leave the segment alone.
	unread error
}

func newDocument(id segment.DocumentID, record *segment.Record, span position.Span) document {
	return document{
		DocumentID: id, Origin: record.Origin, span: span, versions: record.Versions, put: record.Put, isRecord: record.Numbered,
		inner: record.Inner, digest: record.Digest, loss: record.Loss,
	}
}

func (d *document) extent() catalog.Extent {
	return catalog.Extent{Segment: d.Segment, First: d.Number, Count: d.count(), Span: d.span}
}

func newUpdate(ctx context.Context, w *Writer, options api.Options) *update {
	options.Workers = fanout.Workers(options.Workers)
	u := &update{Options: options, ctx: ctx, writer: w, unsound: map[*store.Segment]bool{}}
	u.report.Guessed = map[string]int{}
	u.catalog = &catalog.Catalog{Format: store.FormatVersion, Home: w.home}
	u.catalog.Settings.Layout = store.Layout{ChunkSize: api.DefaultChunkSize, Overlap: api.DefaultOverlap}
	if !w.temporary {
		u.words = words.NewCounter()
	}
	return u
}

func (u *update) sortLive() {
	for i := 1; i < len(u.live); i++ {
		if u.live[i-1].Path > u.live[i].Path { // They are usually sorted already, and documents are large to pass around.
			slices.SortStableFunc(u.live, func(a, b document) int { return strings.Compare(a.Path, b.Path) })
			return
		}
	}
}

// search returns the place in live of the first document whose path is not before path.
func (u *update) search(path string) (int, bool) {
	return slices.BinarySearchFunc(u.live, path, func(d document, path string) int { return strings.Compare(d.Path, path) })
}

// find returns the live document with this path, or nil.
func (u *update) find(path string) *document {
	if i, ok := u.search(path); ok {
		return &u.live[i]
	}
	return nil
}

// holdsAny reports whether some live document is at or under path.
func (u *update) holdsAny(path string) bool {
	i, _ := u.search(strings.TrimSuffix(path, string(filepath.Separator)) + string(filepath.Separator))
	return u.find(path) != nil || i < len(u.live) && fspath.Within(u.live[i].Path, path)
}

// drop moves the unwanted documents from live to gone, and counts them.
func (u *update) drop(unwanted func(*document) bool) (dropped int) {
	kept := u.live[:0]
	for i := range u.live {
		switch {
		case unwanted(&u.live[i]):
			u.gone = append(u.gone, u.live[i])
			dropped += u.live[i].count()
		case len(kept) == i: // The document is already in its place.
			kept = kept[:i+1]
		default:
			kept = append(kept, u.live[i])
		}
	}
	u.live = kept
	return dropped
}

func (u *update) commit() error {
	if i := slices.IndexFunc(u.live, func(d document) bool { return d.unread != nil }); i >= 0 {
		return fmt.Errorf("%w; the index is unchanged, since it holds the only copy of %s: try again, or remove that from it",
			u.live[i].unread, u.live[i].Path)
	}
	if err := u.order(); err != nil {
		return err
	}
	if err := u.mergeAndWriteVocabulary(); err != nil {
		return err
	}
	if err := u.compress(); err != nil {
		return err
	}
	u.detachTables()
	c := u.catalog
	catalog.SortSkips(u.skips)
	notes := catalog.Notes{Skips: u.skips, Restamps: u.restamps()}
	if !slices.Equal(notes.Skips, u.stored.Skips) || !slices.Equal(notes.Restamps, u.stored.Restamps) || u.unsound[c.NotesFile()] {
		if err := c.SetNotes(u.ctx, u.writer.store, notes); err != nil {
			return err
		}
	}
	c.Format = store.FormatVersion
	c.HasPuts = slices.ContainsFunc(u.live, func(d document) bool { return d.put })
	u.report.Index = c.Info()
	if err := u.writer.store.Commit(u.ctx, c.Encode(), c.Files()); err != nil {
		return err
	}
	return u.embed()
}

// mergeAndWriteVocabulary does the two side by side, unless the words are to be counted in the merged segments.
func (u *update) mergeAndWriteVocabulary() error {
	if u.recountsWords() || u.Workers == 1 {
		if err := u.merge(); err != nil {
			return err
		}
		return u.writeVocabulary()
	}
	var writing errgroup.Group
	writing.Go(u.writeVocabulary)
	return cmp.Or(u.merge(), writing.Wait())
}
