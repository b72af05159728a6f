package store

import (
	"encoding/binary"
	"fmt"
	"os"
	"reflect"

	"github.com/concord-search/concord/internal/base/fault"
	"go.etcd.io/bbolt"
)

// Seal finishes the segment, which can then be read and committed. It reaches the
// disk in the background; [Writer.Commit] waits for that.
func (w *SegmentWriter) Seal() (*Segment, error) {
	for _, s := range w.sections {
		for len(s.rest) > 0 {
			if err := s.cutChunk(); err != nil {
				return nil, err
			}
		}
	}
	if err := w.writeTables(); err != nil {
		return nil, err
	}
	segment := w.segment
	if err := fault.Do(fault.Write, segment.path, func() error { return os.Truncate(segment.path, segment.size) }); err != nil {
		return nil, err
	}
	segment.open()
	if segment.err != nil {
		return nil, segment.err
	}
	writer, ctx := w.writer, w.ctx
	writer.mu.Lock()
	defer writer.mu.Unlock()
	w.sealed = true
	writer.sealed = append(writer.sealed, segment)
	writer.sealing.Go(func() (err error) {
		segment.checksum, err = segment.sum(ctx)
		if err != nil || writer.NoSync {
			return err
		}
		return syncFile(segment.path, os.O_RDWR)
	})
	return segment, nil
}

// writeTables records where bbolt put each chunk, now that none will move again.
func (w *SegmentWriter) writeTables() error {
	if err := w.commit(); err != nil {
		return err
	}
	for _, s := range w.sections {
		table, err := w.locateChunks(s)
		if err != nil {
			return err
		}
		w.filling.pairs = append(w.filling.pairs, pair{[]byte(tablesBucket), []byte(s.section.name), table})
	}
	if err := w.commit(); err != nil {
		return err
	}
	return w.view(func(tx *bbolt.Tx) (err error) {
		w.segment.size = tx.Size()
		for _, s := range w.sections {
			if s.chunks > 0 && err == nil {
				s.section.table, err = fileOffset(tx, tablesBucket, []byte(s.section.name))
			}
		}
		return err
	})
}

func (w *SegmentWriter) locateChunks(s *sectionWriter) ([]byte, error) {
	const mappedAtOnce = 32 << 20
	table := make([]byte, 0, s.chunks*entrySize)
	for chunk := int64(0); chunk < s.chunks; {
		end := min(s.chunks, chunk+int64(mappedAtOnce/s.section.layout.ChunkSize))
		err := w.view(func(tx *bbolt.Tx) error {
			for ; chunk < end; chunk++ {
				offset, err := fileOffset(tx, s.section.name, chunkKey(chunk))
				if err != nil {
					return err
				}
				table = binary.LittleEndian.AppendUint64(table, uint64(offset))
			}
			return nil
		})
		if err != nil {
			return nil, err
		}
	}
	return table, nil
}

func (w *SegmentWriter) view(read func(*bbolt.Tx) error) error {
	return w.withDB(nil, func(db *bbolt.DB) error { return db.View(read) })
}

// fileOffset returns where a value lies in the file. It relies on bbolt handing out slices of its map of the file.
func fileOffset(tx *bbolt.Tx, bucket string, key []byte) (int64, error) {
	value := tx.Bucket([]byte(bucket)).Get(key)
	offset := int64(reflect.ValueOf(value).Pointer() - tx.DB().Info().Data)
	if offset <= 0 || offset+int64(len(value)) > tx.Size() {
		return 0, fmt.Errorf("bbolt did not store %s/%x in place", bucket, key)
	}
	return offset, nil
}
