package grep

import (
	"cmp"
	"errors"
	"io"
	"math"
	"unicode/utf8"

	"github.com/concord-search/concord/internal/engine/search"
	"github.com/concord-search/concord/internal/source/charset"
	"github.com/concord-search/concord/internal/source/filetype"
	"github.com/concord-search/concord/internal/source/read"
)

// These say how much a streamBuffer keeps behind its position. Going back in a decoded text means decoding it
// all again.
const (
	rawSlack     = 2 << 10
	decodedSlack = 256 << 10
)

var (
	// errMisread means that a file that was taken for UTF-8 text is not, so its search must start again.
	errMisread = errors.New("not plain UTF-8")
	errNoText  = errors.New("its text has to be extracted")
)

// A readError is a failure of one file, as opposed to a failure of the search.
type readError struct{ error }

func (e readError) Unwrap() error { return e.error }

// A fileText is the text of a regular file.
//
// Identifying an encoding takes all of a file, but nearly every file is UTF-8. So the first search assumes
// UTF-8, and checks the bytes as they pass. It holds back its results until confirm succeeds.
type fileText struct {
	streamBuffer
	file    *file
	source  read.Source
	opener  read.Opener
	handle  read.Handle
	content io.ReaderAt
	size    int64 // This is the file's size when it was opened.

	decoded io.Reader // It is nil if the bytes need no decoding.
	offset  int64     // The next read starts here, if the bytes need no decoding.

	unchecked []byte // This is the start of a character that the last read cut in two.
	checked   int64

	// screen, unless nil, reports whether the bytes of a file may have a match once they are decoded.
	screen func(search.Stream) (bool, error)
	isRaw  bool // The bytes are being read for screen, and are not checked.
}

// open closes the last file, and starts on another.
func (t *fileText) open(f *file, source read.Source) error {
	t.closeFile()
	*t = fileText{streamBuffer: t.streamBuffer, file: f, source: source, unchecked: t.unchecked[:0], opener: t.opener, screen: t.screen}
	t.reset(fileSource{t}, rawSlack)
	if f.extracted != nil {
		t.content, t.size = f.extracted, f.size
		return nil
	}
	handle, size, err := t.opener.Open(f.path)
	if err != nil {
		return readError{err}
	}
	t.handle, t.content = handle, handle
	t.size = size
	if f.known && f.verdict.Encoding != charset.UTF8 {
		t.slack = decodedSlack
		t.decoded = t.decode()
	}
	return nil
}

// isScreenedOut reports whether a file that has just been opened cannot have a match. Its encoding then stays
// unknown. Otherwise the file is ready to be searched from its start.
func (t *fileText) isScreenedOut() (bool, error) {
	if t.screen == nil || t.file.known {
		return false, nil
	}
	t.isRaw = true
	head, err := t.Peek(0, search.StreamStep)
	if err == nil && charset.KeepsASCII(head) && t.source.Format(head) == filetype.Plain {
		isEscaped := filetype.HasEscapedRecords(head[:min(len(head), read.HeadSize)])
		var mayMatch bool
		if mayMatch, err = t.screen(&t.streamBuffer); !mayMatch && err == nil {
			t.file.described.Escaped = isEscaped
			return true, nil
		}
	}
	t.isRaw = false
	if err == nil && t.base == 0 && len(t.held) <= search.StreamStep { // What has been read need not be read again.
		return false, ofTheFile(t.check(t.held, t.ended))
	}
	t.offset = 0
	t.reset(fileSource{t}, rawSlack)
	return false, err
}

func (t *fileText) decode() io.Reader {
	return t.file.verdict.NewReader(io.NewSectionReader(t.content, 0, math.MaxInt64))
}

// close must be called after the last file.
func (t *fileText) close() {
	t.closeFile()
	t.opener.Close()
}

func (t *fileText) closeFile() {
	if t.handle != nil {
		_ = t.handle.Close() // Nothing was written.
		t.handle = nil
	}
}

// A fileSource is the rewinder from which a fileText's buffer reads.
type fileSource struct{ *fileText }

func (fileSource) canRewind() bool { return true }

func (s fileSource) rewind(offset int64) (int64, error) {
	if s.decoded != nil {
		s.decoded = s.decode()
		return 0, nil
	}
	s.offset = min(offset, s.offset)
	return s.offset, nil
}

func (s fileSource) Read(p []byte) (n int, err error) {
	if s.decoded != nil {
		for more := 0; n < len(p) && err == nil; n += more {
			more, err = s.decoded.Read(p[n:])
		}
	} else {
		n, err = s.readAt(p, s.offset)
		s.offset += int64(n)
	}
	return n, ofTheFile(err)
}

// ofTheFile makes a readError of any error that is a failure.
func ofTheFile(err error) error {
	if err != nil && !errors.Is(err, io.EOF) && !errors.Is(err, errMisread) {
		return readError{err}
	}
	return err
}

// readAt reads the bytes of the file, and checks those that are new. It assumes that the file ends where it did
// when it was opened, which saves a read. A size of 0 is not trusted, since files such as those of /proc claim
// to be empty.
func (t *fileText) readAt(p []byte, offset int64) (n int, err error) {
	if t.size > 0 {
		p = p[:min(int64(len(p)), t.size-offset)]
	}
	n, err = t.content.ReadAt(p, offset)
	if err == nil && offset+int64(n) == t.size {
		err = io.EOF
	}
	isLast := errors.Is(err, io.EOF)
	if !t.file.known && !t.isRaw && (err == nil || isLast) && (offset+int64(n) > t.checked || isLast) {
		err = cmp.Or(t.check(p[min(t.checked-offset, int64(n)):n], isLast), err)
	}
	return n, err
}

// check looks at the next bytes of a file whose encoding is not known yet.
func (t *fileText) check(part []byte, isLast bool) error {
	f, offset := t.file, t.checked
	t.checked += int64(len(part))
	if offset == 0 && t.source.Format(part) != filetype.Plain {
		return errNoText
	}
	plain := t.source.Encoding == "" || t.source.Encoding == charset.UTF8
	for ; len(t.unchecked) > 0 && len(part) > 0 && !utf8.FullRune(t.unchecked); part = part[1:] {
		t.unchecked = append(t.unchecked, part[0])
	}
	n, restIsPlain := charset.IsPlain(part, offset, isLast)
	if plain && restIsPlain && utf8.Valid(t.unchecked) {
		t.unchecked = append(t.unchecked[:0], part[n:]...)
		if isLast {
			f.known = true
			f.verdict.Encoding = charset.UTF8
			f.size = t.checked
		}
		return nil
	}
	verdict, err := charset.Identify(charset.Reopen(t.content), t.source.Encoding)
	if err != nil {
		return err
	}
	f.known = true
	f.verdict = verdict
	if verdict.Encoding != charset.UTF8 {
		return errMisread
	}
	f.size = t.size
	return nil
}

// confirm checks the bytes that the search has not read. If it succeeds, the results found so far are right.
func (t *fileText) confirm() error {
	if t.file.known {
		return nil
	}
	rest := *t
	rest.offset = t.checked
	for buffer := make([]byte, search.StreamStep); !t.file.known; {
		if _, err := (fileSource{&rest}).Read(buffer); err != nil && !errors.Is(err, io.EOF) {
			return err
		}
	}
	return nil
}
