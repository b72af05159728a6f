package store

import (
	"encoding/binary"
	"fmt"
	"io"
	"slices"
	"sync"
)

// tableRead is how much of a table one read brings in: the offsets of 1,024 chunks.
const tableRead = 8 << 10

// A Reader reads sections, and remembers the pages that it read last. It is for
// one goroutine at a time. The zero Reader is ready to use.
type Reader struct {
	text, table window
	gatherer    gatherer
}

// A window is the bytes of a section, or of its table, from an offset on.
type window struct {
	section *Section
	from    int64
	bytes   []byte
}

func (w *window) holds(s *Section, from, to int64) bool {
	return w.section == s && w.from <= from && to <= w.from+int64(len(w.bytes))
}

// reset forgets the window's content, and makes room for size bytes.
func (w *window) reset(size int64) {
	if int64(cap(w.bytes)) < size {
		w.bytes = make([]byte, size+min(3*size, 64<<10))
	}
	w.section, w.bytes = nil, w.bytes[:size]
}

// Read returns bytes from up to to of a section, verified. They belong to the
// Reader, must not be changed, and are valid until its next Read. A range outside
// the section counts as damage, since offsets come from the index itself.
func (r *Reader) Read(s *Section, from, to int64) ([]byte, error) {
	if from < 0 || from > to || to > s.size {
		return nil, s.segment.Damaged(fmt.Errorf("section %s has no bytes %d to %d", s.name, from, to))
	}
	if s.segment.closed.Load() {
		return nil, s.segment.errClosed()
	}
	if from == to {
		return nil, nil
	}
	if !r.text.holds(s, from, to) {
		if err := r.load(s, from, to); err != nil {
			return nil, err
		}
	}
	return r.text.bytes[from-r.text.from : to-r.text.from : to-r.text.from], nil
}

// ReadOn is Read for small ranges that come in order. While they lie close together, it
// brings in more and more of what follows whenever it has to go to the file.
func (r *Reader) ReadOn(s *Section, from, to int64) ([]byte, error) {
	const near, furthest = 8 << 10, 20 << 10
	held := int64(len(r.text.bytes))
	if r.text.section == s && r.text.from <= from && from < r.text.from+held+near && !r.text.holds(s, from, to) {
		_, _ = r.Read(s, from, min(to+min(near/2+2*held, furthest), s.size)) // damage further on is not this caller's concern
	}
	return r.Read(s, from, to)
}

// Held returns the bytes of a section that the Reader still holds, if any, and where they
// start. They are valid as long as what Read last returned.
func (r *Reader) Held(s *Section) (from int64, held []byte) {
	if r.text.section != s {
		return 0, nil
	}
	return r.text.from, slices.Clip(r.text.bytes)
}

func (r *Reader) load(s *Section, from, to int64) error {
	chunkSize := int64(s.layout.ChunkSize)
	chunk := from / chunkSize
	base := from - (from-chunk*chunkSize)%pageSize
	r.text.reset(markedSize(to - base + pageSize))
	for at := base; ; chunk++ {
		chunkStart := chunk * chunkSize
		chunkEnd := min(chunkStart+chunkSize+int64(s.layout.Overlap), s.size)
		want := to
		if to > chunkEnd {
			want = chunkStart + chunkSize
		}
		end := min(chunkStart+pages(want-chunkStart)*pageSize, chunkEnd)
		if err := r.readPages(s, chunk, at-chunkStart, end-at, r.text.bytes[at-base:]); err != nil {
			return err
		}
		at = want
		if want == to {
			r.text = window{s, base, r.text.bytes[:end-base]}
			return nil
		}
	}
}

// readPages reads size bytes of a chunk, from a page boundary to another or to its end,
// into the start of p, which has room for their marks too.
func (r *Reader) readPages(s *Section, chunk, offset, size int64, p []byte) error {
	start, err := r.locate(s, chunk)
	if err != nil {
		return err
	}
	page, marked := offset/pageSize, p[:markedSize(size)]
	if err := s.segment.readAt(marked, start+page*(markSize+pageSize)); err != nil {
		return err
	}
	if !r.gatherer.unmark(marked, s.salt(chunk, page)) {
		return s.segment.Damaged(fmt.Errorf("%w in chunk %d of section %s", errChecksum, chunk, s.name))
	}
	return nil
}

// locate returns where a chunk starts in the file.
func (r *Reader) locate(s *Section, chunk int64) (int64, error) {
	entry := chunk * entrySize
	if !r.table.holds(s, entry, entry+entrySize) {
		from := entry - entry%tableRead
		r.table.reset(min(tableRead, s.chunks()*entrySize-from))
		if err := s.segment.readAt(r.table.bytes, s.table+from); err != nil {
			return 0, err
		}
		r.table.section, r.table.from = s, from
	}
	return int64(binary.LittleEndian.Uint64(r.table.bytes[entry-r.table.from:])), nil
}

var spareReaders = sync.Pool{New: func() any { return new(Reader) }}

// ReadAt implements [io.ReaderAt]. It is safe for concurrent use, and costs a copy
// more than a [Reader].
func (s *Section) ReadAt(p []byte, offset int64) (n int, err error) {
	const step = 32 << 10
	if s.segment.closed.Load() {
		return 0, s.segment.errClosed()
	}
	r, _ := spareReaders.Get().(*Reader)
	defer spareReaders.Put(r)
	for n < len(p) {
		from := offset + int64(n)
		if from >= s.size {
			return n, io.EOF
		}
		data, err := r.Read(s, from, min(from+int64(min(step, len(p)-n)), s.size))
		if err != nil {
			return n, err
		}
		n += copy(p[n:], data)
	}
	return n, nil
}
