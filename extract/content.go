package extract

import (
	"bytes"
	"errors"
	"io"
	"os"

	"github.com/concord-search/concord/internal/source/charset"
	"github.com/concord-search/concord/internal/source/filetype"
)

const (
	// sampleSize is how much of a stream is held to tell its format and its encoding.
	sampleSize = 4 << 20
	// maxHeld is the largest member that is held in memory, as some formats need.
	maxHeld = 256 << 20
)

const errTooLargeToHold limitError = "it is over 256 MiB, which is the limit for such a document inside another; unpack it"

// content is the bytes of a file or of a member, as they are stored or after decompression.
type content struct {
	name  string
	depth int // It lies in this many layers of archives or compression.
	open  charset.Opener
	whole *io.SectionReader // It is nil if the content can only be read from the start.
	// sample is the start of content that can be opened only once, such as a large member of a compressed tar.
	sample []byte
}

// start returns an Opener of as much of the content as can be read more than once.
func (c content) start() charset.Opener {
	if c.sample != nil {
		return charset.Reopen(bytes.NewReader(c.sample))
	}
	return c.open
}

func (x *extraction) wholeContent(name string, whole *io.SectionReader, depth int) content {
	return content{name: name, depth: depth, whole: whole, open: func() (io.Reader, error) {
		return &guarded{extraction: x, r: io.NewSectionReader(whole, 0, whole.Size())}, nil
	}}
}

func (x *extraction) heldContent(name string, held []byte, depth int) content {
	return x.wholeContent(name, io.NewSectionReader(bytes.NewReader(held), 0, int64(len(held))), depth)
}

// readStream reads a document from a reader that cannot go back.
func (j *job) readStream(name string, r io.Reader, depth int) error {
	r = &salvager{job: j, source: r}
	sample, err := io.ReadAll(io.LimitReader(r, sampleSize))
	if err != nil {
		return err
	} else if len(sample) < sampleSize {
		return j.readSafely(j.heldContent(name, sample, depth))
	}
	rest := io.MultiReader(bytes.NewReader(sample), r)
	return j.readSafely(content{name: name, depth: depth, sample: sample, open: func() (io.Reader, error) { return rest, nil }})
}

func (j *job) inMemory(c content) (content, error) {
	r, err := c.open()
	if err != nil {
		return c, err
	}
	held, err := io.ReadAll(io.LimitReader(r, maxHeld+1))
	if len(held) > maxHeld {
		err = errTooLargeToHold
	}
	return j.heldContent(c.name, held, c.depth), err
}

// withWhole gives random access to content. A member is held in memory for that, and a file that is
// merely compressed goes to a temporary file.
func (j *job) withWhole(c content, use func(content) error) (err error) {
	if c.whole == nil && (j.name != "" || j.inline) {
		c, err = j.inMemory(c)
	}
	if err != nil {
		return err
	} else if c.whole != nil {
		return use(c)
	}
	r, err := c.open()
	if err != nil {
		return err
	}
	file, err := os.CreateTemp("", "concord-")
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, file.Close(), os.Remove(file.Name())) }()
	size, err := io.Copy(file, r)
	if err != nil {
		return err
	}
	return use(j.wholeContent(c.name, io.NewSectionReader(file, 0, size), c.depth))
}

func readHead(open charset.Opener) ([]byte, error) {
	r, err := open()
	if err != nil {
		return nil, err
	}
	return io.ReadAll(io.LimitReader(r, filetype.SniffSize))
}
