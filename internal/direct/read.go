package direct

import (
	"cmp"
	"context"
	"errors"
	"io"
	"slices"
	"strings"

	"github.com/concord-search/concord/internal/charset"
	"github.com/concord-search/concord/internal/filetype"
	"github.com/concord-search/concord/internal/search"
	"github.com/concord-search/concord/internal/segment"
	"github.com/concord-search/concord/internal/update"
)

// extracted is the text of a document that is not plain text.
type extracted struct {
	segment.Reading
	text *io.SectionReader
}

// read calls use with the text of a file. It may call it again, if the encoding turns out to be
// another; so use must start afresh each time, and pass on nothing until confirm has succeeded.
// A fault of the file is noted, and is no error.
func (f *Files) read(ctx context.Context, each *file, t *fileText, rereads bool, use func(text search.Stream, confirm func() error) error) (err error) {
	if each.fault != nil {
		return nil //nolint:nilerr // it is in the report
	}
	if each.pipe != nil {
		err = f.readPipe(ctx, each, rereads, use)
	} else {
		err = f.readFile(ctx, each, t, use)
	}
	if _, ok := errors.AsType[readError](err); (ok || errors.Is(err, errShrank)) && ctx.Err() == nil {
		each.fault = err
		return nil
	}
	return err
}

func (f *Files) readFile(ctx context.Context, each *file, t *fileText, use func(search.Stream, func() error) error) error {
	defer t.close()
	for {
		err := t.open(each, f.origin(each))
		if err == nil {
			err = use(&t.window, t.confirm)
		}
		if err == nil {
			err = t.confirm()
		}
		switch {
		case errors.Is(err, errNoText):
			if err := f.extract(ctx, each, io.NewSectionReader(t.content, 0, t.size)); err != nil {
				return readError{err}
			}
		case !errors.Is(err, errMisread):
			return err
		}
	}
}

// extract keeps the whole text of a file and of its members, since their pages, and the order of their
// paths, are known only at the end.
func (f *Files) extract(ctx context.Context, each *file, content *io.SectionReader) error {
	var head [filetype.SniffSize]byte
	n, _ := content.ReadAt(head[:], 0) // it has just been read
	origin := f.origin(each)
	switch format := update.FormatOf(origin, head[:n]); {
	case format == filetype.Image && origin.OCR == "":
		return update.ErrImage
	case f.options.Extractor == nil:
		return update.WithoutExtractor(format)
	}
	text, start := &spool{spools: &f.spools}, int64(0)
	end := func(document *file, reading segment.Reading) {
		document.known, document.size, document.verdict.Encoding = true, text.written-start, charset.UTF8
		document.extracted, start = &extracted{reading, io.NewSectionReader(text, start, document.size)}, text.written
	}
	var paths update.MemberPaths
	reading, err := f.options.Extractor(ctx, origin, content, text, func(name string, reading segment.Reading, err error) error {
		each.members = append(each.members, file{path: paths.Next(each.path, name), root: each.root, fault: err})
		end(&each.members[len(each.members)-1], reading)
		return nil
	})
	end(each, reading)
	if flushErr := text.flush(); flushErr != nil {
		each.members, err = nil, flushErr
	}
	slices.SortFunc(each.members, func(a, b file) int { return strings.Compare(a.path, b.path) })
	return err
}

func (f *Files) origin(each *file) segment.Origin {
	return segment.Origin{Path: each.path, Asked: f.options.Encoding, Method: segment.Method{Raw: isSet(f.options.Raw), OCR: *cmp.Or(f.options.OCR, new(string))}}
}
