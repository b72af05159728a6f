package main

import (
	"bytes"
	"errors"
	"io"
	"io/fs"
	"os"
	"slices"
	"syscall"

	"github.com/concord-search/concord/index"
	"github.com/concord-search/concord/internal/cli"
	"github.com/concord-search/concord/internal/cli/options"
)

// stdinReaders returns how many of the PATHs and lists are standard input.
func (s *settings) stdinReaders() (count int) {
	readers := slices.Concat(s.paths, s.StopFiles, []string{s.Dictionary})
	for _, list := range s.lists {
		readers = append(readers, list.Path)
	}
	return len(slices.DeleteFunc(readers, func(path string) bool { return path != index.StdinPath }))
}

// fallsBackOnStdin reports whether there is nothing to search but a pipe, or a file that the shell has put in its place.
func (s *settings) fallsBackOnStdin() bool {
	if len(s.paths) > 0 || s.GivenOnlyFor(options.Index) != "" || s.stdinReaders() > 0 {
		return false
	}
	info, err := os.Stdin.Stat()
	return err == nil && (info.Mode()&fs.ModeNamedPipe != 0 || info.Mode().IsRegular()) && !cli.HasIndex()
}

// leavesPipeUnread reports whether the index is searched although there is a pipe on standard input.
func (s *settings) leavesPipeUnread() bool {
	info, err := os.Stdin.Stat()
	return err == nil && info.Mode()&fs.ModeNamedPipe != 0 && len(s.paths) == 0 && s.stdinReaders() == 0
}

// A peekedFile is a file whose first bytes have been read. The search can still tune the pipe behind it.
type peekedFile struct {
	syscall.Conn
	io.Reader
}

// peekAtStdin waits for the first bytes of standard input. It returns all of the input, or nil if that is empty.
func peekAtStdin() (io.Reader, error) {
	// A whole read is kept, since a search judges the encoding of a pipe by what arrives together.
	head := make([]byte, 64<<10)
	n, err := os.Stdin.Read(head)
	if errors.Is(err, io.EOF) {
		return nil, nil
	}
	return peekedFile{os.Stdin, io.MultiReader(bytes.NewReader(head[:n]), os.Stdin)}, err
}
