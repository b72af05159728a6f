package api

import (
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"

	"github.com/concord-search/concord/internal/source/charset"
	"github.com/concord-search/concord/internal/source/glob"
)

// The size of chunks, and of their overlap, in a new index.
const (
	DefaultChunkSize = 256 << 10
	DefaultOverlap   = 1 << 10
	MinChunkSize     = 64
)

// AutoEncoding is the [Options.Encoding] that goes back to finding encodings from the bytes.
const AutoEncoding = "auto"

// A Partition is one of Count shares of the files under the roots, numbered from 1. Indexes of the same
// folders with each Number hold every file once between them. {1, 1} is all the files.
//
// A file's share goes by a hash of its path below its root, so it is the same on every machine.
type Partition struct{ Number, Count int }

// Options direct an update. The index remembers the first two groups, and a zero or nil
// field leaves what it remembers as it is.
type Options struct {
	// These apply to the whole index. A new size applies to text that is written from now on.

	ChunkSize   int   // The bytes of text in each stored chunk.
	Overlap     *int  // How many bytes of the next chunk each chunk repeats.
	SuffixArray *bool // Keep suffix arrays, at four more bytes for each byte of text.
	Compress    *bool // Store the text in well under half the room, at some cost in speed.
	Partition   Partition
	// Embedding keeps a vector for every few sentences, at about the size of the text. They come from Embedder.
	Embedding *Embedding

	// These apply to the paths of this update, or to all roots if it names none.

	Encoding string   // The encoding of files that have no byte order mark.
	Globs    []string // They choose the files, as [Query.Globs] does.
	Hidden   *bool    // Take names that start with a dot.
	NoIgnore *bool    // Disregard .gitignore and .ignore files.
	Follow   *bool    // Take what the symbolic links inside folders lead to, each file once.

	Raw *bool   // Extract nothing: take every file as plain text or as binary.
	OCR *string // The languages, such as "eng+fra", in which to read images. With "", none are read.
	// Convert lets Extractor run outside programs, which read DOC, MOBI, AZW3 and DjVu.
	Convert *bool
	// Records makes a document of each record in JSON Lines, JSON, CSV and TSV files, with these fields as its text.
	// "a.b" is a nested field. That takes an Extractor. An empty list that is not nil makes them plain text again.
	Records []string

	// These apply to this update alone.

	Workers   int       // The number of goroutines. With 0, there is one for each core.
	Compact   bool      // Rewrite the index without what is deleted, in as few segments as can be.
	Extractor Extractor // If it is nil, the files that need one are skipped.
	Stdin     io.Reader // What [StdinPath] reads, in index.OpenFiles and index.OpenTemporary.

	// Embedder gives the vectors that the index lacks, once the text has been committed. If it is nil or fails,
	// the update still succeeds, and its [Report] says how many are missing.
	Embedder Embedder
	// EmbedProgress is told how many vectors have come from Embedder, of how many.
	EmbedProgress func(done, total int)

	// ExtractorVersion is recorded with all that Extractor reads. Raise it when an extractor
	// of your own has improved, and those files are read again though they have not changed.
	// Concord's own improvements need no such step.
	ExtractorVersion int

	// Progress is told how many bytes of files have been read, of how many. Folder is
	// told each folder before it is listed, and must be safe for concurrent use.
	Progress func(done, total int64)
	Folder   func(path string)
}

// Validate returns the error that an update would return for options that make no sense.
func (o *Options) Validate() error {
	switch {
	case o.ChunkSize != 0 && o.ChunkSize < MinChunkSize:
		return fmt.Errorf("the chunk size must be at least %d bytes", MinChunkSize)
	case o.Overlap != nil && *o.Overlap < 0 || o.Workers < 0:
		return errors.New("the overlap and the number of workers cannot be negative")
	case o.Partition != Partition{} && (o.Partition.Number < 1 || o.Partition.Number > o.Partition.Count || o.Partition.Count > math.MaxInt32):
		return fmt.Errorf("there is no partition %d of %d; they are numbered from 1", o.Partition.Number, o.Partition.Count)
	case o.ExtractorVersion < 0 || o.ExtractorVersion >= math.MaxInt32:
		return errors.New("the extractor's version must be from 0 to 2,147,483,646")
	case slices.ContainsFunc(o.Records, func(field string) bool { return field == "" || strings.Contains(field, "\n") }):
		return errors.New("the name of a field must be one line, and not empty")
	case len(o.Records) > 0 && o.Raw != nil && *o.Raw:
		return errors.New("files cannot be read both raw and as records")
	case o.Encoding != "" && o.Encoding != AutoEncoding:
		if _, err := charset.Name(o.Encoding); err != nil {
			return err
		}
	}
	return glob.List(o.Globs).Validate()
}

// StdinPath is the path of the document read from [Options.Stdin].
const StdinPath = "-"
