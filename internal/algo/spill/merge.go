package spill

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"errors"
	"io"
	"slices"
)

const bufferSize = 64 << 10

// A run is a sorted sequence of records in the file. record is the first one
// that is not yet merged.
type run struct {
	reader *bufio.Reader
	record []byte
}

func (r *run) next() error {
	size, err := binary.ReadUvarint(r.reader)
	if err == nil {
		r.record = slices.Grow(r.record[:0], int(size))[:size]
		_, err = io.ReadFull(r.reader, r.record)
	}
	return err
}

func (s *Sorter) merge(use func(record []byte) error) error {
	// The runs are kept in descending order of their records. They are few, so a heap would gain little.
	var runs []*run
	advance := func(r *run) error {
		if err := r.next(); errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return err
		}
		at, _ := slices.BinarySearchFunc(runs, r, func(a, b *run) int { return bytes.Compare(b.record, a.record) })
		runs = slices.Insert(runs, at, r)
		return nil
	}
	var start int64
	for _, end := range s.runEnds {
		if err := advance(&run{reader: bufio.NewReaderSize(io.NewSectionReader(s.file, start, end-start), bufferSize)}); err != nil {
			return err
		}
		start = end
	}
	for used := 0; len(runs) > 0 && (s.limit == 0 || used < s.limit); used++ {
		first := runs[len(runs)-1]
		runs = runs[:len(runs)-1]
		if err := use(first.record); err != nil {
			return err
		}
		if err := advance(first); err != nil {
			return err
		}
	}
	return nil
}
