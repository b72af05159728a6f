package catalog

import (
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/concord-search/concord/internal/pathname"
	"github.com/concord-search/concord/internal/segment"
)

// FindRoot returns where the root with this path is in Roots, or would go.
func (c *Catalog) FindRoot(path string) (int, bool) {
	return slices.BinarySearchFunc(c.Roots, path, func(r Root, path string) int { return strings.Compare(r.Path, path) })
}

// RootAbove returns the nearest root that path lies under, or nil.
func (c *Catalog) RootAbove(path string) *Root {
	for path != filepath.Dir(path) {
		path = filepath.Dir(path)
		if i, ok := c.FindRoot(path); ok {
			return &c.Roots[i]
		}
	}
	return nil
}

// relocate follows the roots that have moved with the index, and leaves the others.
func (c *Catalog) relocate(home string) {
	if home == c.Home {
		return
	}
	var moves []segment.Move
	for _, root := range c.Roots {
		if c.RootAbove(root.Path) != nil {
			continue
		}
		if move, ok := moveOf(root.Path, c.Home, home); ok && !slices.Contains(moves, move) {
			moves = append(moves, move)
		}
	}
	c.Home, c.skippedMoves = home, append(c.skippedMoves, moves...)
	for _, s := range c.Segments {
		s.Moves = append(s.Moves, moves...)
	}
	for i := range c.Roots {
		c.Roots[i].Path = segment.Moved(c.Roots[i].Path, moves)
	}
	for i := range c.Removed {
		c.Removed[i] = segment.Moved(c.Removed[i], moves)
	}
	slices.SortFunc(c.Roots, func(a, b Root) int { return strings.Compare(a.Path, b.Path) })
}

// moveOf supposes that the folder that held both root and the index has moved, and
// believes it if root is there. A root that is nowhere moves if the index lay
// directly in that folder.
func moveOf(root, oldHome, newHome string) (segment.Move, bool) {
	shared := segment.Move{From: filepath.Dir(oldHome), To: filepath.Dir(newHome)}
	beside := pathname.Within(root, shared.From)
	for !pathname.Within(root, shared.From) && shared.From != filepath.Dir(shared.From) {
		shared = segment.Move{From: filepath.Dir(shared.From), To: filepath.Dir(shared.To)}
	}
	move := segment.Move{From: root, To: segment.Moved(root, []segment.Move{shared})}
	exists := func(path string) bool {
		_, err := os.Lstat(path)
		return err == nil
	}
	// The folder that now holds the index always exists, so it proves nothing: an
	// index under another name, or far from where it was, has moved alone.
	if pathname.Within(newHome, move.To) && exists(root) && !sameLastNames(oldHome, newHome, root) {
		return move, false
	}
	return move, move.To != root && (exists(move.To) || beside && !exists(root))
}

// sameLastNames reports whether newHome ends as oldHome does below root.
func sameLastNames(oldHome, newHome, root string) bool {
	return pathname.Within(oldHome, root) && strings.HasSuffix(newHome, oldHome[len(root):])
}
