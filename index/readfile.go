package index

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"syscall"

	"github.com/concord-search/concord/internal/charset"
	"github.com/concord-search/concord/internal/filetype"
	"github.com/concord-search/concord/internal/segment"
)

var (
	errNeedsExtractor = errors.New("not plain text")
	errNotRegular     = errors.New("not a regular file")
)

// read writes the text of a file.
func (u *update) read(origin segment.Origin, text io.Writer) (record segment.Record, err error) {
	record.Origin = origin
	file, err := u.open(origin.Path)
	if err != nil {
		return record, err
	}
	defer file.Close()
	var head [filetype.SniffSize]byte
	n, err := file.ReadAt(head[:], 0)
	if err != nil && !errors.Is(err, io.EOF) {
		return record, err
	}
	format := filetype.Sniff(origin.Path, head[:n])
	if format == filetype.Plain {
		record.Decoded, err = charset.Decode(text, charset.Reopen(file), origin.Asked)
		return record, err
	} else if u.Extractor == nil {
		return record, fmt.Errorf("%w but %s", errNeedsExtractor, format)
	}
	size, err := file.Seek(0, io.SeekEnd)
	if err != nil {
		return record, err
	}
	extracted, err := u.Extractor(u.ctx, File{origin.Path, io.NewSectionReader(file, 0, size), origin.Asked}, text)
	record.Format = extracted.Format
	record.Decoded = charset.Decoded{Encoding: extracted.Encoding, Guessed: extracted.Guessed, Strays: max(extracted.Strays, 0)}
	for _, mark := range extracted.Marks {
		record.Marks = append(record.Marks, segment.Mark{Offset: max(mark.Offset, 0), Page: max(mark.Page, 0), Section: mark.Section})
	}
	return record, err
}

func (u *update) open(path string) (*os.File, error) {
	if u.temporary {
		if info, err := os.Stat(path); path == StdinPath || err == nil && info.Mode()&fs.ModeNamedPipe != 0 {
			return u.spool(path)
		}
	}
	file, err := os.OpenFile(path, os.O_RDONLY|syscall.O_NONBLOCK, 0) // a pipe would make it wait
	if err != nil {
		return nil, err
	}
	info, err := file.Stat()
	if err == nil && !info.Mode().IsRegular() {
		err = errNotRegular
	}
	if err != nil {
		return nil, errors.Join(err, file.Close())
	}
	return file, nil
}
