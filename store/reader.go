package store

import (
	"encoding/binary"
	"fmt"
	"hash/crc32"
	"io"
	"sync"
)

// How much of a table one read brings in for the chunks that follow: little at first, and
// more while they are wanted.
const leastTableRead, mostTableRead = 4 << 10, 32 << 10

// A Reader reads sections, and remembers the pages that it read last. It is for
// one goroutine at a time. The zero Reader is ready to use.
type Reader struct {
	text, table window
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

// ReadOn is Read for small ranges that come in order: when it has to go to the file, it
// brings in some of what follows too.
func (r *Reader) ReadOn(s *Section, from, to int64) ([]byte, error) {
	const ahead = 6 << 10
	if r.text.section == s && from >= r.text.from && !r.text.holds(s, from, to) {
		_, _ = r.Read(s, from, min(to+ahead, s.size)) // damage further on is not this caller's concern
	}
	return r.Read(s, from, to)
}

// Cached returns what Read would, if the Reader holds all of it; if not, nil. It
// leaves valid what Read last returned.
func (r *Reader) Cached(s *Section, from, to int64) []byte {
	if from > to || !r.text.holds(s, from, to) {
		return nil
	}
	return r.text.bytes[from-r.text.from : to-r.text.from : to-r.text.from]
}

func (r *Reader) load(s *Section, from, to int64) error {
	chunkSize := int64(s.layout.ChunkSize)
	chunk := from / chunkSize
	base := from - (from-chunk*chunkSize)%pageSize
	r.text.reset(to - base + pageSize)
	for at := base; ; chunk++ {
		chunkStart := chunk * chunkSize
		chunkEnd := min(chunkStart+chunkSize+int64(s.layout.Overlap), s.size)
		want := to
		if to > chunkEnd {
			want = chunkStart + chunkSize
		}
		end := min(chunkStart+int64(pages(int(want-chunkStart)))*pageSize, chunkEnd)
		if err := r.readPages(s, chunk, at-chunkStart, r.text.bytes[at-base:end-base]); err != nil {
			return err
		}
		if at = want; want == to {
			r.text = window{s, base, r.text.bytes[:end-base]}
			return nil
		}
	}
}

// readPages fills p from a page boundary of a chunk to another, or to its end.
func (r *Reader) readPages(s *Section, chunk, offset int64, p []byte) error {
	entry, err := r.entry(s, chunk)
	if err != nil {
		return err
	}
	sumAfter := func(page int) uint32 {
		if page == 0 {
			return s.chunkSeed(chunk)
		}
		return binary.LittleEndian.Uint32(entry[4+4*page:])
	}
	if err := s.segment.readAt(p, int64(binary.LittleEndian.Uint64(entry))+offset); err != nil {
		return err
	}
	first := int(offset / pageSize)
	if crc32.Update(sumAfter(first), crc32.IEEETable, p) != sumAfter(first+pages(len(p))) {
		return s.segment.Damaged(fmt.Errorf("%w in chunk %d of section %s", errChecksum, chunk, s.name))
	}
	return nil
}

func (r *Reader) entry(s *Section, chunk int64) ([]byte, error) {
	width := s.layout.entrySize()
	from := chunk * width
	if !r.table.holds(s, from, from+width) {
		size := int64(leastTableRead)
		if held := int64(len(r.table.bytes)); r.table.section == s && from > r.table.from && from < r.table.from+2*held {
			size = min(4*held, mostTableRead)
		}
		r.table.reset(min(max(width, size), s.chunks()*width-from))
		if err := s.segment.readAt(r.table.bytes, s.table+from); err != nil {
			return nil, err
		}
		r.table.section, r.table.from = s, from
	}
	return r.table.bytes[from-r.table.from:][:width], nil
}

var spareReaders = sync.Pool{New: func() any { return new(Reader) }}

// ReadAt implements [io.ReaderAt]. It is safe for concurrent use, and costs a copy
// more than a [Reader].
func (s *Section) ReadAt(p []byte, offset int64) (n int, err error) {
	const step = 32 << 10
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
