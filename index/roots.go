package index

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"

	"github.com/concord-search/concord/internal/catalog"
	"github.com/concord-search/concord/internal/charset"
	"github.com/concord-search/concord/internal/pathname"
	"github.com/concord-search/concord/internal/stamp"
	"github.com/concord-search/concord/internal/walk"
)

// A pathSet is some files and folders, and all that is under them.
type pathSet map[string]bool

func (s pathSet) covers(path string) bool {
	for len(s) > 0 && !s[path] {
		parent := filepath.Dir(path)
		if parent == path {
			return false
		}
		path = parent
	}
	return len(s) > 0
}

func (u *update) absolute(paths []string) (pathSet, error) {
	set := pathSet{}
	for _, path := range paths {
		if path == "" {
			return nil, errors.New("a path is empty")
		}
		if path != StdinPath || !u.temporary || u.Stdin == nil {
			var err error
			if path, err = filepath.Abs(path); err != nil {
				return nil, err
			}
		}
		set[path] = true
	}
	return set, nil
}

// nameRoots makes roots of paths, and returns the part of the index to refresh.
func (u *update) nameRoots(paths []string) (scope pathSet, err error) {
	c := u.catalog
	if scope, err = u.absolute(paths); err != nil {
		return nil, err
	}
	var added []catalog.Root
	var missing error
	for path := range scope {
		if _, known := c.FindRoot(path); known {
			continue
		}
		above := c.RootAbove(path)
		if err := u.checkRoot(path); err != nil {
			if above == nil || !slices.ContainsFunc(u.live, func(h held) bool { return pathname.Within(h.Path, path) }) {
				missing = fmt.Errorf("cannot read %s: %w", path, cause(err))
				u.report.Skipped = append(u.report.Skipped, Skip{path, Unreadable, cause(err).Error()})
				continue
			}
		}
		root := *cmp.Or(above, new(catalog.Root))
		root.Path, root.Device = path, 0
		added = append(added, root)
	}
	switch {
	case len(scope) > 0 && len(u.report.Skipped) == len(scope):
		return nil, missing
	case len(scope) == 0 && len(c.Roots) == 0 && len(u.report.Repaired) > 0:
		return nil, fmt.Errorf("name the paths to index again, since their list is lost: %w", u.report.Repaired[0])
	}
	c.Roots = append(c.Roots, added...)
	slices.SortFunc(c.Roots, func(a, b catalog.Root) int { return cmp.Compare(a.Path, b.Path) })
	c.Removed = slices.DeleteFunc(c.Removed, func(path string) bool { return scope[path] })
	for i := range c.Roots {
		if len(paths) == 0 || scope.covers(c.Roots[i].Path) {
			u.applyRules(&c.Roots[i])
		}
	}
	for _, root := range c.Roots {
		if len(paths) == 0 || len(u.report.Repaired) > 0 {
			scope[root.Path] = true
		}
	}
	return scope, nil
}

// checkRoot keeps out what would fail on every later refresh.
func (u *update) checkRoot(path string) error {
	info, err := os.Stat(path)
	switch {
	case path == StdinPath:
		return nil
	case err == nil && !u.temporary && !info.IsDir() && !info.Mode().IsRegular():
		return errNotRegular
	}
	return err
}

func (u *update) applyRules(root *catalog.Root) {
	if u.Encoding != "" {
		root.Encoding, _ = charset.Name(u.Encoding) // "" for AutoEncoding; other names are validated
	}
	if u.Globs != nil {
		root.Globs = u.Globs
	}
	root.Hidden, root.NoIgnore = *cmp.Or(u.Hidden, &root.Hidden), *cmp.Or(u.NoIgnore, &root.NoIgnore)
}

// A found is an entry of a walk, with the encoding that its root asks for.
type found struct {
	walk.Entry
	asked string
}

