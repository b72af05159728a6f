package extractproc

import (
	"bufio"
	"bytes"
	"cmp"
	"context"
	"errors"
	"io"
	"os"
	"strings"

	"github.com/concord-search/concord/index"
	"github.com/concord-search/concord/internal/format/wire"
)

// Serve answers requests until in ends.
func Serve(ctx context.Context, in io.Reader, out io.Writer, extract index.Extractor, embed index.Embedder) error {
	w := bufio.NewWriterSize(out, 64<<10)
	err := send(w, greeting, []byte(Flag))
	for buffer := new(bytes.Buffer); cmp.Or(err, w.Flush()) == nil; {
		kind, receiveErr := receive(in, buffer)
		switch {
		case errors.Is(receiveErr, io.EOF):
			return nil
		case receiveErr != nil:
			return receiveErr
		case kind == embedRequest:
			err = send(w, embedded, respondWithVectors(ctx, wire.NewDecoder(buffer.Bytes()), embed))
			continue
		}
		var outcome wire.Encoder
		result, failure := respond(ctx, wire.NewDecoder(buffer.Bytes()), w, extract)
		encodeOutcome(&outcome, result, failure)
		err = send(w, done, outcome)
	}
	return w.Flush()
}

func respond(ctx context.Context, d *wire.Decoder, w *bufio.Writer, extract index.Extractor) (index.Extracted, error) {
	file := index.File{Convert: d.Bool(), Path: d.Text(), Encoding: d.Text(), OCR: d.Text(), Members: &index.Members{End: func(m index.Member) error {
		var e wire.Encoder
		e.Text(m.Name)
		e.Int(m.Record)
		encodeOutcome(&e, m.Extracted, m.Err)
		return send(w, member, e)
	}}}
	content := d.Text()
	file.Members.Records = wire.ReadList(d, d.Text)
	if content != "" {
		file.Content = io.NewSectionReader(strings.NewReader(content), 0, int64(len(content)))
		return extract(ctx, file, textWriter{w})
	}
	opened, err := os.Open(file.Path)
	if err != nil {
		return index.Extracted{}, errors.Unwrap(err)
	}
	defer opened.Close()
	size, err := opened.Seek(0, io.SeekEnd)
	if err != nil {
		return index.Extracted{}, err
	}
	file.Content = io.NewSectionReader(opened, 0, size)
	return extract(ctx, file, textWriter{w})
}

type textWriter struct{ *bufio.Writer }

func (w textWriter) Write(p []byte) (int, error) { return len(p), send(w.Writer, text, p) }
