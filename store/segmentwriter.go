package store

import (
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"math/rand/v2"
	"os"
	"slices"

	"go.etcd.io/bbolt"

	"github.com/concord-search/concord/internal/fault"
)

// commitSize is how many bytes of chunks go into one bbolt transaction.
const commitSize = 8 << 20

// A SegmentWriter builds one segment, in memory that does not grow with it. It and
// its sections are for one goroutine at a time. One that is never sealed needs no
// cleaning up: [Writer.Close] removes its file.
type SegmentWriter struct {
	ctx      context.Context // sections are io.Writers, which take none
	writer   *Writer
	segment  *Segment
	sections []*sectionWriter
	pending  []pair
	arena    []byte // holds the pending values
}

type pair struct{ bucket, key, value []byte }

// NewSegment starts a segment. Writing to it fails once ctx has ended.
func (w *Writer) NewSegment(ctx context.Context) *SegmentWriter {
	return &SegmentWriter{ctx: ctx, writer: w, segment: newSegment(w.dir, rand.Uint64())}
}

// Section starts a section, whose name must be new to the segment and start with a letter.
func (w *SegmentWriter) Section(name string, layout Layout) io.Writer {
	s := &sectionWriter{owner: w, section: w.segment.newSection(name)}
	s.section.layout = layout.clamped()
	w.sections, w.segment.sections = append(w.sections, s), append(w.segment.sections, s.section)
	return s
}

type sectionWriter struct {
	owner   *SegmentWriter
	section *Section
	rest    []byte // from the start of the next chunk on
	chunks  int64
	table   []byte // without offsets until the segment is sealed
}

func (s *sectionWriter) Write(p []byte) (int, error) {
	layout := s.section.layout
	for unwritten := p; len(unwritten) > 0; {
		n := min(len(unwritten), layout.ChunkSize+layout.Overlap-len(s.rest))
		s.rest, unwritten = append(s.rest, unwritten[:n]...), unwritten[n:]
		if len(s.rest) == layout.ChunkSize+layout.Overlap {
			if err := s.cutChunk(); err != nil {
				return 0, err
			}
		}
	}
	s.section.size += int64(len(p))
	return len(p), nil
}

func (s *sectionWriter) cutChunk() error {
	entry := append(s.table, make([]byte, s.section.layout.entrySize())...)[:len(s.table)+8]
	sum := s.section.chunkSeed(s.chunks)
	for page := range slices.Chunk(s.rest, pageSize) {
		sum = crc32.Update(sum, crc32.IEEETable, page)
		entry = binary.LittleEndian.AppendUint32(entry, sum)
	}
	s.table = entry[:len(s.table)+int(s.section.layout.entrySize())]
	err := s.owner.put(s.section.name, chunkKey(s.chunks), s.rest)
	s.chunks++
	s.rest = append(s.rest[:0], s.rest[min(len(s.rest), s.section.layout.ChunkSize):]...)
	return err
}

func (w *SegmentWriter) put(bucket string, key, value []byte) error {
	const mostPairs = 1 << 14 // tiny chunks cost more in bookkeeping than in bytes
	if len(w.arena)+len(value) > commitSize || len(w.pending) == mostPairs {
		if err := w.commit(); err != nil {
			return err
		}
	}
	w.arena = append(w.arena, value...)
	w.pending = append(w.pending, pair{[]byte(bucket), key, w.arena[len(w.arena)-len(value):]})
	return nil
}

func (w *SegmentWriter) commit() error {
	err := w.withDB(false, func(db *bbolt.DB) error {
		return fault.Do(w.ctx, "write", func() error { return db.Update(w.putPending) })
	})
	w.pending, w.arena = w.pending[:0], w.arena[:0]
	return err
}

func (w *SegmentWriter) putPending(tx *bbolt.Tx) error {
	for _, p := range w.pending {
		bucket := tx.Bucket(p.bucket)
		if bucket == nil {
			var err error
			if bucket, err = tx.CreateBucket(p.bucket); err != nil {
				return err
			}
			if err := bucket.Put([]byte("~"), make([]byte, pageSize)); err != nil {
				return err
			}
		}
		bucket.FillPercent = 1
		if err := bucket.Put(p.key, p.value); err != nil {
			return err
		}
	}
	return nil
}

// withDB opens the file for a short while only, because every page of bbolt's map
// that has been touched counts as the process's memory until it is closed.
func (w *SegmentWriter) withDB(readOnly bool, use func(*bbolt.DB) error) error {
	if err := w.ctx.Err(); err != nil {
		return err
	}
	options := &bbolt.Options{ReadOnly: readOnly, NoSync: true, NoGrowSync: true, NoStatistics: true, PageSize: 4 * pageSize}
	if info, err := os.Stat(w.segment.path); !readOnly {
		// Growing the map in a transaction would copy every pending value.
		if options.InitialMmapSize = 2 * len(w.arena); err == nil {
			options.InitialMmapSize += int(info.Size())
		}
	}
	db, err := bbolt.Open(w.segment.path, fileMode, options)
	if err == nil {
		err = errors.Join(use(db), db.Close())
	}
	if err != nil {
		return fmt.Errorf("writing the index: %w", err)
	}
	return nil
}