// walk lists what is under the roots in scope. A root within another keeps its own rules.
func (u *update) walk(scope pathSet) (all []found, err error) {
	c := u.catalog
	pruned := pathSet{u.writer.home: true}
	for _, path := range c.Removed {
		pruned[path] = true
	}
	for _, root := range c.Roots {
		pruned[root.Path] = true
	}
	deleted := pathSet{}
	for i := range c.Roots {
		root := &c.Roots[i]
		if !scope.covers(root.Path) {
			continue
		}
		entries, err := u.walkRoot(root, pruned)
		if err != nil {
			return nil, err
		}
		// What is missing from a root that is still there has been deleted, not unplugged.
		if above := c.RootAbove(root.Path); above != nil && len(entries) == 1 && errors.Is(entries[0].Err, fs.ErrNotExist) &&
			(deleted[above.Path] || isPresent(above)) {
			deleted[root.Path] = true
			continue
		}
		all = slices.Grow(all, len(entries))
		for _, entry := range entries {
			all = append(all, found{entry, root.Encoding})
		}
	}
	c.Roots = slices.DeleteFunc(c.Roots, func(root catalog.Root) bool { return deleted[root.Path] })
	slices.SortFunc(all, func(a, b found) int { return cmp.Compare(a.Path, b.Path) })
	return all, nil
}

func (u *update) walkRoot(root *catalog.Root, pruned pathSet) ([]walk.Entry, error) {
	if root.Path == StdinPath {
		return []walk.Entry{{Path: StdinPath}}, nil
	}
	if _, err := os.Stat(root.Path); err == nil {
		if !isPresent(root) {
			return []walk.Entry{{Path: root.Path, Err: errors.New("it is empty and on another device; is its disk mounted?")}}, nil
		}
		root.Device = stamp.DeviceOf(root.Path)
	}
	if pathname.Within(root.Path, u.writer.home) {
		return []walk.Entry{{Path: root.Path, Skip: "part of the index"}}, nil
	}
	entries, err := walk.Walker{Workers: u.Workers, Visit: u.Folder, Roots: pathname.Set(pruned)}.Walk(u.ctx,
		walk.Root{Path: root.Path, Rules: walk.Rules{Globs: root.Globs, Hidden: root.Hidden, NoIgnore: root.NoIgnore}})
	return entries[0], err
}

// isPresent is false of a root that is missing, and of the mount point that an
// unplugged disk leaves behind.
func isPresent(root *catalog.Root) bool {
	info, err := os.Stat(root.Path)
	if err != nil || !info.IsDir() || root.Device == 0 || root.Device == stamp.DeviceOf(root.Path) {
		return err == nil
	}
	entries, _ := os.ReadDir(root.Path)
	return len(entries) > 0
}

// cause drops the operation and the path, which the caller shows in its own way.
func cause(err error) error {
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		return pathErr.Err
	}
	return err
}

func (u *update) remove(paths []string) error {
	c := u.catalog
	unwanted, err := u.absolute(paths)
	if err != nil {
		return err
	}
	for path := range unwanted {
		within := func(other string) bool { return pathname.Within(other, path) }
		if !slices.ContainsFunc(c.Roots, func(r catalog.Root) bool { return within(r.Path) }) &&
			!slices.ContainsFunc(u.live, func(h held) bool { return within(h.Path) }) &&
			!slices.ContainsFunc(u.skips, func(s catalog.Skip) bool { return within(s.Path) }) {
			return fmt.Errorf("%s is not in the index", path)
		}
	}
	c.Roots = slices.DeleteFunc(c.Roots, func(r catalog.Root) bool { return unwanted.covers(r.Path) })
	c.Removed = slices.DeleteFunc(c.Removed, unwanted.covers)
	for path := range unwanted {
		if c.RootAbove(path) != nil {
			c.Removed = append(c.Removed, path)
		}
	}
	slices.Sort(c.Removed)
	u.skips = slices.DeleteFunc(u.skips, func(s catalog.Skip) bool { return unwanted.covers(s.Path) })
	u.lost = slices.DeleteFunc(u.lost, unwanted.covers)
	u.report.Removed += u.drop(func(h held) bool { return unwanted.covers(h.Path) })
	if len(u.report.Repaired) > 0 && len(c.Roots) > 0 {
		return u.refresh(nil)
	}
	return nil
}

// drop moves documents from live to gone, and counts them.
func (u *update) drop(unwanted func(held) bool) int {
	before := len(u.gone)
	u.live = slices.DeleteFunc(u.live, func(h held) bool {
		if !unwanted(h) {
			return false
		}
		u.gone = append(u.gone, h)
		return true
	})
	return len(u.gone) - before
}
