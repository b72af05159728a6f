package index

import (
	"cmp"
	"slices"

	"github.com/concord-search/concord/internal/catalog"
	"github.com/concord-search/concord/internal/segment"
)

// refresh makes the documents under paths agree with the files.
func (u *update) refresh(paths []string) error {
	scope, err := u.nameRoots(paths)
	if err != nil {
		return err
	}
	entries, err := u.walk(scope)
	if err != nil {
		return err
	}
	known := make(map[string]*segment.Origin, len(u.live))
	for i := range u.live {
		known[u.live[i].Path] = &u.live[i].Origin
	}
	binary := map[segment.Origin]catalog.Skip{}
	u.skips = slices.DeleteFunc(u.skips, func(s catalog.Skip) bool {
		if SkipKind(s.Kind) == Binary {
			binary[s.Origin] = s
		}
		return scope.covers(s.Path)
	})
	outOfScope := len(u.skips)

	unchanged := make(map[string]bool, len(u.live))
	toRead := make([]segment.Origin, 0, max(len(entries)-len(u.live), 0))
	for _, entry := range entries {
		origin := segment.Origin{Path: entry.Path, Stamp: entry.Stamp, Asked: entry.asked}
		switch before := known[entry.Path]; {
		case entry.Err != nil:
			u.skip(segment.Origin{Path: entry.Path}, Unreadable, cause(entry.Err).Error())
		case entry.Skip != "":
			u.skip(segment.Origin{Path: entry.Path}, Ignored, entry.Skip)
		case before != nil && *before == origin:
			unchanged[entry.Path] = true
		case binary[origin].Path != "":
			u.skips = append(u.skips, binary[origin])
		default:
			toRead = append(toRead, origin)
		}
	}
	fresh, err := u.ingest(toRead)
	if err != nil {
		return err
	}

	// What cannot be read now keeps the text that it had.
	kept, reread := pathSet{}, pathSet{}
	for _, s := range u.skips[outOfScope:] {
		u.report.Skipped = append(u.report.Skipped, Skip{s.Path, SkipKind(s.Kind), s.Reason})
		if SkipKind(s.Kind) >= NeedsExtractor {
			kept[s.Path] = true
		}
	}
	for _, h := range fresh {
		if reread[h.Path] = true; known[h.Path] != nil {
			u.report.Changed++
		}
	}
	dropped := u.drop(func(h held) bool {
		return reread[h.Path] || !unchanged[h.Path] && scope.covers(h.Path) && !kept.covers(h.Path)
	})
	u.live = append(u.live, fresh...)
	u.report.Added, u.report.Unchanged = len(fresh)-u.report.Changed, len(unchanged)
	u.report.Removed += dropped - u.report.Changed
	for _, path := range u.lost {
		if !reread[path] && kept.covers(path) {
			u.report.Skipped = append(u.report.Skipped, Skip{path, Unreadable, "its text in the index was damaged and is lost"})
		}
	}
	slices.SortFunc(u.report.Skipped, func(a, b Skip) int { return cmp.Compare(a.Path, b.Path) })
	return nil
}

func (u *update) skip(origin segment.Origin, kind SkipKind, reason string) {
	u.skips = append(u.skips, catalog.Skip{Origin: origin, Reason: reason, Kind: int(kind)})
}
