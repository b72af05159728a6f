package api

import (
	"strings"

	"github.com/concord-search/concord/internal/source/walk"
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

// A Flaw is a document of which only a part could be read. That part can be searched.
type Flaw struct {
	Path string
	Loss string // what could not be read, in one line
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

// IsLink reports whether the path is a symbolic link that was not followed. Its kind is [Ignored].
func (s Skip) IsLink() bool { return s.Kind == Ignored && strings.HasPrefix(s.Reason, walk.Link) }

// Info describes an index.
type Info struct {
	Format    int      // the version of the format in which it is stored
	Roots     []string // the paths that were named to Update
	Documents int
	Segments  int

	TextBytes       int64 // of the documents, as UTF-8
	IndexBytes      int64 // on disk
	VocabularyBytes int64 // of IndexBytes

	ChunkSize, Overlap    int
	SuffixArray, Compress bool
	Partition             Partition
}
