package api

import (
	"context"
	"io"

	"github.com/concord-search/concord/internal/source/charset"
)

// ErrBinary is what an [Extractor] returns for a file that turns out to hold no text.
var ErrBinary = charset.ErrBinary

// An Extractor writes, as UTF-8, the text of a file that begins like a document, a mail, an
// archive or compressed data. Package extract has one for all of those. It is called from
// several goroutines at once. If it fails, what it wrote is discarded and the update goes on.
type Extractor func(ctx context.Context, file File, text io.Writer) (Extracted, error)

// A File is what an [Extractor] reads.
type File struct {
	Path     string
	Content  *io.SectionReader
	Encoding string   // The encoding that the user asked for, or "".
	OCR      string   // The languages in which to read images, or "".
	Members  *Members // It is nil if the documents inside the file are not wanted.
	Convert  bool     // Outside programs may be run, for the formats that need them.
}

// Members takes the documents inside a [File], such as attachments.
type Members struct {
	// End says that all that has been written since its last call is the text of a member.
	// The file's own text comes last. An error from it ends the extraction.
	End func(Member) error
	// Records has the fields of [Options.Records]. If there are any, each record is wanted as a member.
	Records []string
}

// A Member is a document inside a file.
type Member struct {
	// Name is the member's path within the file, with slashes. It is made safe and unique, and added to the file's path.
	Name string
	// Record, unless it is 0, makes the member the record with that number in what Name names, or in the file itself
	// if Name is "". Records are stored fastest in the order of their paths: 1, 10, 11, 2.
	Record int
	Extracted
	Err error // Unless it is nil, the member's text is discarded.
}

// Extracted describes what an [Extractor] wrote, with the fields of [Document].
type Extracted struct {
	Format, Encoding string
	Guessed          bool
	Strays           int64
	Marks            []Mark // They are in the order of their offsets.
	Doubtful         bool
	Title, Author    string
	Scans            int  // How many pages were left out for being only images.
	OnlyMembers      bool // The file is an archive, and is no document itself.

	Fields  []string // The first record of a file has these: the fields that the records were seen to have.
	Escaped bool     // The text is JSON records, in which escapes hide letters or line ends. The caller finds that out.

	// Loss says in one line what a flaw in the document has cost, or is "" if the text is whole.
	// The text is indexed all the same, and the report names the document.
	Loss string
}

// A Mark gives the [Match.Page] and [Match.Section] of the text from an offset on.
type Mark struct {
	Offset  int64
	Page    int
	Section string
}
