package segment

import (
	"path/filepath"
	"slices"

	"github.com/concord-search/concord/internal/source/fspath"
)

// A Move is one relocation of a project: the roots that went along, and where to.
// None of them lies within another.
type Move []Rename

// A Rename says that what was at From is now at To.
type Rename struct{ From, To string }

// Moved returns where path is after some moves, oldest first. Each move rewrites a path at
// most once, since one root may have landed inside the old place of another.
func Moved(path string, moves []Move) string {
	for _, move := range moves {
		if i := slices.IndexFunc(move, func(r Rename) bool { return fspath.Within(path, r.From) }); i >= 0 {
			path = filepath.Join(move[i].To, path[len(move[i].From):])
		}
	}
	return path
}
