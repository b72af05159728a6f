package api

import (
	"strings"

	"github.com/concord-search/concord/internal/source/walk"
)

// A Report says what an update did.
type Report struct {
	Added, Changed, Unchanged, Removed int   // These count documents.
	BytesRead                          int64 // The size of the files that were added or changed.

	Guessed  map[string]int // How many of the files read were guessed to be in each encoding.
	Doubtful []string       // The paths of the files whose guessed encoding may well be wrong.
	// Scans is how many pages of the files read were left out for being only images, and Images how many
	// whole files were. [Options.OCR] would read both.
	Scans, Images int
	Strays        int    // How many files had bytes that mean nothing in their encoding.
	Skipped       []Skip // What was passed over under the paths of the update.
	Flaws         []Flaw // The flawed documents under the paths of the update, changed or not.

	Escaped int      // How many of the files read are JSON records with escaped text, which [Options.Records] would decode.
	Fields  []string // The fields that the records in the files read were seen to have.

	// Embedded is how many vectors came from [Options.Embedder]. MissingVectors is how many the index still lacks,
	// which the next update asks for. EmbedError is why, or why the index could not take another model.
	Embedded, MissingVectors int
	EmbedError               error

	Repaired []error // An error for each damaged or unreadable file of the index that has been replaced.
	// MigratedFrom is the older format that the index was in, or 0. The update has written it
	// anew from the text that it held, and earlier releases can no longer open it.
	MigratedFrom int
	Index        Info // The index after the update.
}

// A Flaw is a document of which only a part could be read. That part can be searched.
type Flaw struct {
	Path string
	Loss string // What could not be read, in one line.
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
	Ignored        SkipKind = iota // A rule leaves the file out: it is hidden, ignored, a link or a device.
	Binary                         // The file holds no text that is read. The reason names its format, if that is known.
	NeedsExtractor                 // The file needs an [Extractor], and there was none.
	Unreadable                     // Reading the file failed. What was indexed of it before is kept.
)

// IsLink reports whether the path is a symbolic link that was not followed. Its kind is [Ignored].
func (s Skip) IsLink() bool { return s.Kind == Ignored && strings.HasPrefix(s.Reason, walk.Link) }

// Info describes an index.
type Info struct {
	Format    int      // The version of the format in which the index is stored.
	Roots     []string // The paths that were named to an update.
	Documents int
	Segments  int

	TextBytes       int64 // The size of the documents, as UTF-8.
	IndexBytes      int64 // The size of the index on disk.
	VocabularyBytes int64 // The part of IndexBytes that is the vocabulary.
	VectorBytes     int64 `cbor:",omitzero"` // The part of IndexBytes that is vectors.
	UnembeddedBytes int64 `cbor:",omitzero"` // About how much of TextBytes has no vectors yet, if the index has an Embedding.

	// The rest are the [Options] that the index remembers.

	ChunkSize, Overlap    int
	SuffixArray, Compress bool
	Partition             Partition
	Embedding             Embedding `cbor:",omitzero"`
}
