package update

import (
	"errors"
	"maps"
	"path/filepath"
	"slices"

	"github.com/concord-search/concord/internal/pathname"
)

// spellings keeps a file from becoming two documents when it is named in two ways: through a
// symbolic link, or in other letter case on a disk that ignores case. The first spelling
// wins, so paths are printed as the user knows them.
type spellings struct {
	pathname.Resolver
	roots map[string]string // from the real path of a root to its own
}

// addRoot reports whether the root is the first with its real path.
func (s *spellings) addRoot(path string) bool {
	first, known := s.roots[s.Real(path)]
	if !known {
		s.roots[s.Real(path)] = path
	}
	return !known || first == path
}

// respell returns an absolute path as it is spelled under the nearest root that really holds it.
func (s *spellings) respell(path string) string {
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

// both returns the set of some paths, each as it is spelled and as it really is.
func (s *spellings) both(paths ...string) pathname.Set {
	set := pathname.Set{}
	for _, path := range paths {
		set[path], set[s.Real(path)] = true, true
	}
	return set
}

// learnRoots tells the spellings which roots there are now. It must come before resolve.
func (u *update) learnRoots() {
	u.spellings.roots = map[string]string{}
	for _, root := range u.catalog.Roots {
		u.spellings.addRoot(root.Path)
	}
}

// resolve returns the path by which the index knows, or will know, one that the user named.
func (u *update) resolve(path string) (string, error) {
	switch {
	case path == "":
		return "", errors.New("a path is empty")
	case path == StdinPath && u.writer.temporary && u.Stdin != nil:
		return path, nil
	}
	path, err := pathname.Absolute(path)
	if err != nil {
		return "", err
	}
	if _, isRoot := u.catalog.FindRoot(path); isRoot || u.find(path) != nil {
		return path, nil
	}
	return u.spellings.respell(path), nil
}

// addRootsWithin adds to set the roots that really lie within it, however they are spelled.
func (u *update) addRootsWithin(set pathname.Set) {
	realSet := u.spellings.both(slices.Collect(maps.Keys(set))...)
	for _, root := range u.catalog.Roots {
		if realSet.Covers(u.spellings.Real(root.Path)) {
			set[root.Path] = true
		}
	}
}
