package store

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"slices"

	"go.etcd.io/bbolt"
	"golang.org/x/sync/errgroup"

	"github.com/concord-search/concord/internal/base/fault"
	"github.com/concord-search/concord/internal/format/frames"
)

const (
	// commitSize is how many bytes of chunks go into one bbolt transaction.
	commitSize = 8 << 20
	// boltPageSize is fixed, so that a file does not depend on the machine that wrote it.
	boltPageSize = 4096
)

// A SegmentWriter builds one segment, in memory that does not grow with it. It and
// its sections are for one goroutine at a time. One that is never sealed needs no
// cleaning up: [Writer.Close] removes its file.
type SegmentWriter struct {
	ctx      context.Context // It is kept here because a section is an io.Writer, which takes no context.
	writer   *Writer
	segment  *Segment
	sections []*sectionWriter
	restarts int  // The Writer's count of restarts when this segment began.
	sealed   bool // A sealed segment is never written again.
	// used is how much of the file bbolt has filled. The file's size does not tell: on
	// Windows bbolt stretches the file to the size of its memory map.
	used int64

	filling, spare transaction
	committing     errgroup.Group // It writes the spare transaction in the background, while the other fills.
}

// A transaction is the chunks that go to bbolt together.
type transaction struct {
	pairs []pair
	arena []byte // It holds the values of the pairs.
}

type pair struct{ bucket, key, value []byte }

// NewSegment starts a segment. Writing to it fails once ctx has ended, or the Writer has
// been closed or restarted.
func (w *Writer) NewSegment(ctx context.Context) *SegmentWriter {
	w.mu.Lock()
	defer w.mu.Unlock()
	return &SegmentWriter{ctx: ctx, writer: w, segment: newSegment(w.dir, rand.Uint64()), restarts: w.restarts}
}

// usable returns why the segment's file may not be touched, or nil.
func (w *SegmentWriter) usable() error {
	w.writer.mu.Lock()
	defer w.writer.mu.Unlock()
	if w.writer.refusal == nil && (w.sealed || w.restarts != w.writer.restarts) {
		return errAbandoned
	}
	return cmp.Or(w.writer.refusal, w.ctx.Err())
}

// Section starts a section, whose name must be new to the segment and start with a letter.
func (w *SegmentWriter) Section(name string, layout Layout) io.Writer {
	s := &sectionWriter{owner: w, section: w.segment.newSection(name)}
	s.section.layout = layout.clamped()
	w.sections = append(w.sections, s)
	w.segment.sections = append(w.segment.sections, s.section)
	return s
}

type sectionWriter struct {
	owner   *SegmentWriter
	section *Section
	rest    []byte // The bytes that have been written, from the start of the next chunk on.
	chunks  int64
}

func (s *sectionWriter) Write(p []byte) (int, error) {
	layout := s.section.layout
	for unwritten := p; len(unwritten) > 0; {
		n := min(len(unwritten), layout.ChunkSize+layout.Overlap-len(s.rest))
		s.rest = append(s.rest, unwritten[:n]...)
		unwritten = unwritten[n:]
		if len(s.rest) == layout.ChunkSize+layout.Overlap {
			if err := s.cutChunk(); err != nil {
				return 0, err
			}
		}
	}
	s.section.size += int64(len(p))
	return len(p), nil
}

// cutChunk adds the next chunk to the transaction, and keeps its overlap for the one after.
func (s *sectionWriter) cutChunk() error {
	value, err := s.owner.reserve(s.section.name, chunkKey(s.chunks), int(frames.StoredSize(int64(len(s.rest)))))
	if err != nil {
		return err
	}
	frames.Append(value[:0], s.rest, s.section.salt(s.chunks, 0))
	s.chunks++
	s.rest = append(s.rest[:0], s.rest[min(len(s.rest), s.section.layout.ChunkSize):]...)
	return nil
}

// reserve adds a pair to the transaction, and returns its value to be filled in.
func (w *SegmentWriter) reserve(bucket string, key []byte, size int) ([]byte, error) {
	const maxPairs = 1 << 14 // Tiny chunks cost more in bookkeeping than in bytes.
	if len(w.filling.arena)+size > commitSize || len(w.filling.pairs) == maxPairs {
		if err := w.startCommit(); err != nil {
			return nil, err
		}
	}
	b := &w.filling
	used := len(b.arena)
	if used+size > max(cap(b.arena), commitSize/16) {
		// The arena grows by steps while it is small, and then to its full size at once.
		// The pairs so far keep the old one.
		b.arena = make([]byte, used, commitSize)
	}
	b.arena = slices.Grow(b.arena, size)[:used+size]
	b.pairs = append(b.pairs, pair{[]byte(bucket), key, b.arena[used:]})
	return b.arena[used:], nil
}

// startCommit writes the full transaction in the background, so that the next can fill meanwhile.
func (w *SegmentWriter) startCommit() error {
	if err := w.committing.Wait(); err != nil {
		return err
	}
	full := w.filling
	w.filling = transaction{w.spare.pairs[:0], w.spare.arena[:0]}
	w.spare = full
	w.writer.writing.Add(1)
	w.committing.Go(func() error {
		defer w.writer.writing.Done()
		return w.withDB(&full, func(db *bbolt.DB) error {
			if err := fault.Do(fault.Write, w.segment.path, func() error { return db.Update(full.putInto) }); err != nil {
				return err
			}
			return db.View(func(tx *bbolt.Tx) error {
				w.used = tx.Size()
				return nil
			})
		})
	})
	return nil
}

func (w *SegmentWriter) commit() error {
	if err := w.startCommit(); err != nil {
		return err
	}
	return w.committing.Wait()
}

func (b *transaction) putInto(tx *bbolt.Tx) error {
	for _, p := range b.pairs {
		bucket := tx.Bucket(p.bucket)
		if bucket == nil {
			var err error
			bucket, err = tx.CreateBucket(p.bucket)
			if err != nil {
				return err
			}
			// bbolt keeps a bucket of under a quarter of a page inside its parent, which moves.
			if err := bucket.Put([]byte("~"), make([]byte, boltPageSize/4)); err != nil {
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
// that has been touched counts as the process's memory until it is closed. It is
// read-only unless there is a transaction to write.
func (w *SegmentWriter) withDB(toWrite *transaction, use func(*bbolt.DB) error) error {
	if err := cmp.Or(w.usable(), fault.At(fault.Open, w.segment.path)); err != nil {
		return err
	}
	options := &bbolt.Options{ReadOnly: toWrite == nil, NoSync: true, NoGrowSync: true, NoStatistics: true, PageSize: boltPageSize}
	if toWrite != nil {
		// Growing the map in a transaction would copy every pending value.
		options.InitialMmapSize = int(w.used) + 2*len(toWrite.arena)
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
