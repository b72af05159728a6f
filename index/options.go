package index

import (
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/concord-search/concord/internal/charset"
	"github.com/concord-search/concord/internal/glob"
)

// The size of chunks, and of their overlap, in a new index.
const (
	DefaultChunkSize = 256 << 10
	DefaultOverlap   = 1 << 10
	MinChunkSize     = 64
)

// AutoEncoding is the [Options.Encoding] that goes back to finding encodings from the bytes.
const AutoEncoding = "auto"

// Options direct an update. The index remembers the first two groups, and a zero or nil
// field leaves what it remembers as it is.
type Options struct {
	// For the whole index. A new size applies to text that is written from now on.
	ChunkSize   int
	Overlap     *int
	SuffixArray *bool // keep suffix arrays, at four more bytes for each byte of text

	// For the paths of this update, or for all roots if it names none.
	Encoding string   // of files that have no byte order mark
	Globs    []string // as in [Query]
	Hidden   *bool    // take names that start with a dot
	NoIgnore *bool    // disregard .gitignore and .ignore files

	// For this update alone.
	Workers   int       // 0 is one for each core
	Compact   bool      // rewrite the index without what is deleted, in as few segments as can be
	Extractor Extractor // nil passes over the files that need one
	Stdin     io.Reader // for [OpenTemporary], what [StdinPath] reads

	// Progress is told how many bytes of files have been read, of how many. Folder is
	// told each folder before it is listed, and must be safe for concurrent use.
	Progress func(done, total int64)
	Folder   func(path string)

	segmentSize int64 // tests lower it
}

// Validate returns the error that an update would for options that make no sense.
func (o *Options) Validate() error {
	switch {
	case o.ChunkSize != 0 && o.ChunkSize < MinChunkSize:
		return fmt.Errorf("the chunk size must be at least %d bytes", MinChunkSize)
	case o.Overlap != nil && *o.Overlap < 0 || o.Workers < 0:
		return errors.New("the overlap and the number of workers cannot be negative")
	case o.Encoding != "" && o.Encoding != AutoEncoding:
		if _, err := charset.Name(o.Encoding); err != nil {
			return err
		}
	}
	return glob.List(o.Globs).Validate()
}

// ErrBinary is what an [Extractor] returns for a file that turns out to hold no text.
var ErrBinary = charset.ErrBinary

// An Extractor writes, as UTF-8, the text of a file that begins like HTML, PDF, a zip
// archive or compressed data. It is called from several goroutines at once. If it
// fails, what it wrote is discarded and the update goes on.
type Extractor func(ctx context.Context, file File, text io.Writer) (Extracted, error)

// A File is what an [Extractor] reads.
type File struct {
	Path     string
	Content  *io.SectionReader
	Encoding string // that was asked for, or ""
}

// Extracted describes what an [Extractor] wrote, with the fields of [Document].
type Extracted struct {
	Format, Encoding string
	Guessed          bool
	Strays           int64
	Marks            []Mark // in order
}

// A Mark gives the [Match.Page] and [Match.Section] of the text from an offset on.
type Mark struct {
	Offset  int64
	Page    int
	Section string
}

// A Report says what an update did.
type Report struct {
	Added, Changed, Unchanged, Removed int   // documents
	BytesRead                          int64 // of the files of those added and changed

	Guessed map[string]int // how many of those were guessed to be in each encoding
	Strays  int            // how many had bytes that mean nothing in their encoding
	Skipped []Skip         // under the paths of the update

	Repaired []error // the damage that was found, and mended
	Index    Info    // afterwards
}
