package update

import (
	"cmp"
	"fmt"
	"os"
	"slices"
	"strings"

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

	// All roots are refreshed after damage, which can be anywhere. They are also refreshed if a root follows
	// links, since a file that has its own name under one root must not be taken through a link under another.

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

// addRoots makes roots of paths, and returns the paths as the index spells them. It reports the paths that
// cannot be roots, and fails if none can.
func (u *update) addRoots(paths []string) (named fspath.Set, err error) {
	c := u.catalog
	named = fspath.Set{}
	var added []catalog.Root
	var refusal error
	u.learnRoots()
	for _, path := range paths {
		path, err := u.resolve(path)
		if err != nil {
			return nil, err
		}
		if err := u.isolate(path); err != nil {
			return nil, err
		}
		if d := u.find(path); d != nil { // A member is refreshed with its archive.
			path = path[:len(path)-d.inner]
		}
		_, known := c.FindRoot(path)
		known = known || named[path]
		named[path] = true
		if known {
			continue
		}
		// The user may name a file that has been deleted from a root, so that the index drops it.
		above := c.RootAbove(path)
		if err := u.checkRoot(path); err != nil && (above == nil || !u.holdsAny(path)) {
			refusal = fmt.Errorf("cannot read %s: %w", path, read.Cause(err))
			u.report.Skipped = append(u.report.Skipped, read.SkipFor(path, err))
			continue
		}
		root := *cmp.Or(above, new(catalog.Root))
		root.Path = path
		root.Device = 0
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

// checkRoot refuses a path that would fail on every later refresh.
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
		root.Encoding, _ = charset.Name(u.Encoding) // The name is valid, or is "auto", which gives "".
	}
	if u.Globs != nil {
		typedIn, _ := os.Getwd() // If this fails, globs are matched from the root alone.
		root.Globs = u.Globs
		root.GlobDepth = fspath.Depth(root.Path, typedIn)
	}
	if u.Records != nil {
		root.Records = strings.Join(u.Records, "\n")
		root.Raw = root.Raw && root.Records == ""
	}
	root.Raw = *cmp.Or(u.Raw, &root.Raw)
	root.OCR = *cmp.Or(u.OCR, &root.OCR)
	root.Convert = *cmp.Or(u.Convert, &root.Convert)
	root.Hidden = *cmp.Or(u.Hidden, &root.Hidden)
	root.NoIgnore = *cmp.Or(u.NoIgnore, &root.NoIgnore)
	root.Follow = *cmp.Or(u.Follow, &root.Follow)
}
