package extract

import (
	"bufio"
	"compress/bzip2"
	"errors"
	"io"
	"strings"

	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/zstd"
	"github.com/mikelolasagasti/xz"

	"github.com/concord-search/concord/internal/source/filetype"
)

// largestWindow is the largest history that a decompressor may keep. It is what zstd's own command allows unless told
// otherwise, and twice what xz -9 uses.
const largestWindow = 128 << 20

func (j *job) readCompressed(format filetype.Format, c content) error {
	j.format(string(format))
	open := j.expanding(func() (io.Reader, error) {
		r, err := c.open()
		if err != nil {
			return nil, err
		}
		r, err = decompress(format, bufio.NewReaderSize(r, 64<<10))
		return blamed{r, format}, broken(string(format), err)
	})
	if c.sample == nil {
		return j.read(content{name: withoutEnding(c.name), open: open, depth: c.depth + 1})
	}
	r, err := open()
	if err != nil {
		return err
	}
	return j.readStream(withoutEnding(c.name), r, c.depth+1)
}

// decompress returns a reader of the decompressed data, which may be several compressed streams in a row.
func decompress(format filetype.Format, r *bufio.Reader) (io.Reader, error) {
	switch format {
	case filetype.Gzip:
		z, err := gzip.NewReader(r)
		if err == nil {
			z.Multistream(false)
		}
		return gzipMembers{z, r}, err
	case filetype.Bzip2:
		return bzip2Members{bzip2.NewReader(r), r}, nil
	case filetype.XZ:
		return xz.NewReader(r, largestWindow)
	}
	// With no concurrency the decoder starts no goroutines, and so needs no closing.
	return zstd.NewReader(r, zstd.WithDecoderConcurrency(1), zstd.WithDecoderMaxWindow(largestWindow))
}

// skipPadding passes over the zeros that a tape, or a tar, puts after a file. It returns io.EOF if nothing follows.
func skipPadding(r *bufio.Reader) error {
	for {
		if b, err := r.ReadByte(); err != nil {
			return err
		} else if b != 0 {
			return r.UnreadByte()
		}
	}
}

type gzipMembers struct {
	member *gzip.Reader
	source *bufio.Reader
}

func (g gzipMembers) Read(p []byte) (int, error) {
	n, err := g.member.Read(p)
	if !errors.Is(err, io.EOF) {
		return n, err
	}
	err = skipPadding(g.source)
	if err == nil {
		err = g.member.Reset(g.source)
		g.member.Multistream(false)
	}
	return n, err
}

type bzip2Members struct {
	members io.Reader
	source  *bufio.Reader
}

func (b bzip2Members) Read(p []byte) (int, error) {
	n, err := b.members.Read(p)
	// Package bzip2 has no other way to say that a stream was whole, and that what follows is not another.
	if fault, ok := errors.AsType[bzip2.StructuralError](err); ok && strings.Contains(string(fault), "continuation") {
		if b.source.UnreadByte() == nil && errors.Is(skipPadding(b.source), io.EOF) {
			err = io.EOF
		}
	}
	return n, err
}

// A blamed reader adds the name of the format to its errors.
type blamed struct {
	io.Reader
	format filetype.Format
}

func (b blamed) Read(p []byte) (int, error) {
	n, err := b.Reader.Read(p)
	if errors.Is(err, io.EOF) {
		return n, err
	}
	return n, broken(string(b.format), err)
}
