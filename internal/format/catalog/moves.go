package catalog

import (
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/concord-search/concord/internal/format/segment"
	"github.com/concord-search/concord/internal/source/fspath"
)

// relocate rewrites the paths of the roots that have moved with the index, and
// leaves the others.
func (c *Catalog) relocate(home string) {
	var move segment.Move
	// folders holds the moved folders that carried roots. The zero Rename stands
	// for the roots that stayed.
	folders := map[segment.Rename]bool{}
	for _, root := range c.Roots {
		if c.RootAbove(root.Path) != nil {
			continue
		}
		folder := sharedFolder(root.Path, c.Home, home)
		rename := segment.Rename{From: root.Path, To: segment.Moved(root.Path, []segment.Move{{folder}})}
		if hasMoved(rename, c.Home, home) {
			move = append(move, rename)
			folders[folder] = true
		} else {
			folders[segment.Rename{}] = true
		}
	}
	c.Home = home
	if len(move) == 0 {
		return
	}
	c.Relocated = true
	// Paths keep their order if all of them have had the same start replaced.
	c.shuffled = len(folders) > 1 || c.HasPuts
	c.skippedMoves = append(c.skippedMoves, move)
	for _, s := range c.Segments {
		s.Moves = append(s.Moves, move)
	}
	for i := range c.Roots {
		c.Roots[i].Path = segment.Moved(c.Roots[i].Path, []segment.Move{move})
	}
	for i := range c.Removed {
		c.Removed[i] = segment.Moved(c.Removed[i], []segment.Move{move})
	}
	c.SortRoots()
}

// sharedFolder returns the nearest folder that held both root and the index, and where that
// folder is now if it has carried the index to its new home.
func sharedFolder(root, oldHome, newHome string) segment.Rename {
	folder := segment.Rename{From: filepath.Dir(oldHome), To: filepath.Dir(newHome)}
	for !fspath.Within(root, folder.From) && folder.From != filepath.Dir(folder.From) {
		folder = segment.Rename{From: filepath.Dir(folder.From), To: filepath.Dir(folder.To)}
	}
	return folder
}

// hasMoved decides whether a root went along with the index. It did if it is
// found in the new place. A root that is found in neither place is taken to
// have moved if it lay beside the index.
func hasMoved(root segment.Rename, oldHome, newHome string) bool {
	exists := func(path string) bool {
		_, err := os.Lstat(path)
		return err == nil
	}
	// The folder that now holds the index always exists, so it proves nothing: an
	// index under another name, or far from where it was, has moved alone.
	keptItsPlace := fspath.Within(oldHome, root.From) && strings.HasSuffix(newHome, oldHome[len(root.From):])
	if root.To == root.From || fspath.Within(newHome, root.To) && exists(root.From) && !keptItsPlace {
		return false
	}
	return exists(root.To) || fspath.Within(root.From, filepath.Dir(oldHome)) && !exists(root.From)
}

// restoreOrder sorts Extents again if a move has changed the order of the paths. That takes
// reading every record, until an update stores the new order. If a root has landed on
// another, the path that both hold is kept once.
func (c *Catalog) restoreOrder() error {
	if !c.shuffled {
		return nil
	}
	type document struct {
		path   string
		extent Extent
	}
	var documents []document
	var directory segment.Directory
	for id := range Documents(c.Extents) {
		record, span, err := directory.Record(id.Segment, id.Number)
		if err != nil {
			return err
		}
		documents = append(documents, document{record.Path, ExtentOf(id, span)})
	}
	slices.SortStableFunc(documents, func(a, b document) int { return strings.Compare(a.path, b.path) })
	c.Extents = nil
	c.shuffled = false
	for _, d := range slices.CompactFunc(documents, func(a, b document) bool { return a.path == b.path }) {
		c.Extents = Append(c.Extents, d.extent)
	}
	return nil
}
