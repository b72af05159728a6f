package store

import (
	"errors"
	"fmt"
	"io/fs"
)

var (
	// ErrNotFound means that a directory holds no index, or none has been completed in it.
	ErrNotFound = errors.New("no index")

	// ErrForeign means that a directory to be written is neither empty nor an index.
	ErrForeign = errors.New("holds other files and is not an index")

	// ErrLocked means that a directory has a Writer already.
	ErrLocked = errors.New("another indexer is running")

	// ErrNewerFormat means that a later release wrote the index.
	ErrNewerFormat = errors.New("written by a newer Concord")
)

// A DamagedError means that a file of the index is not as it was written: it is missing,
// has another size, or was read and holds other bytes. A read that fails is not damage,
// since it may succeed the next time.
type DamagedError struct {
	Path  string
	Cause error
}

func isDamage(err error) bool {
	_, ok := errors.AsType[*DamagedError](err)
	return ok
}

func (e *DamagedError) Error() string {
	return fmt.Sprintf("index file %s is damaged: %v", e.Path, e.Cause)
}

func (e *DamagedError) Unwrap() error { return e.Cause }

var (
	errChecksum = errors.New("wrong checksum")
	errMissing  = errors.New("it is missing")

	errWriterClosed = fmt.Errorf("the writer of the index is closed: %w", fs.ErrClosed)
	errAbandoned    = errors.New("the segment was sealed already, or its writer has restarted")
)
