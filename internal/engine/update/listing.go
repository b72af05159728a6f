package update

import (
	"cmp"
	"errors"
	"io/fs"
	"os"
	"slices"

	"github.com/concord-search/concord/index/api"
	"github.com/concord-search/concord/internal/format/catalog"
	"github.com/concord-search/concord/internal/source/fspath"
	"github.com/concord-search/concord/internal/source/walk"
)

var errUnmounted = errors.New("it is empty and on another device; is its disk mounted?")

// A listed is an entry of a walk, with the root whose rules say how to read it.
type listed struct {
	walk.Entry
	root *catalog.Root
	own  *document // This is the live document with the entry's path, or nil.
}

// list returns what is under the roots in scope, in the order of paths. It forgets the roots
// that have been deleted from within another.
func (u *update) list(scope fspath.Set) ([]listed, error) {
	c := u.catalog
	var all []listed
	var rootPaths []string
	var walked []*catalog.Root
	var toWalk []walk.Root
	deleted := fspath.Set{}
	for i := range c.Roots {
		root := &c.Roots[i]
		rootPaths = append(rootPaths, root.Path)
		if !scope.Covers(root.Path) {
			continue
		}
		if u.isDeleted(root, deleted) {
			deleted[root.Path] = true
		} else if entry, ok := u.inPlaceOfWalk(root); ok {
			all = append(all, listed{Entry: entry, root: new(*root)})
		} else {
			root.Device = cmp.Or(fspath.DeviceOf(root.Path), root.Device)
			toWalk = append(toWalk, root.Root)
			walked = append(walked, new(*root))
		}
	}
	c.Roots = slices.DeleteFunc(c.Roots, func(root catalog.Root) bool { return deleted[root.Path] })

	entries, err := walk.Walker{
		Workers: u.Workers, Visit: u.Folder,
		Roots:    u.spellings.Both(rootPaths...),
		Unwanted: u.spellings.Both(append([]string{u.writer.home}, c.Removed...)...),
	}.Walk(u.ctx, toWalk...)
	for i, underRoot := range entries {
		all = slices.Grow(all, len(underRoot))
		for _, entry := range underRoot {
			// A folder that could not be listed may hold files of any partition.
			if entry.Err != nil || entry.Skip != "" || c.Takes(entry.Path) {
				all = append(all, listed{Entry: entry, root: walked[i]})
			}
		}
	}
	slices.SortFunc(all, func(a, b listed) int { return cmp.Compare(a.Path, b.Path) })
	live := u.live
	for i := range all {
		for len(live) > 0 && live[0].Path < all[i].Path {
			live = live[1:]
		}
		if len(live) > 0 && live[0].Path == all[i].Path {
			all[i].own = &live[0]
		}
	}
	return all, err
}

// isDeleted reports whether a root was deleted, as opposed to unplugged. It was deleted if the root above it is
// still there, or was deleted too.
func (u *update) isDeleted(root *catalog.Root, deleted fspath.Set) bool {
	above := u.catalog.RootAbove(root.Path)
	if above == nil {
		return false
	}
	_, err := os.Stat(root.Path)
	if !errors.Is(err, fs.ErrNotExist) {
		return false
	}
	_, err = os.Stat(above.Path)
	return deleted[above.Path] || err == nil && !isUnmounted(above)
}

// inPlaceOfWalk returns the single entry that stands for a root which must not be walked. It reports false for
// any other root.
func (u *update) inPlaceOfWalk(root *catalog.Root) (walk.Entry, bool) {
	entry := walk.Entry{Path: root.Path}
	switch {
	case root.Path == api.StdinPath:
	case isUnmounted(root):
		entry.Err = errUnmounted
	case fspath.Within(u.spellings.Real(root.Path), u.spellings.Real(u.writer.home)):
		entry.Skip = "part of the index"
	case !u.spellings.AddRoot(root.Path):
		entry.Skip = "indexed under another name"
	default:
		return entry, false
	}
	return entry, true
}

// isUnmounted recognises the empty mount point that an unplugged disk leaves behind.
func isUnmounted(root *catalog.Root) bool {
	info, err := os.Stat(root.Path)
	if err != nil || !info.IsDir() || root.Device == 0 || root.Device == fspath.DeviceOf(root.Path) {
		return false
	}
	entries, _ := os.ReadDir(root.Path) // A folder that cannot be listed counts as unmounted, so its documents are kept too.
	return len(entries) == 0
}
