// Package spill sorts more records than fit in memory, by external merge sort.
//
// Records are byte strings, and sort bytewise. Those that do not fit go to a temporary file in sorted
// runs, which are merged at the end. Where the system allows, the file has no name from the start,
// so nothing is left of it however the process ends.
package spill

import (
	"bufio"
	"bytes"
	"cmp"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
)

// A Sorter collects records and yields them in order. It is for one goroutine,
// and must be closed.
type Sorter struct {
	limit, maxSize int

	text    []byte // The records in memory lie here end to end.
	entries []entry
	cutoff  []byte // No record that sorts after this is wanted. It is nil until limit records have been seen.

	file     *os.File
	fileName string // The file's name, if it still has one.
	runEnds  []int64
}

type entry struct {
	prefix     uint64 // The first bytes of the record, which settle many comparisons.
	start, end uint32
}

// NewSorter returns a Sorter that keeps the first limit records, or all if that is 0. It holds about
// maxSize bytes in memory.
func NewSorter(limit, maxSize int) *Sorter { return &Sorter{limit: limit, maxSize: maxSize} }

// Wants reports false if no record that starts with prefix could be kept.
func (s *Sorter) Wants(prefix []byte) bool {
	return s.cutoff == nil || bytes.Compare(prefix, s.cutoff) <= 0
}

// Add adds a copy of a record.
func (s *Sorter) Add(record []byte) error {
	if !s.Wants(record) {
		return nil
	}
	var prefix [8]byte
	copy(prefix[:], record)
	s.entries = append(s.entries, entry{binary.BigEndian.Uint64(prefix[:]), uint32(len(s.text)), uint32(len(s.text) + len(record))})
	s.text = append(s.text, record...)
	const entrySize, minSurplus = 16, 1024
	if s.limit > 0 && (len(s.entries)-minSurplus)/2 > s.limit {
		s.dropSurplus()
	}
	if len(s.text)+entrySize*len(s.entries) < s.maxSize {
		return nil
	}
	if err := s.writeRun(); err != nil {
		return fmt.Errorf("cannot sort in the temporary directory: %w", err)
	}
	return nil
}

func (s *Sorter) record(e entry) []byte { return s.text[e.start:e.end] }

func (s *Sorter) sort() {
	slices.SortFunc(s.entries, func(a, b entry) int {
		if a.prefix != b.prefix {
			return cmp.Compare(a.prefix, b.prefix)
		}
		return bytes.Compare(s.record(a), s.record(b))
	})
	if s.limit > 0 && len(s.entries) >= s.limit {
		s.entries = s.entries[:s.limit]
		s.cutoff = bytes.Clone(s.record(s.entries[s.limit-1]))
	}
}

func (s *Sorter) dropSurplus() {
	s.sort()
	var kept []byte
	for i, e := range s.entries {
		s.entries[i] = entry{e.prefix, uint32(len(kept)), uint32(len(kept)) + e.end - e.start}
		kept = append(kept, s.record(e)...)
	}
	s.text = append(s.text[:0], kept...)
}

func (s *Sorter) writeRun() (err error) {
	if s.file == nil {
		s.file, err = os.CreateTemp("", "concord-sort-")
		if err != nil {
			return err
		} else if os.Remove(s.file.Name()) != nil {
			s.fileName = s.file.Name()
		}
	}
	s.sort()
	w := bufio.NewWriterSize(s.file, bufferSize)
	for _, e := range s.entries {
		_, _ = w.Write(binary.AppendUvarint(w.AvailableBuffer(), uint64(e.end-e.start))) // Flush reports the error.
		_, _ = w.Write(s.record(e))
	}
	if err := w.Flush(); err != nil {
		return err
	}
	end, err := s.file.Seek(0, io.SeekCurrent)
	s.runEnds = append(s.runEnds, end)
	s.text = s.text[:0]
	s.entries = s.entries[:0]
	return err
}

// Each calls use with the records in order, until use fails. A record is valid only during the call.
func (s *Sorter) Each(use func(record []byte) error) error {
	if s.file != nil {
		if err := s.writeRun(); err != nil {
			return err
		}
		return s.merge(use)
	}
	s.sort()
	for _, e := range s.entries {
		if err := use(s.record(e)); err != nil {
			return err
		}
	}
	return nil
}

// Close removes the temporary file, if there is one.
func (s *Sorter) Close() (err error) {
	if s.file != nil {
		err = s.file.Close()
	}
	if s.fileName != "" {
		err = errors.Join(err, os.Remove(s.fileName))
	}
	*s = Sorter{}
	return err
}
