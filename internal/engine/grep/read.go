package grep

import (
	"cmp"
	"context"
	"errors"
	"io"
	"slices"
	"strings"

	"github.com/concord-search/concord/index/api"
	"github.com/concord-search/concord/internal/engine/search"
	"github.com/concord-search/concord/internal/source/charset"
	"github.com/concord-search/concord/internal/source/read"
)

// read calls use with the text of a file. It calls use again if the encoding turns out to be another, so use
// must start afresh each time, and pass on nothing until confirm has succeeded. A failure of the file is
// recorded in its fault, and is not returned.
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
	defer t.closeFile()
	for {
		err := t.open(each, f.source(each))
		if err == nil {
			var isOut bool
			if isOut, err = t.isScreenedOut(); isOut {
				return nil
			}
		}
		if err == nil {
			err = each.readTitle(&t.streamBuffer, read.HeadSize)
		}
		if err == nil {
			err = use(&t.streamBuffer, t.confirm)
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
	var head [read.HeadSize]byte
	n, _ := content.ReadAt(head[:], 0) // These bytes have just been read.
	source := f.source(each)
	if err := source.Refusal(head[:n], f.options.Extractor); err != nil {
		return err
	}
	text := &spool{spools: &f.spools}
	var start int64
	end := func(document *file, described api.Extracted) {
		document.known = true
		document.verdict.Encoding = charset.UTF8
		document.size = text.written - start
		document.described = described
		document.extracted = io.NewSectionReader(text, start, document.size)
		start = text.written
	}
	described, err := source.Extract(ctx, f.options.Extractor, content, text, func(o read.Outcome) error {
		member := &file{listing: listing{path: o.Path, root: each.root}, fault: o.Err}
		end(member, o.Extracted)
		each.members = append(each.members, member)
		return nil
	})
	end(each, described)
	if flushErr := text.flush(); flushErr != nil {
		each.members = nil
		err = flushErr
	}
	slices.SortFunc(each.members, func(a, b *file) int { return strings.Compare(a.path, b.path) })
	return err
}

func (f *Files) source(each *file) read.Source {
	return read.Source{
		Path: each.path, Encoding: f.options.Encoding, Raw: isSet(f.options.Raw),
		OCR: *cmp.Or(f.options.OCR, new(string)), Convert: isSet(f.options.Convert), Records: f.options.Records,
	}
}
