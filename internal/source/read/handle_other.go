//go:build !linux

package read

// OpenHandle is like [Open], for a caller that goes through many files.
func OpenHandle(path string) (Handle, int64, error) {
	file, size, err := Open(path)
	if err != nil {
		return nil, 0, err
	}
	return file, size, nil
}
