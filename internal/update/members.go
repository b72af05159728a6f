package update

import (
	"cmp"
	"errors"
	"fmt"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/concord-search/concord/internal/catalog"
	"github.com/concord-search/concord/internal/segment"
)

// ErrOnlyMembers is the outcome of an archive, which has no text of its own.
var ErrOnlyMembers = errors.New("it has members, and no text of its own")

// MemberPaths gives the members of one file their paths. The zero value is ready.
type MemberPaths struct{ uses map[string]int }

// Next returns a path that is under the file, whatever the name says, and that no other member has.
func (m *MemberPaths) Next(file, name string) string {
	name = strings.NewReplacer(`\`, "/", "\x00", "").Replace(name)
	name = cmp.Or(path.Clean("/" + name)[1:], "unnamed")
	if m.uses == nil {
		m.uses = map[string]int{}
	}
	unique, extension := name, path.Ext(name)
	for m.uses[unique] > 0 {
		m.uses[name]++
		unique = fmt.Sprintf("%s (%d)%s", strings.TrimSuffix(name, extension), m.uses[name], extension)
	}
	m.uses[unique]++
	return file + string(filepath.Separator) + filepath.FromSlash(unique)
}

// A holding is what the index has of the members of one file.
type holding struct {
	documents []*document
	skips     []catalog.Skip
}

// holdings returns the holding of each file that has members in the index or among the skips.
func (u *update) holdings(entries []listed) map[string]*holding {
	all := map[string]*holding{}
	of := func(file string) *holding {
		if all[file] == nil {
			all[file] = new(holding)
		}
		return all[file]
	}
	for i := range u.live {
		if d := &u.live[i]; d.inner > 0 {
			h := of(d.Path[:len(d.Path)-d.inner])
			h.documents = append(h.documents, d)
		}
	}
	// A skip that was read, and lies under a file, is of a member.
	isFile := func(path string) bool {
		i, ok := slices.BinarySearchFunc(entries, path, func(e listed, path string) int { return strings.Compare(e.Path, path) })
		return ok && entries[i].Skip == "" && entries[i].Err == nil
	}
	for _, s := range u.skips {
		for above := filepath.Dir(s.Path); s.Versions.Extractor > 0 && above != filepath.Dir(above); above = filepath.Dir(above) {
			if isFile(above) {
				of(above).skips = append(of(above).skips, s)
				break
			}
		}
	}
	return all
}

// isCurrent reports whether a document is what reading a file now would give.
func (u *update) isCurrent(d *document, file segment.Origin) bool {
	then := d.Origin
	then.Path = file.Path
	if d.versions.Extractor == 0 { // plain text is the same under OCR
		then.OCR = file.OCR
	}
	return then == file && d.unread == nil && !d.versions.Before(u.versions())
}
