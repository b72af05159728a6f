package extract

import (
	"bufio"
	"compress/bzip2"
	"errors"
	"io"

	"github.com/concord-search/concord/internal/charset"
	"github.com/concord-search/concord/internal/filetype"
	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/zstd"
	"github.com/ulikunitz/xz"
)

// largestWindow is what zstd's own command allows unless told otherwise.
const largestWindow = 128 << 20

// decompressed streams what open holds, through all of its members.
func (j *job) decompressed(format filetype.Format, open charset.Opener) charset.Opener {
	return func() (io.Reader, error) {
		r, err := open()
		if err != nil {
			return nil, err
		}
		r = bufio.NewReaderSize(r, 64<<10)
		switch format {
		case filetype.Gzip:
			r, err = gzip.NewReader(r)
		case filetype.Bzip2:
			r = bzip2.NewReader(r)
		case filetype.XZ:
			r, err = xz.NewReader(r)
		default:
			// With no concurrency it starts no goroutines, and so needs no closing.
			r, err = zstd.NewReader(r, zstd.WithDecoderConcurrency(1), zstd.WithDecoderMaxWindow(largestWindow))
		}
		return j.guard(blamed{r, format}), broken(string(format), err)
	}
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
