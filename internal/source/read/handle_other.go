//go:build !linux

package read

// An Opener opens many files. Only on Linux does it keep anything between them.
type Opener struct{}

// Close does nothing.
func (*Opener) Close() {}

// Open is like the function [Open].
func (*Opener) Open(path string) (Handle, int64, error) {
	file, size, err := Open(path)
	if err != nil {
		return nil, 0, err
	}
	return file, size, nil
}
