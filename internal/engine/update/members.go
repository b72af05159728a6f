package update

import (
	"path/filepath"
	"slices"
	"strings"

	"github.com/concord-search/concord/internal/format/catalog"
	"github.com/concord-search/concord/internal/format/segment"
	"github.com/concord-search/concord/internal/source/filetype"
)

// An archiveMembers lists the indexed and the skipped members of one archive.
type archiveMembers struct {
	documents []*document
	skips     []catalog.Skip
}

// membersByArchive groups indexed and skipped members by the path of their archive.
func (u *update) membersByArchive(entries []listed) map[string]*archiveMembers {
	all := map[string]*archiveMembers{}
	of := func(file string) *archiveMembers {
		if all[file] == nil {
			all[file] = new(archiveMembers)
		}
		return all[file]
	}
	for i := range u.live {
		if d := &u.live[i]; d.inner > 0 {
			h := of(d.Path[:len(d.Path)-d.inner])
			h.documents = append(h.documents, d)
		}
	}
	// A skip belongs to a member if an extractor made it and its path lies under a file.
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
	needed := u.versions()
	if d.versions.Extractor == 0 { // Neither OCR nor conversion changes plain text.
		then.OCR = file.OCR
		then.Convert = file.Convert
		if !filetype.IsNamedLikeSubtitles(file.Path) { // Subtitles were plain text until version 4.
			needed.Reader = plainReaderVersion
		}
	}
	return then == file && d.unread == nil && !d.versions.Before(needed)
}
