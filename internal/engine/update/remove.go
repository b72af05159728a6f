package update

import (
	"fmt"
	"slices"

	"github.com/concord-search/concord/internal/format/catalog"
	"github.com/concord-search/concord/internal/source/fspath"
)

// remove drops the documents at or under paths, and keeps later refreshes from bringing
// them back. A path may also be the name of a text that was put.
func (u *update) remove(paths []string) error {
	c := u.catalog
	files := fspath.Set{}
	texts := map[string]bool{}
	u.learnRoots()
	for _, path := range paths {
		if d := u.find(path); d != nil && d.put {
			texts[path] = true
			continue
		}
		path, err := u.resolve(path)
		if err != nil {
			return err
		}
		if err := u.isolate(path); err != nil {
			return err
		}
		if !u.knows(path) {
			return fmt.Errorf("%s is not in the index", path)
		}
		files[path] = true
	}
	u.addRootsWithin(files)

	c.Roots = slices.DeleteFunc(c.Roots, func(r catalog.Root) bool { return files.Covers(r.Path) })
	c.Removed = slices.DeleteFunc(c.Removed, files.Covers)
	u.learnRoots()
	for path := range files {
		// A remaining root may hold the path under another spelling.
		if c.RootAbove(path) == nil {
			path = u.spellings.Respell(path)
		}
		if c.RootAbove(path) != nil {
			c.Removed = append(c.Removed, path)
		}
	}
	slices.Sort(c.Removed)
	u.skips = slices.DeleteFunc(u.skips, func(s catalog.Skip) bool { return files.Covers(s.Path) })
	u.lost = slices.DeleteFunc(u.lost, files.Covers)
	u.report.Removed += u.drop(func(d *document) bool { return texts[d.Path] || !d.put && files.Covers(d.Path) })

	if len(u.report.Repaired) > 0 && len(c.Roots) > 0 {
		return u.refresh(nil)
	}
	return nil
}

// knows reports whether the index has a root, a document or a skipped file at or under path.
func (u *update) knows(path string) bool {
	realPath := u.spellings.Real(path)
	return u.holdsAny(path) ||
		slices.ContainsFunc(u.skips, func(s catalog.Skip) bool { return fspath.Within(s.Path, path) }) ||
		slices.ContainsFunc(u.catalog.Roots, func(r catalog.Root) bool {
			return fspath.Within(r.Path, path) || fspath.Within(u.spellings.Real(r.Path), realPath)
		})
}
