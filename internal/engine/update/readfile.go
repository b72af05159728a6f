package update

import (
	"errors"
	"io"
	"io/fs"
	"os"
	"sync"
	"sync/atomic"

	"github.com/concord-search/concord/index/api"
	"github.com/concord-search/concord/internal/base/fault"
	"github.com/concord-search/concord/internal/format/segment"
	"github.com/concord-search/concord/internal/source/filetype"
	"github.com/concord-search/concord/internal/source/read"
)

// readerVersion is stored with every document and every binary file. Raise it whenever a
// change to package filetype, charset or extract would give better text for some file. The
// next refresh then reads documents and binary files again, and a file that is gone keeps the text it has.
const readerVersion = 4

// plainReaderVersion is the last version that changed what a plain file gives. Raise it to readerVersion
// to have plain files read again too.
const plainReaderVersion = 3

// versions returns the versions of the code that reads files in this update.
func (u *update) versions() segment.Versions {
	return segment.Versions{Reader: readerVersion, Extractor: u.ExtractorVersion + 1}
}

// read writes the text of a file. If the file has members, it first writes each and ends it as a document. The
// record that it returns is filled in as far as the reading got.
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
	var head [read.HeadSize]byte
	n, err := content.ReadAt(head[:], 0)
	if err != nil && !errors.Is(err, io.EOF) {
		return err
	}
	source := read.Source{
		Path: record.Path, Encoding: record.Asked, Raw: record.Raw, OCR: record.OCR, Convert: record.Convert, Records: record.RecordFields(),
	}
	format := source.Format(head[:n])
	if format == filetype.Plain {
		record.Extracted, err = source.Decode(text, content)
		if err == nil {
			record.Digest, err = content.sum(record.Stamp.Size)
		}
		return err
	} else if err := source.Refusal(head[:n], u.Extractor); err != nil {
		return err
	}
	size, err := content.file.Seek(0, io.SeekEnd)
	if err == nil {
		record.Digest, err = content.sum(size) // The record of each member needs it too, so it comes first.
	}
	if err != nil {
		return err
	}
	record.Versions = u.versions()
	record.Extracted, err = source.Extract(u.ctx, u.Extractor, io.NewSectionReader(content, 0, size), text, func(o read.Outcome) error {
		member := *record
		member.Path = o.Path
		member.Inner = len(o.Path) - len(record.Path)
		member.Extracted = o.Extracted
		member.Numbered = o.IsRecord
		return text.end(member, o.Err)
	})
	return err
}

// A watchedFile remembers a read that failed. An extractor may take that for a broken part,
// or for the end of the text, and the index would then keep a wrong outcome for good.
type watchedFile struct {
	file    *os.File
	failure atomic.Pointer[error]

	mu     sync.Mutex
	digest digest // This covers the bytes that have been read.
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
		if info, err := os.Stat(path); path == api.StdinPath || err == nil && info.Mode()&fs.ModeNamedPipe != 0 {
			return u.spool(path)
		}
	}
	if err := fault.At(fault.Open, path); err != nil {
		return nil, err
	}
	file, _, err := read.Open(path)
	return file, err
}
