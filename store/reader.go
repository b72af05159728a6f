package store

import (
	"encoding/binary"
	"fmt"
	"io"
	"slices"
	"sync"

	"github.com/concord-search/concord/internal/format/frames"
)

// tableReadSize is how much of a section's table one read brings in: the offsets of 1,024 chunks.
const tableReadSize = 8 << 10

// A Reader reads sections, and keeps what it read last. It is for one goroutine at a time.
// The zero Reader is ready to use.
type Reader struct {
	content  buffer // Some verified bytes of a section.
	table    buffer // Where that section's chunks lie in the file.
	verifier frames.Verifier
}

// A buffer is some consecutive bytes of a section, or of its table.
type buffer struct {
	section *Section // It is nil while the bytes are not valid.
	from    int64
	bytes   []byte
}

func (b *buffer) holds(s *Section, from, to int64) bool {
	return b.section == s && b.from <= from && to <= b.from+int64(len(b.bytes))
}

// reset forgets the buffer's content, and makes room for size bytes. It allocates some more,
// so that a slightly longer read does not allocate again.
func (b *buffer) reset(size int64) {
	if int64(cap(b.bytes)) < size {
		b.bytes = make([]byte, size+min(3*size, 64<<10))
	}
	b.section = nil
	b.bytes = b.bytes[:size]
}

// Read returns the bytes of a section between two offsets, verified. They belong to the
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
	if !r.content.holds(s, from, to) {
		if err := r.load(s, from, to); err != nil {
			return nil, err
		}
	}
	return slices.Clip(r.content.bytes[from-r.content.from : to-r.content.from]), nil
}

// ReadOn is Read for small ranges that come in order. While they lie close together, each trip
// to the file reads further ahead than the last, so that most need none.
//
// It is tuned for Concord's own tables. Other programs should use Read.
func (r *Reader) ReadOn(s *Section, from, to int64) ([]byte, error) {
	const maxGap, minAhead, maxAhead = 8 << 10, 4 << 10, 20 << 10
	held := int64(len(r.content.bytes))
	followsOn := r.content.section == s && r.content.from <= from && from < r.content.from+held+maxGap
	if followsOn && !r.content.holds(s, from, to) {
		// If this fails, the fault may lie beyond what the caller wants. The Read below tells.
		_, _ = r.Read(s, from, min(to+min(minAhead+2*held, maxAhead), s.size))
	}
	return r.Read(s, from, to)
}

// Held returns the bytes of a section that the Reader still holds, if any, and where they
// start. They are valid as long as what Read last returned.
//
// It saves Concord's own searches a read. Other programs should use Read.
func (r *Reader) Held(s *Section) (from int64, held []byte) {
	if r.content.section != s {
		return 0, nil
	}
	return r.content.from, slices.Clip(r.content.bytes)
}

// load fills the buffer with the whole frames that cover a range. It reads from one chunk if
// the range ends within that chunk's overlap, and otherwise goes on in the next.
func (r *Reader) load(s *Section, from, to int64) error {
	chunkSize := int64(s.layout.ChunkSize)
	chunk := from / chunkSize
	base := from - (from-chunk*chunkSize)%frames.Size
	r.content.reset(frames.StoredSize(to - base + frames.Size))
	for at := base; ; chunk++ {
		chunkStart := chunk * chunkSize
		chunkEnd := min(chunkStart+chunkSize+int64(s.layout.Overlap), s.size)
		wanted := to // The offset up to which this chunk is read.
		if to > chunkEnd {
			wanted = chunkStart + chunkSize
		}
		end := min(chunkStart+frames.Count(wanted-chunkStart)*frames.Size, chunkEnd)
		if err := r.readFrames(s, chunk, at-chunkStart, end-at, r.content.bytes[at-base:]); err != nil {
			return err
		}
		if wanted == to {
			r.content = buffer{s, base, r.content.bytes[:end-base]}
			return nil
		}
		at = wanted
	}
}

// readFrames reads and verifies size bytes of a chunk, which are whole frames, into the start
// of p. There must be room in p for their checksums too.
func (r *Reader) readFrames(s *Section, chunk, offset, size int64, p []byte) error {
	start, err := r.locate(s, chunk)
	if err != nil {
		return err
	}
	frame := offset / frames.Size
	stored := p[:frames.StoredSize(size)]
	if err := s.segment.readAt(stored, start+frame*frames.Stride); err != nil {
		return err
	}
	if !r.verifier.Unpack(stored, s.salt(chunk, frame)) {
		return s.segment.Damaged(fmt.Errorf("%w in chunk %d of section %s", errChecksum, chunk, s.name))
	}
	return nil
}

// locate returns where a chunk starts in the file. The table has no checksums of its own:
// a wrong offset leads to frames that fail to verify.
func (r *Reader) locate(s *Section, chunk int64) (int64, error) {
	entry := chunk * entrySize
	if !r.table.holds(s, entry, entry+entrySize) {
		from := entry - entry%tableReadSize
		r.table.reset(min(tableReadSize, s.chunks()*entrySize-from))
		if err := s.segment.readAt(r.table.bytes, s.table+from); err != nil {
			return 0, err
		}
		r.table.section = s
		r.table.from = from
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
