package output

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"syscall"
	"unicode/utf8"

	"github.com/concord-search/concord/index"
	"github.com/concord-search/concord/internal/source/fspath"
)

// Paths shows paths relative to a directory when they are under it.
type Paths struct {
	Dir string
	// RealDir is Dir without its symbolic links, or "". The index may know either spelling.
	RealDir string
}

// FromHere returns the Paths of the current directory.
func FromHere() Paths {
	dir, _ := os.Getwd() // If the directory is unknown, paths stay absolute.
	realDir, _ := syscall.Getwd()
	return Paths{dir, realDir}
}

// Show returns path as it is printed.
func (p Paths) Show(path string) string {
	for _, dir := range [...]string{p.Dir, p.RealDir} {
		if dir != "" && fspath.Within(path, dir) {
			return cmp.Or(strings.TrimPrefix(path[len(dir):], string(filepath.Separator)), ".")
		}
	}
	return path
}

// ShowDocument returns a document's path as it is printed. The name of a document that is not a file is unchanged.
func (p Paths) ShowDocument(d *index.Document) string {
	if !d.IsFile() {
		return d.Path
	}
	return p.Show(d.Path)
}

// Find is the inverse of ShowDocument: it returns the document that is printed under a name.
func (p Paths) Find(s index.Searcher, shown string) (d *index.Document, err error) {
	for _, path := range p.Spellings(shown) {
		d, err = s.Document(path)
		if !errors.Is(err, fs.ErrNotExist) {
			break
		}
	}
	return d, err
}

// Spellings returns the paths that Show or ShowDocument could have printed under a name.
func (p Paths) Spellings(shown string) []string {
	paths := []string{shown}
	for _, dir := range [...]string{p.Dir, p.RealDir} {
		if path := filepath.Join(dir, shown); dir != "" && !filepath.IsAbs(shown) && !slices.Contains(paths, path) {
			paths = append(paths, path)
		}
	}
	return paths
}

// escapedByte reads \xNN at the start of text, where NN is a byte that EscapePath escapes.
func escapedByte(text string) (b byte, ok bool) {
	if len(text) < 4 || text[:2] != `\x` {
		return 0, false
	}
	n, err := strconv.ParseUint(text[2:4], 16, 8)
	return byte(n), err == nil && (n >= utf8.RuneSelf || n == '\\')
}

// EscapePath makes a path valid UTF-8 and keeps different paths different: a byte that is
// not UTF-8 becomes \xNN, and so does a backslash that could be taken for the start of that.
func EscapePath(path string) string {
	if utf8.ValidString(path) && !strings.Contains(path, `\x`) {
		return path
	}
	var escaped []byte
	for path != "" {
		r, size := utf8.DecodeRuneInString(path)
		if _, ambiguous := escapedByte(path); ambiguous || r == utf8.RuneError && size == 1 {
			escaped = fmt.Appendf(escaped, `\x%02x`, path[0])
		} else {
			escaped = append(escaped, path[:size]...)
		}
		path = path[size:]
	}
	return string(escaped)
}

// UnescapePath undoes EscapePath.
func UnescapePath(escaped string) string {
	var path []byte
	for escaped != "" {
		if b, ok := escapedByte(escaped); ok {
			path = append(path, b)
			escaped = escaped[4:]
		} else {
			path = append(path, escaped[0])
			escaped = escaped[1:]
		}
	}
	return string(path)
}
