package update

import (
	"errors"
	"io"
	"os"

	"github.com/concord-search/concord/index/api"
)

// spool copies a pipe, which can be read only once, to a file that is removed with the index.
func (u *update) spool(path string) (*os.File, error) {
	file, err := os.CreateTemp(u.writer.home, "stream-")
	if err != nil {
		return nil, err
	}
	copied := make(chan error, 1)
	go func() { copied <- copyStream(file, path, u.Stdin) }()
	select { // A read from a pipe or a terminal cannot be interrupted.
	case err = <-copied:
	case <-u.ctx.Done():
		err = u.ctx.Err()
	}
	if err != nil {
		return nil, errors.Join(err, file.Close())
	}
	return file, nil
}

func copyStream(to io.Writer, path string, stdin io.Reader) error {
	if path != api.StdinPath {
		file, err := os.Open(path)
		if err != nil {
			return err
		}
		defer file.Close()
		stdin = file
	}
	_, err := io.Copy(to, stdin)
	return err
}
