package fspath

import (
	"path/filepath"
)

// Spellings keeps a file from becoming two documents when it is named in two ways: through a
// symbolic link, or in other letter case on a disk that ignores case. The first spelling
// wins, so paths are printed as the user knows them. The zero value is ready.
type Spellings struct {
	Resolver
	roots map[string]string // It maps the real path of a root to its first spelling.
}

// AddRoot records a root, and reports whether its spelling is the first for its real path.
func (s *Spellings) AddRoot(path string) bool {
	if s.roots == nil {
		s.roots = map[string]string{}
	}
	first, known := s.roots[s.Real(path)]
	if !known {
		s.roots[s.Real(path)] = path
	}
	return !known || first == path
}

// ForgetRoots undoes every AddRoot.
func (s *Spellings) ForgetRoots() { clear(s.roots) }

// Respell returns an absolute path as it is spelled under the nearest root that really holds it.
func (s *Spellings) Respell(path string) string {
	realPath := s.Real(path)
	for dir := realPath; ; dir = filepath.Dir(dir) {
		if root, ok := s.roots[dir]; ok {
			return filepath.Join(root, realPath[len(dir):])
		}
		if dir == filepath.Dir(dir) {
			return path
		}
	}
}

// Both returns the set of some paths, each as it is spelled and as it really is.
func (s *Spellings) Both(paths ...string) Set {
	set := Set{}
	for _, path := range paths {
		set[path], set[s.Real(path)] = true, true
	}
	return set
}
