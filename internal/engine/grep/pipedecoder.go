package grep

import (
	"bytes"
	"io"
	"slices"
	"strings"
	"time"

	"github.com/concord-search/concord/internal/algo/simd"
	"github.com/concord-search/concord/internal/source/charset"
	"github.com/concord-search/concord/internal/source/filetype"
	"github.com/concord-search/concord/internal/source/read"
)

// The encoding of a pipe is identified from at most evidenceSize bytes, or from the bytes that have arrived when
// the pipe has been silent for the duration patience.
const (
	evidenceSize = 1 << 20
	patience     = 50 * time.Millisecond
)

// A pipeDecoder reads a pipe as UTF-8. ASCII reads the same in all the likely encodings, so it
// leaves the choice open until some other byte comes.
type pipeDecoder struct {
	arrivals
	file    *file
	source  read.Source
	decoded io.Reader // It is nil until an encoding is chosen.
}

// begin looks at the start of the pipe, which may show that it is not text.
func (d *pipeDecoder) begin() error {
	d.gather()
	head := d.gathered
	if d.source.Format(head[:min(len(head), filetype.SniffSize)]) != filetype.Plain {
		return errNoText
	}
	err := d.choose(head)
	if d.source.Encoding == "" && d.file.verdict.Encoding == charset.UTF8 && simd.FirstHigh(head, 0) == len(head) {
		d.decoded = nil
	}
	return err
}

func (d *pipeDecoder) choose(evidence []byte) (err error) {
	if n, plain := charset.IsPlain(evidence, 0, d.err != nil); plain { // A character that is cut in two is not an invalid byte.
		evidence = evidence[:n]
	}
	d.file.verdict, err = charset.Identify(charset.Reopen(bytes.NewReader(evidence)), d.source.Encoding)
	if err == nil {
		d.decoded = d.file.verdict.NewReader(&d.arrivals)
	}
	return err
}

func (d *pipeDecoder) Read(p []byte) (int, error) {
	if d.decoded != nil {
		return d.decoded.Read(p)
	}
	n, err := d.arrivals.Read(p)
	if simd.FirstHigh(p[:n], 0) == n {
		return n, err
	}
	d.gathered = slices.Concat(p[:n], d.gathered)
	d.gather()
	// The pipe began as text, so the new bytes neither make it binary nor hold a byte order mark.
	if d.choose(append([]byte("    "), d.gathered...)) != nil || strings.HasPrefix(d.file.verdict.Encoding, "utf-") {
		d.file.verdict.Decoded = charset.Decoded{Encoding: charset.UTF8}
		d.decoded = &d.arrivals
	}
	return d.decoded.Read(p)
}

// arrivals is a reader that can look ahead without waiting long.
type arrivals struct {
	input    io.Reader
	waiting  func()
	gathered []byte       // These bytes have been read from input, but not yet returned by Read.
	err      error        // This error follows gathered.
	pending  chan arrival // This is the read that gather gave up waiting for, if any.
}

type arrival struct {
	bytes []byte
	err   error
}

// gather reads ahead until it has enough evidence, or has some and the input falls silent.
func (a *arrivals) gather() {
	a.gathered = slices.Grow(a.gathered, evidenceSize)
	for len(a.gathered) < evidenceSize && a.err == nil {
		if a.pending == nil {
			pending := make(chan arrival, 1)
			buffer := a.gathered[len(a.gathered):cap(a.gathered)]
			a.pending = pending
			go func() {
				n, err := a.input.Read(buffer)
				pending <- arrival{buffer[:n], err}
			}()
		}
		var silence <-chan time.Time
		if len(a.gathered) > 0 {
			silence = time.After(patience)
		} else {
			a.waiting()
		}
		select {
		case next := <-a.pending:
			a.take(next)
		case <-silence:
			return
		}
	}
}

func (a *arrivals) take(next arrival) {
	a.gathered = append(a.gathered, next.bytes...)
	a.err = next.err
	a.pending = nil
}

func (a *arrivals) Read(p []byte) (n int, err error) {
	if len(a.gathered) == 0 && a.err == nil {
		a.waiting()
		if a.pending == nil {
			n, a.err = a.input.Read(p)
			return n, a.err
		}
		a.take(<-a.pending)
	}
	if len(a.gathered) == 0 {
		return 0, a.err
	}
	n = copy(p, a.gathered)
	a.gathered = a.gathered[n:]
	return n, nil
}
