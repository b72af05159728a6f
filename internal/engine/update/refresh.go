package update

import (
	"cmp"
	"errors"
	"slices"

	"github.com/concord-search/concord/index/api"
	"github.com/concord-search/concord/internal/format/catalog"
	"github.com/concord-search/concord/internal/format/segment"
	"github.com/concord-search/concord/internal/source/fspath"
	"github.com/concord-search/concord/internal/source/read"
	"github.com/concord-search/concord/internal/source/walk"
)

// refresh makes the documents under paths agree with the files.
func (u *update) refresh(paths []string) error {
	scope, err := u.nameRoots(paths)
	if err != nil {
		return err
	}
	entries, err := u.list(scope)
	if err != nil {
		return err
	}
	before := outcomes{members: u.membersByArchive(entries), binary: map[segment.Origin]catalog.Skip{}, failed: map[string]bool{}}
	u.skips = slices.DeleteFunc(u.skips, func(s catalog.Skip) bool {
		if s.Kind == api.Binary && !s.Versions.Before(u.versions()) {
			before.binary[s.Origin] = s
		} else if s.Kind == api.Unreadable && s.Versions.Extractor > 0 {
			before.failed[s.Path] = true
		}
		return scope.Covers(s.Path)
	})
	if err := u.compareTouched(entries, before.members); err != nil {
		return err
	}
	firstNewSkip := len(u.skips)
	toRead := u.triage(entries, before)
	waitForSubtraction := u.subtractEarly(toRead)
	fresh, err := u.ingest(toRead)
	if err := cmp.Or(err, waitForSubtraction()); err != nil {
		return err
	}

	// A file that cannot be read now keeps the text that it had.
	failed := fspath.Set{}
	reread := map[string]int{} // It counts the fresh documents of each source that have not yet replaced an old one.
	u.report.Skipped = append(u.report.Skipped, catalog.PublicSkips(u.skips[firstNewSkip:])...)
	for _, s := range u.skips[firstNewSkip:] {
		if s.Kind == api.NeedsExtractor || s.Kind == api.Unreadable {
			failed[s.Path] = true
		}
	}
	var added int
	for i := range fresh {
		d := &fresh[i]
		reread[d.source()] += d.count()
		added += d.count()
	}
	dropped := u.drop(func(d *document) bool {
		if d.unchanged {
			u.report.Unchanged += d.count()
		}
		if left, isReread := reread[d.source()]; isReread {
			changed := min(left, d.count())
			u.report.Changed += changed
			reread[d.source()] -= changed
			return true
		}
		return !d.put && !d.unchanged && scope.Covers(d.Path) && !failed.Covers(d.source())
	})
	u.live = append(u.live, fresh...)
	u.report.Added = added - u.report.Changed
	u.report.Removed += dropped - u.report.Changed
	for _, path := range u.lost {
		_, isReread := reread[path]
		_, isListReread := reread[listOf(path)]
		if !isReread && !isListReread && (failed.Covers(path) || !scope.Covers(path)) {
			u.report.Skipped = append(u.report.Skipped, api.Skip{Path: path, Kind: api.Unreadable, Reason: "its text in the index was damaged and is lost"})
		}
	}
	read.SortSkips(u.report.Skipped)
	u.reportFlaws(scope)
	return u.restoreWords()
}

// reportFlaws lists the flawed documents in scope. An unchanged one is listed too, since its text is still incomplete.
func (u *update) reportFlaws(scope fspath.Set) {
	for i := range u.live {
		if d := &u.live[i]; d.loss != "" && scope.Covers(d.Path) {
			u.report.Flaws = append(u.report.Flaws, api.Flaw{Path: d.Path, Loss: d.loss})
		}
	}
	slices.SortFunc(u.report.Flaws, func(a, b api.Flaw) int { return cmp.Compare(a.Path, b.Path) })
}

// triage sorts the entries three ways. It marks the documents whose files are unchanged, returns the files to
// read, and adds the rest to the skips.
func (u *update) triage(entries []listed, before outcomes) (toRead []segment.Origin) {
	toRead = make([]segment.Origin, 0, max(len(entries)-len(u.live), 0))
	for _, entry := range entries {
		origin := segment.Origin{Path: entry.Path, Stamp: entry.Stamp, Asked: entry.root.Encoding, Method: entry.root.Method}
		switch d := entry.own; {
		case errors.Is(entry.Err, walk.ErrBrokenLink) && !u.holdsAny(entry.Path):
			// A broken link that has documents is not ignored, since it may lead to an unplugged disk.
			u.skips = append(u.skips, ignored(entry.Path, entry.Err.Error()))
		case entry.Err != nil:
			u.skips = append(u.skips, storedSkip(read.SkipFor(entry.Path, entry.Err)))
		case entry.Skip != "":
			u.skips = append(u.skips, ignored(entry.Path, entry.Skip))
		case d != nil && d.put:
			u.skips = append(u.skips, ignored(entry.Path, "a program has put a text under this name"))
		case !u.keep(origin, d, before):
			toRead = append(toRead, origin)
		}
	}
	return toRead
}

// keep keeps the documents and skips that came from a file, if reading it again would give the same, and reports
// whether it did. own is the file's own document, or nil.
func (u *update) keep(file segment.Origin, own *document, before outcomes) bool {
	h := cmp.Or(before.members[file.Path], new(archiveMembers))
	isCurrent := func(d *document) bool { return u.isCurrent(d, file) }
	// Damage may have taken some members and left others, with nothing to show for it.
	mayLackMembers := len(u.report.Repaired) > 0 && (len(h.documents) > 0 || own != nil && own.versions.Extractor > 0)
	lackedProgram := slices.ContainsFunc(h.skips, func(s catalog.Skip) bool { return read.LackedProgram(s.Reason) })
	switch binary := before.binary[file]; {
	case mayLackMembers || lackedProgram || before.failed[file.Path]:
		return false
	case own != nil && isCurrent(own):
		own.unchanged = true
	case binary.Path != "":
		u.skips = append(u.skips, binary)
	case own != nil || !slices.ContainsFunc(h.documents, isCurrent):
		return false
	}
	for _, d := range h.documents {
		d.unchanged = true
	}
	u.skips = append(u.skips, h.skips...)
	return true
}

func ignored(path, reason string) catalog.Skip {
	return catalog.Skip{Origin: segment.Origin{Path: path}, Kind: api.Ignored, Reason: reason}
}

func storedSkip(s api.Skip) catalog.Skip {
	return catalog.Skip{Origin: segment.Origin{Path: s.Path}, Kind: s.Kind, Reason: s.Reason}
}

// outcomes records what earlier updates made of files, apart from the documents under the files' own paths.
type outcomes struct {
	members map[string]*archiveMembers
	binary  map[segment.Origin]catalog.Skip
	failed  map[string]bool // These files failed in an extractor, perhaps after some members.
}
