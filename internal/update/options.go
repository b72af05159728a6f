package update

import (
	"context"
	"io"

	"github.com/concord-search/concord/internal/catalog"
	"github.com/concord-search/concord/internal/glob"
	"github.com/concord-search/concord/internal/segment"
)

// StdinPath is the path of the document that [Options.Stdin] gives.
const StdinPath = "-"

// The layout of a new index.
const (
	DefaultChunkSize = 256 << 10
	DefaultOverlap   = 1 << 10

	// defaultSegmentSize bounds what one merge or one damaged file can cost.
	defaultSegmentSize = 256 << 20
)

// Options direct an update. They are those of package index, which describes and validates them.
type Options struct {
	ChunkSize             int
	Overlap               *int
	SuffixArray, Compress *bool
	Partition             catalog.Partition

	Encoding                 string
	Globs                    glob.List
	Hidden, NoIgnore, Follow *bool
	Raw                      *bool
	OCR                      *string

	Workers          int
	Compact          bool
	Extractor        Extractor
	ExtractorVersion int
	Stdin            io.Reader
	Progress         func(done, total int64)
	Folder           func(path string)

	SegmentSize int64 // how much text a segment takes before the next is begun; 0 is the default
}

// An Extractor writes the text of a file that is not plain text. Before that, it may write the text of
// each of the file's members in turn, and end each with a call of endMember.
type Extractor func(ctx context.Context, origin segment.Origin, content *io.SectionReader, text io.Writer, endMember EndMember) (segment.Reading, error)

// An EndMember takes the outcome of reading one member, whose name has slashes. An error from it ends the extraction.
type EndMember func(name string, reading segment.Reading, err error) error

// A Report says what an update did. Package index describes the fields.
type Report struct {
	Added, Changed, Unchanged, Removed int
	BytesRead                          int64
	Guessed                            map[string]int
	Doubtful                           []string
	Strays, Scans, Images              int
	Skipped                            []catalog.Skip
	Flaws                              []Flaw
	Repaired                           []error
	MigratedFrom                       int

	Catalog *catalog.Catalog // as it was committed; its segments are closed
}

// A Flaw is a document of which only a part could be read.
type Flaw struct{ Path, Loss string }
