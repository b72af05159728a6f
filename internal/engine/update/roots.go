package update

import (
	"cmp"
	"fmt"
	"os"
	"slices"

	"github.com/concord-search/concord/index/api"
	"github.com/concord-search/concord/internal/format/catalog"
	"github.com/concord-search/concord/internal/source/charset"
	"github.com/concord-search/concord/internal/source/fspath"
	"github.com/concord-search/concord/internal/source/read"
)

// nameRoots makes roots of paths, gives them the update's rules, and returns the part of
// the index to refresh.
func (u *update) nameRoots(paths []string) (scope fspath.Set, err error) {
	c := u.catalog
	if len(paths) == 0 && u.rootsLost {
		return nil, fmt.Errorf("name the paths to index again, since their list is lost: %w", u.report.Repaired[0])
	}
	scope, err = u.addRoots(paths)
	if err != nil {
		return nil, err
	}
	c.Removed = slices.DeleteFunc(c.Removed, func(path string) bool { return scope[path] })
	u.addRootsWithin(scope)

	// Damage can be anywhere. So can the target of a link, and a file that has its own name
	// under one root must not be taken through a link under another.

	everything := len(paths) == 0 || len(u.report.Repaired) > 0 || u.repartitioned
	for i := range c.Roots {
		root := &c.Roots[i]
		if len(paths) == 0 || scope.Covers(root.Path) {
			u.applyRules(root)
		}
		everything = everything || root.Follow
	}
	for _, root := range c.Roots {
		if everything {
			scope[root.Path] = true
		}
	}
	return scope, nil
}

// addRoots returns the set of the paths as the index spells them. It reports those that
// cannot be roots, and fails if that is all of them.
func (u *update) addRoots(paths []string) (named fspath.Set, err error) {
	c, named := u.catalog, fspath.Set{}
	var added []catalog.Root
	var refusal error
	u.learnRoots()
	for _, path := range paths {
		path, err := u.resolve(path)
		if err != nil {
			return nil, err
		}
		if d := u.find(path); d != nil { // a member is refreshed with its file
			path = path[:len(path)-d.inner]
		}
		_, known := c.FindRoot(path)
		known, named[path] = known || named[path], true
		if known {
			continue
		}
		// A file that has been deleted from a root may be named, to have that noticed.
		above := c.RootAbove(path)
		if err := u.checkRoot(path); err != nil && (above == nil || !u.holdsAny(path)) {
			refusal = fmt.Errorf("cannot read %s: %w", path, read.Cause(err))
			u.report.Skipped = append(u.report.Skipped, read.SkipFor(path, err))
			continue
		}
		root := *cmp.Or(above, new(catalog.Root))
		root.Path, root.Device = path, 0
		if above != nil {
			root.GlobDepth += fspath.Depth(path, above.Path)
		}
		added = append(added, root)
		u.spellings.AddRoot(path)
	}
	if len(named) > 0 && len(u.report.Skipped) == len(named) {
		return nil, refusal
	}
	c.Roots = append(c.Roots, added...)
	c.SortRoots()
	return named, nil
}

// checkRoot keeps out what would fail on every later refresh.
func (u *update) checkRoot(path string) error {
	if path == api.StdinPath {
		return nil
	}
	info, err := os.Stat(path)
	if err == nil && !u.writer.temporary && !info.IsDir() && !info.Mode().IsRegular() {
		return read.ErrNotRegular
	}
	return err
}

func (u *update) applyRules(root *catalog.Root) {
	if u.Encoding != "" {
		root.Encoding, _ = charset.Name(u.Encoding) // "auto" has no name, and the rest are valid
	}
	if u.Globs != nil {
		typedIn, _ := os.Getwd() // without it, globs are matched from the root alone
		root.Globs, root.GlobDepth = u.Globs, fspath.Depth(root.Path, typedIn)
	}
	root.Raw, root.OCR = *cmp.Or(u.Raw, &root.Raw), *cmp.Or(u.OCR, &root.OCR)
	root.Hidden = *cmp.Or(u.Hidden, &root.Hidden)
	root.NoIgnore = *cmp.Or(u.NoIgnore, &root.NoIgnore)
	root.Follow = *cmp.Or(u.Follow, &root.Follow)
}
