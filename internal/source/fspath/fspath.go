// Package fspath compares the paths of files, finds the real path behind a spelling (resolver.go, spellings.go), and
// tells whether a file has changed without reading it (stamp.go).
package fspath

import (
	"os"
	"path/filepath"
	"strings"
)

// Within reports whether path is dir or lies under it. Both paths must be clean.
func Within(path, dir string) bool {
	rest, ok := strings.CutPrefix(path, dir)
	return ok && (rest == "" || os.IsPathSeparator(rest[0]) || os.IsPathSeparator(dir[len(dir)-1]))
}

// Below returns the rest of a path that is within dir, with slashes on every system.
func Below(path, dir string) string {
	return strings.TrimPrefix(filepath.ToSlash(path[len(dir):]), "/")
}

// Absolute is filepath.Abs, except that ".." means what it means to the system. After a
// symbolic link that is the parent of the link's target, not of the link.
func Absolute(path string) (string, error) {
	absolute, err := filepath.Abs(path)
	if err != nil || !strings.Contains(path, "..") {
		return absolute, err
	}
	meant, err := os.Stat(path)
	if spelled, spelledErr := os.Stat(absolute); err != nil || spelledErr == nil && os.SameFile(meant, spelled) {
		return absolute, nil //nolint:nilerr // a missing file is reported when it is read
	}
	if !filepath.IsAbs(path) {
		dir, err := os.Getwd()
		if err != nil {
			return "", err
		}
		path = dir + string(filepath.Separator) + path // filepath.Join would cancel the dots.
	}
	return filepath.EvalSymlinks(path)
}

// A Set holds the paths of some files and folders.
type Set map[string]bool

// Covers reports whether path is in the set, or lies under a folder that is.
func (s Set) Covers(path string) bool {
	for len(s) > 0 && !s[path] {
		parent := filepath.Dir(path)
		if parent == path {
			return false
		}
		path = parent
	}
	return len(s) > 0
}

// Depth returns how many names lead from dir to path, or 0 if path is not under dir.
func Depth(path, dir string) int {
	if dir == "" || path == dir || !Within(path, dir) {
		return 0
	}
	return strings.Count(Below(path, dir), "/") + 1
}
