package grep

import (
	"bytes"
	"context"
	"errors"
	"io"
	"math"
	"os"

	"github.com/concord-search/concord/internal/base/pages"
	"github.com/concord-search/concord/internal/engine/search"
	"github.com/concord-search/concord/internal/source/filetype"
)

const (
	// A pipe of up to repeatableSize is kept whole, so that it can be searched again. Of a longer
	// one, pipeSlack is kept behind the search, for the lines before a match.
	repeatableSize = 4 << 20
	pipeSlack      = 1 << 20
	// sequelSize is how much is kept after the last match, however far the search goes on.
	sequelSize = 1 << 20
)

var errPassed = errors.New("that text has passed, and a pipe cannot be read again; save it to a file")

// A pipe is text that can be read only once.
type pipe struct {
	streamBuffer
	input  io.Reader // It is nil until a named pipe is opened.
	opened *os.File
	ready  bool
	markup []byte // The source of a short pipe of HTML or XML, which would otherwise be lost.

	// The lines after a match are printed only once the next match is known, so sequel keeps them.
	lastMatch  int64
	sequel     []byte
	sequelFrom int64
	keepAll    bool
}

func (p *pipe) isSpent() bool { return p.base > 0 }

func (p *pipe) close() (err error) {
	if p.opened != nil {
		err = p.opened.Close()
		p.opened = nil
	}
	return err
}

func (p *pipe) Release(offset int64) {
	if p.keepAll || offset <= repeatableSize {
		return
	}
	if p.lastMatch > 0 && offset-pipeSlack >= p.lastMatch-1 {
		text := p.held[p.lastMatch-1-p.base:]
		p.sequel = append(p.sequel[:0], text[:min(len(text), sequelSize)]...)
		p.sequelFrom = p.lastMatch - 1
		p.lastMatch = 0
	}
	p.streamBuffer.Release(offset)
}

// recall is like Read, but also serves the text kept in sequel. It is for printing the text around a match.
func (p *pipe) recall(from, to int64) ([]byte, error) {
	if from >= p.sequelFrom && to <= p.sequelFrom+int64(len(p.sequel)) {
		return p.sequel[from-p.sequelFrom : to-p.sequelFrom], nil
	}
	return p.Read(from, to)
}

func (f *Files) readPipe(ctx context.Context, each *file, rereads bool, use func(search.Stream, func() error) error) error {
	p := each.pipe
	if p.isSpent() {
		return errPassed
	}
	p.keepAll = rereads
	p.keepFrom = 0
	if !p.ready {
		if err := f.openPipe(ctx, each); err != nil {
			return readError{err}
		}
		each.known = true
		p.ready = true
		if err := each.readTitle(p, 1); err != nil { // A pipe must not wait for more than has arrived.
			return err
		}
	}
	return use(p, func() error { return nil })
}

func (f *Files) openPipe(ctx context.Context, each *file) (err error) {
	p := each.pipe
	if p.input == nil {
		p.opened, err = os.Open(each.path)
		if err != nil {
			return err
		}
		p.input = p.opened
	}
	pages.WidenPipe(p.input)
	d := &pipeDecoder{file: each, source: f.source(each), arrivals: arrivals{input: p.input, waiting: f.wait}}
	err = d.begin()
	text := io.Reader(d)
	if errors.Is(err, errNoText) {
		text, err = f.extractPipe(ctx, each, &d.arrivals)
	}
	p.buffer = make([]byte, repeatableSize+pipeSlack) // The buffer costs no memory until it is touched.
	p.reset(pipeSource{text}, pipeSlack)
	return err
}

func (f *Files) extractPipe(ctx context.Context, each *file, a *arrivals) (io.Reader, error) {
	content, err := a.gathered, error(nil)
	if f.options.Extractor != nil {
		content, err = io.ReadAll(a)
	}
	if err == nil {
		err = f.extract(ctx, each, io.NewSectionReader(bytes.NewReader(content), 0, int64(len(content))))
	}
	if err != nil {
		return nil, err
	}
	if filetype.Format(each.described.Format).IsMarkup() && len(content) <= repeatableSize {
		each.pipe.markup = content
	}
	return io.NewSectionReader(each.extracted, 0, each.size), nil
}

func (f *Files) wait() {
	if f.Waiting != nil {
		f.Waiting()
	}
}

type pipeSource struct{ text io.Reader }

func (pipeSource) canRewind() bool             { return false }
func (pipeSource) rewind(int64) (int64, error) { return math.MaxInt64, errPassed }

func (s pipeSource) Read(p []byte) (int, error) {
	n, err := s.text.Read(p)
	if err != nil && !errors.Is(err, io.EOF) {
		err = readError{err}
	}
	return n, err
}
