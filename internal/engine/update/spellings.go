package update

import (
	"errors"
	"maps"
	"slices"

	"github.com/concord-search/concord/index/api"
	"github.com/concord-search/concord/internal/source/fspath"
)

// learnRoots tells the spellings which roots there are now. It must come before resolve.
func (u *update) learnRoots() {
	u.spellings.ForgetRoots()
	for _, root := range u.catalog.Roots {
		u.spellings.AddRoot(root.Path)
	}
}

// resolve returns the spelling by which the index knows, or will know, a path that the user named.
func (u *update) resolve(path string) (string, error) {
	switch {
	case path == "":
		return "", errors.New("a path is empty")
	case path == api.StdinPath && u.writer.temporary && u.Stdin != nil:
		return path, nil
	}
	path, err := fspath.Absolute(path)
	if err != nil {
		return "", err
	}
	if _, isRoot := u.catalog.FindRoot(path); isRoot || u.find(path) != nil {
		return path, nil
	}
	return u.spellings.Respell(path), nil
}

// addRootsWithin adds to set the roots that really lie within it, however they are spelled.
func (u *update) addRootsWithin(set fspath.Set) {
	realSet := u.spellings.Both(slices.Collect(maps.Keys(set))...)
	for _, root := range u.catalog.Roots {
		if realSet.Covers(u.spellings.Real(root.Path)) {
			set[root.Path] = true
		}
	}
}
