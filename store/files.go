package store

import (
	"errors"
	"io/fs"
	"os"
	"runtime"
	"syscall"
	"time"

	"github.com/concord-search/concord/internal/base/fault"
)

// Only the owner may read an index, since it holds the text of every document.
const (
	dirMode  = 0o700
	fileMode = 0o600
)

// openRegularFile opens a file for reading, and returns its size. If a pipe has taken
// the file's place, it reports damage and does not wait for a writer.
func openRegularFile(path string) (file *os.File, size int64, err error) {
	err = retryWhileBusy(fault.Open, path, func() (err error) {
		file, err = os.OpenFile(path, os.O_RDONLY|syscall.O_NONBLOCK, 0)
		return err
	})
	if err != nil {
		return nil, 0, err
	}
	info, err := file.Stat()
	if err == nil && !info.Mode().IsRegular() {
		err = &DamagedError{path, errors.New("it is not a regular file")}
	}
	if err != nil {
		return nil, 0, errors.Join(err, file.Close())
	}
	return file, info.Size(), nil
}

// readRegularFile returns the content of a manifest. No real one comes near the limit.
func readRegularFile(path string) ([]byte, error) {
	const limit = 1 << 30
	file, size, err := openRegularFile(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	data := make([]byte, min(size, limit))
	return data, fault.Do(fault.Read, path, func() error {
		_, err := file.ReadAt(data, 0)
		return err
	})
}

// retryWhileBusy repeats an operation that failed only because another process is using
// the file. On Windows a file cannot be replaced while it is open, nor opened while it is
// being replaced. A reader holds the manifest for microseconds, so the pauses are short.
func retryWhileBusy(step fault.Step, path string, operation func() error) error {
	const attempts, pause = 2000, 2 * time.Millisecond
	err := fault.Do(step, path, operation)
	for i := 0; i < attempts && isBusy(err); i++ {
		time.Sleep(pause)
		err = fault.Do(step, path, operation)
	}
	return err
}

// syncFile waits until the content of a file is on the disk.
func syncFile(path string, access int) error {
	if err := fault.At(fault.Open, path); err != nil {
		return err
	}
	file, err := os.OpenFile(path, access, 0)
	if err != nil {
		return err
	}
	return errors.Join(fault.Do(fault.Sync, path, file.Sync), file.Close())
}

// syncDir waits until the names in a directory are on the disk, where that can be asked
// for. Windows, and many network and FUSE disks, have no such call and order their
// renames by themselves. A disk that tried and failed is still an error.
func syncDir(dir string) error {
	if runtime.GOOS == "windows" {
		return nil
	}
	err := syncFile(dir, os.O_RDONLY)
	for _, refusal := range []error{errors.ErrUnsupported, syscall.EINVAL, syscall.EBADF, fs.ErrPermission} {
		if errors.Is(err, refusal) {
			return nil
		}
	}
	return err
}
