package records

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"errors"
	"io"
	"math"
	"os"
	"slices"
	"strconv"
)

// mostQueued is how many bytes of one queue stay in memory.
const mostQueued = 8 << 20

// A Sorter puts records in the bytewise order of their numbers as text: 1, 10, 100, 11, 2. An index keeps documents
// in the order of their paths, and would have to write them twice if they came in another.
//
// Numbers with the same count of digits are in that order already. So there is a queue for each count, and the queues
// are merged. The zero value is ready.
type Sorter struct {
	queues []*queue
}

// A queue holds records in a temporary file, once they are many, and the latest of them in memory.
// Each is the sizes of its four parts, and then the parts.
type queue struct {
	latest []byte
	file   *os.File

	reader io.Reader
	sizes  [16]byte
	buffer []byte
	head   [4][]byte // These are the number, text, title and author of the next record. The number is nil at the end.
}

// Add takes a record whose number is higher than any before.
func (s *Sorter) Add(r *Record) (err error) {
	var digits [20]byte
	number := strconv.AppendInt(digits[:0], int64(r.Number), 10)
	for len(s.queues) < len(number) {
		s.queues = append(s.queues, new(queue))
	}
	q := s.queues[len(number)-1]
	parts := [len(q.head)][]byte{number, r.Text, r.Title, r.Author}
	for _, part := range parts {
		q.latest = binary.LittleEndian.AppendUint32(q.latest, uint32(len(part)))
	}
	for _, part := range parts {
		q.latest = append(q.latest, part...)
	}
	if len(q.latest) < mostQueued {
		return nil
	}
	if q.file == nil {
		if q.file, err = os.CreateTemp("", "concord-records-"); err != nil {
			return err
		}
		_ = os.Remove(q.file.Name()) // Where an open file cannot be removed, Close does it.
	}
	_, err = q.file.Write(q.latest)
	q.latest = q.latest[:0]
	return err
}

// Each calls use with the records in order, until that fails.
func (s *Sorter) Each(use func(*Record) error) error {
	for _, q := range s.queues {
		source := io.Reader(bytes.NewReader(q.latest))
		if q.file != nil {
			source = io.MultiReader(bufio.NewReaderSize(io.NewSectionReader(q.file, 0, math.MaxInt64), 256<<10), source)
		}
		q.reader = source
		if err := q.advance(); err != nil {
			return err
		}
	}
	for r := new(Record); ; {
		var least *queue
		for _, q := range s.queues {
			if q.head[0] != nil && (least == nil || bytes.Compare(q.head[0], least.head[0]) < 0) {
				least = q
			}
		}
		if least == nil {
			return nil
		}
		*r = Record{Text: least.head[1], Title: least.head[2], Author: least.head[3]}
		r.Number, _ = strconv.Atoi(string(least.head[0])) // Add wrote these digits.
		if err := use(r); err != nil {
			return err
		} else if err := least.advance(); err != nil {
			return err
		}
	}
}

// advance reads the next record into head.
func (q *queue) advance() error {
	if _, err := io.ReadFull(q.reader, q.sizes[:]); errors.Is(err, io.EOF) {
		q.head[0] = nil
		return nil
	} else if err != nil {
		return err
	}
	var ends [len(q.head) + 1]int
	for i := range q.head {
		ends[i+1] = ends[i] + int(binary.LittleEndian.Uint32(q.sizes[4*i:]))
	}
	size := ends[len(q.head)]
	q.buffer = slices.Grow(q.buffer[:0], size)[:size]
	for i := range q.head {
		q.head[i] = q.buffer[ends[i]:ends[i+1]]
	}
	_, err := io.ReadFull(q.reader, q.buffer)
	return err
}

// Close removes the temporary files.
func (s *Sorter) Close() {
	for _, q := range s.queues {
		if q.file != nil {
			_ = q.file.Close() // What it holds is no longer needed.
			_ = os.Remove(q.file.Name())
		}
	}
}
