package index

import (
	"context"
	"io"

	"github.com/concord-search/concord/internal/charset"
	"github.com/concord-search/concord/internal/segment"
	"github.com/concord-search/concord/internal/update"
)

// ErrBinary is what an [Extractor] returns for a file that turns out to hold no text.
var ErrBinary = charset.ErrBinary

// An Extractor writes, as UTF-8, the text of a file that begins like HTML, PDF, a zip
// archive or compressed data. Package extract has one for all of those. It is called from
// several goroutines at once. If it fails, what it wrote is discarded and the update goes on.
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

func (extract Extractor) internal() update.Extractor {
	if extract == nil {
		return nil
	}
	return func(ctx context.Context, origin segment.Origin, content *io.SectionReader, text io.Writer) (segment.Reading, error) {
		e, err := extract(ctx, File{origin.Path, content, origin.Asked}, text)
		// The index has no way to store a negative number.
		reading := segment.Reading{Format: e.Format, Decoded: charset.Decoded{Encoding: e.Encoding, Guessed: e.Guessed, Strays: max(e.Strays, 0)}}
		for _, m := range e.Marks {
			reading.Bookmarks = append(reading.Bookmarks, segment.Bookmark{Offset: max(m.Offset, 0), Page: max(m.Page, 0), Section: m.Section})
		}
		return reading, err
	}
}
