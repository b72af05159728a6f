package index

import (
	"strings"

	"github.com/concord-search/concord/internal/catalog"
	"github.com/concord-search/concord/internal/update"
	"github.com/concord-search/concord/internal/walk"
)

// A Report says what an update did.
type Report struct {
	Added, Changed, Unchanged, Removed int   // documents
	BytesRead                          int64 // of the files of those added and changed

	Guessed  map[string]int // how many of those were guessed to be in each encoding
	Doubtful []string       // the paths of those whose guess may well be wrong
	// Scans is how many pages of those files were left out for being only images, and Images how many
	// whole files were. [Options.OCR] would read both.
	Scans, Images int
	Strays        int    // how many had bytes that mean nothing in their encoding
	Skipped       []Skip // under the paths of the update
	Flaws         []Flaw // under the paths of the update too, changed or not

	Repaired []error // the files of the index that were damaged or unreadable, and have been replaced
	// MigratedFrom is the older format that the index was in, or 0. The update has written it
	// anew from the text that it held, and earlier releases can no longer open it.
	MigratedFrom int
	Index        Info // afterwards
}

func newReport(r *update.Report, err error) (*Report, error) {
	if err != nil {
		return nil, err
	}
	return &Report{
		Added: r.Added, Changed: r.Changed, Unchanged: r.Unchanged, Removed: r.Removed, BytesRead: r.BytesRead,
		Guessed: r.Guessed, Strays: r.Strays, Skipped: appendSkips(nil, r.Skipped), Flaws: newFlaws(r.Flaws), Repaired: r.Repaired,
		Doubtful: r.Doubtful, Scans: r.Scans, Images: r.Images,
		MigratedFrom: r.MigratedFrom, Index: newInfo(r.Catalog),
	}, nil
}

// A Flaw is a document of which only a part could be read. That part can be searched.
type Flaw struct {
	Path string
	Loss string // what could not be read, in one line
}

func newFlaws(found []update.Flaw) (flaws []Flaw) {
	for _, f := range found {
		flaws = append(flaws, Flaw(f))
	}
	return flaws
}

// A Skip is a file or folder that an update did not read into the index.
type Skip struct {
	Path   string
	Kind   SkipKind
	Reason string
}

// A SkipKind sorts the reasons for a [Skip]. Its values are part of the index format.
type SkipKind int

// The kinds of skip.
const (
	Ignored        SkipKind = iota // by a rule: hidden, ignored, a link, a device
	Binary                         // it holds no text
	NeedsExtractor                 // it needs an [Extractor] and there was none
	Unreadable                     // reading failed; what was indexed of it before is kept
)

// Skipped returns what is under the roots and was passed over, in the order of paths.
func (ix *Index) Skipped() ([]Skip, error) {
	if err := ix.checkOpen(); err != nil {
		return nil, err
	}
	var all []catalog.Skip
	for _, p := range ix.parts {
		notes, err := p.catalog.Notes()
		if err != nil {
			return nil, err
		}
		all = append(all, notes.Skips...)
	}
	catalog.SortSkips(all)
	return appendSkips([]Skip{}, all), nil
}

func appendSkips(skips []Skip, stored []catalog.Skip) []Skip {
	for _, s := range stored {
		skips = append(skips, Skip{s.Path, SkipKind(s.Kind), s.Reason})
	}
	return skips
}

// IsLink reports whether the path is a symbolic link that was not followed. Its kind is [Ignored].
func (s Skip) IsLink() bool { return s.Kind == Ignored && strings.HasPrefix(s.Reason, walk.Link) }
