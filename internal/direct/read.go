package direct

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/concord-search/concord/internal/charset"
	"github.com/concord-search/concord/internal/filetype"
	"github.com/concord-search/concord/internal/search"
	"github.com/concord-search/concord/internal/segment"
	"github.com/concord-search/concord/internal/update"
)

// extracted is the text of a document that is not plain text.
type extracted struct {
	segment.Reading
	text []byte
}

// read calls use with the text of a file. It may call it again, if the encoding turns out to be
// another; so use must start afresh each time, and pass on nothing until confirm has succeeded.
// A fault of the file is noted, and is no error.
func (f *Files) read(ctx context.Context, each *file, t *fileText, rereads bool, use func(text search.Stream, confirm func() error) error) (err error) {
	if each.fault != nil {
		return nil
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
		err := t.open(each, f.options.Encoding)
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

// extract keeps the whole text of a document, since its pages are known only at the end.
func (f *Files) extract(ctx context.Context, each *file, content *io.SectionReader) error {
	if f.options.Extractor == nil {
		var head [filetype.SniffSize]byte
		n, _ := content.ReadAt(head[:], 0) // it has just been read
		return fmt.Errorf("%w but %s", update.ErrNeedsExtractor, filetype.Sniff(each.path, head[:n]))
	}
	var text bytes.Buffer
	reading, err := f.options.Extractor(ctx, segment.Origin{Path: each.path, Asked: f.options.Encoding}, content, &text)
	if err == nil {
		each.known, each.size, each.extracted = true, int64(text.Len()), &extracted{reading, text.Bytes()}
		each.verdict.Encoding = charset.UTF8
	}
	return err
}
