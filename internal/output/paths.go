package output

import (
	"fmt"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/concord-search/concord/internal/pathname"
)

// Paths shows paths relative to a directory when they are under it.
type Paths struct{ Dir string }

// FromHere returns the Paths of the current directory.
func FromHere() Paths {
	dir, _ := os.Getwd() // without it, paths stay absolute
	return Paths{dir}
}

// Show returns path as it is printed.
func (p Paths) Show(path string) string {
	if p.Dir == "" || !pathname.Within(path, p.Dir) {
		return path
	}
	if path == p.Dir {
		return "."
	}
	return strings.TrimPrefix(path[len(p.Dir):], string(filepath.Separator))
}

// Resolve undoes Show.
func (p Paths) Resolve(shown string) string {
	if filepath.IsAbs(shown) {
		return shown
	}
	return filepath.Join(p.Dir, shown)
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
			path, escaped = append(path, b), escaped[4:]
		} else {
			path, escaped = append(path, escaped[0]), escaped[1:]
		}
	}
	return string(path)
}
