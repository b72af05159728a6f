package vectors

import (
	"bufio"
	"encoding/binary"
	"errors"
	"hash/crc32"
	"io"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/concord-search/concord/internal/base/fault"
)

// journalName is the journal's file in the directory of an index. No manifest lists it, and no search reads it.
const journalName = "vectors.journal"

// A Journal keeps each vector from the moment that it arrives, so that a process which is killed loses next to nothing.
// It is for one goroutine, which holds the lock of the index.
//
// It is a file of records: the hash of a text (8 bytes), its Vector, and a CRC of both (4 bytes). The CRC starts
// from that of the model's fingerprint, so the records of another model are not valid. The first record that is not
// valid ends the journal.
type Journal struct {
	file       *os.File
	seed       uint32
	recordSize int
	records    int
	buffer     []byte
}

const hashSize, sumSize = 8, 4

// OpenJournal opens or creates the journal in a directory, for the model that has some fingerprint. It calls
// found with the hash and the number of each record that is there.
func OpenJournal(dir string, fingerprint Vector, found func(hash uint64, record int)) (*Journal, error) {
	file, err := os.OpenFile(filepath.Join(dir, journalName), os.O_RDWR|os.O_CREATE, 0o600)
	if err != nil {
		return nil, err
	}
	j := &Journal{file: file, seed: crc32.ChecksumIEEE(fingerprint), recordSize: hashSize + len(fingerprint) + sumSize}
	j.buffer = make([]byte, j.recordSize)
	for in := bufio.NewReader(file); ; j.records++ {
		_, err := io.ReadFull(in, j.buffer)
		if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) || err == nil && !j.isValid(j.buffer) {
			return j, nil // The next record overwrites whatever is left.
		} else if err != nil {
			return nil, errors.Join(err, file.Close())
		}
		found(binary.LittleEndian.Uint64(j.buffer), j.records)
	}
}

func (j *Journal) sum(record []byte) uint32 {
	return crc32.Update(j.seed, crc32.IEEETable, record[:j.recordSize-sumSize])
}

func (j *Journal) isValid(record []byte) bool {
	return binary.LittleEndian.Uint32(record[j.recordSize-sumSize:]) == j.sum(record)
}

// Append adds a vector of the fingerprint's size, and returns the number of its record.
func (j *Journal) Append(hash uint64, v Vector) (record int, _ error) {
	j.buffer = append(binary.LittleEndian.AppendUint64(j.buffer[:0], hash), v...)
	j.buffer = binary.LittleEndian.AppendUint32(j.buffer, j.sum(j.buffer))
	err := fault.Do(fault.Write, j.file.Name(), func() error {
		_, err := j.file.WriteAt(j.buffer, int64(j.records)*int64(j.recordSize))
		return err
	})
	if err != nil {
		return 0, err
	}
	j.records++
	return j.records - 1, nil
}

// Vector returns the vector of a record. It is valid until the next call of any method.
func (j *Journal) Vector(record int) (Vector, error) {
	if _, err := j.file.ReadAt(j.buffer, int64(record)*int64(j.recordSize)); err != nil {
		return nil, err
	} else if !j.isValid(j.buffer) {
		return nil, errors.New(j.file.Name() + " has changed while it was in use; try again")
	}
	return j.buffer[hashSize : j.recordSize-sumSize], nil
}

// Close closes the journal's file.
func (j *Journal) Close() error { return j.file.Close() }

// RemoveJournal deletes the journal in a directory, if there is one. It must be closed.
func RemoveJournal(dir string) error {
	if err := os.Remove(filepath.Join(dir, journalName)); !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	return nil
}
