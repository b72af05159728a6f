package update

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"sync"
	"sync/atomic"
	"syscall"

	"github.com/concord-search/concord/internal/charset"
	"github.com/concord-search/concord/internal/fault"
	"github.com/concord-search/concord/internal/filetype"
	"github.com/concord-search/concord/internal/segment"
)

// readerVersion is stored with every document and every binary file. Raise it whenever a
// change to package filetype, charset or extract would give better text for some file. The
// next refresh then reads every file again, and a file that is gone keeps the text it has.
const readerVersion = 3

// Some of the reasons for which a file is not read.
var (
	ErrNeedsExtractor = errors.New("not plain text")
	ErrNotRegular     = errors.New("not a regular file")
	ErrImage          = fmt.Errorf("%w", charset.ErrBinary) // which OCR could read
)

// versions returns those of the code that reads files in this update.
func (u *update) versions() segment.Versions {
	return segment.Versions{Reader: readerVersion, Extractor: u.ExtractorVersion + 1}
}

// read writes the text of a file, after that of any members, each of which it ends. Its record
// is filled in as far as the reading got.
func (u *update) read(origin segment.Origin, text *packer) (segment.Record, error) {
	record := segment.Record{Origin: origin, Versions: segment.Versions{Reader: readerVersion}}
	file, err := u.open(origin.Path)
	if err != nil {
		return record, err
	}
	defer file.Close()
	content := &watchedFile{file: file}
	err = u.readContent(&record, content, text)
	if failure := content.failure.Load(); failure != nil {
		err = *failure
	}
	return record, err
}

func (u *update) readContent(record *segment.Record, content *watchedFile, text *packer) error {
	var head [filetype.SniffSize]byte
	n, err := content.ReadAt(head[:], 0)
	if err != nil && !errors.Is(err, io.EOF) {
		return err
	}
	format := FormatOf(record.Origin, head[:n])
	switch {
	case format == filetype.Plain:
		record.Decoded, err = charset.Decode(text, charset.Reopen(content), record.Asked)
		if err == nil {
			record.Digest, err = content.sum(record.Stamp.Size)
		}
		return err
	case format == filetype.Image && record.OCR == "":
		return ErrImage
	case u.Extractor == nil:
		return WithoutExtractor(format)
	}
	size, err := content.file.Seek(0, io.SeekEnd)
	if err == nil {
		record.Digest, err = content.sum(size) // now, since each member has it too
	}
	if err != nil {
		return err
	}
	record.Versions = u.versions()
	var paths MemberPaths
	var hasText bool
	endMember := func(name string, reading segment.Reading, err error) error {
		member := *record
		member.Path, member.Reading = paths.Next(record.Path, name), reading
		member.Inner, hasText = len(member.Path)-len(record.Path), hasText || err == nil
		return text.end(member, err)
	}
	reading, err := u.Extractor(u.ctx, record.Origin, io.NewSectionReader(content, 0, size), text, endMember)
	record.Reading = reading
	if errors.Is(err, ErrOnlyMembers) && !hasText {
		return charset.ErrBinary
	}
	return err
}

// FormatOf returns the format in which a file is to be read.
func FormatOf(origin segment.Origin, head []byte) filetype.Format {
	if origin.Raw {
		return filetype.Plain
	}
	return filetype.Sniff(origin.Path, head)
}

// WithoutExtractor returns the outcome of a file that needs an extractor, when there is none.
func WithoutExtractor(format filetype.Format) error {
	return fmt.Errorf("%w but %s", ErrNeedsExtractor, format)
}

// A watchedFile remembers a read that failed. An extractor may take that for a broken part,
// or for the end of the text, and the index would then keep a wrong outcome for good.
type watchedFile struct {
	file    *os.File
	failure atomic.Pointer[error]

	mu     sync.Mutex
	digest digest // of what has been read
}

func (f *watchedFile) ReadAt(p []byte, offset int64) (n int, err error) {
	err = fault.At(fault.Read, f.file.Name())
	if err == nil {
		n, err = f.file.ReadAt(p, offset)
	}
	f.mu.Lock()
	defer f.mu.Unlock()
	f.digest.add(p[:n], offset)
	if err != nil && !errors.Is(err, io.EOF) {
		f.failure.CompareAndSwap(nil, new(err))
	}
	return n, err
}

func (u *update) open(path string) (*os.File, error) {
	if u.writer.temporary {
		if info, err := os.Stat(path); path == StdinPath || err == nil && info.Mode()&fs.ModeNamedPipe != 0 {
			return u.spool(path)
		}
	}
	if err := fault.At(fault.Open, path); err != nil {
		return nil, err
	}
	file, err := os.OpenFile(path, os.O_RDONLY|syscall.O_NONBLOCK, 0) // a pipe would make it wait
	if err != nil {
		return nil, err
	}
	info, err := file.Stat()
	if err == nil && !info.Mode().IsRegular() {
		err = ErrNotRegular
	}
	if err != nil {
		return nil, errors.Join(err, file.Close())
	}
	return file, nil
}
