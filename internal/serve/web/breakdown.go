package web

import (
	"cmp"
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"github.com/concord-search/concord/index"
	"github.com/concord-search/concord/internal/text/fold"
)

// A share is the number of matches in one document or folder.
type share struct {
	documentRecord
	Count int64  `json:"count"`
	Words *int64 `json:"words,omitempty"`

	document *index.Document
}

// breakdown says which documents, folders and authors have the most matches. With no pattern, it counts documents.
func breakdown(c *call) error {
	q := c.query()
	if c.WithWords && len(q.Patterns) == 0 {
		return badRequest("words needs q")
	}
	all, err := c.shares(q)
	if err != nil {
		return err
	}
	most := func(shares []share) []share {
		slices.SortStableFunc(shares, func(a, b share) int { return cmp.Compare(b.Count, a.Count) })
		return append([]share{}, shares[:min(len(shares), int(c.Limit))]...)
	}
	folders := most(byFolder(all))
	documents := most(all)
	for i := 0; c.WithWords && i < len(documents); i++ {
		q.Document = documents[i].document
		q.CountWords = true
		for n, err := range c.index.CountByDocument(c.ctx, q) {
			if err != nil {
				return err
			}
			documents[i].Words = &n.Words
		}
	}
	answer := map[string]any{"documents": documents, "folders": folders, "count": len(all)}
	if authors := byAuthor(all, int(c.Limit)); authors != nil {
		answer["authors"] = authors
	}
	return c.encode(answer)
}

// An authorShare is the number of matches that a search has with one author for its filter.
type authorShare struct {
	Author string `json:"author"`
	Count  int64  `json:"count"`
}

// byAuthor returns the authors with most matches. A filter matches part of a name, so each has the matches
// of the works that were written with others too.
func byAuthor(documents []share, limit int) (authors []authorShare) {
	counts := map[string]int64{}
	for _, d := range documents {
		if d.Author != "" {
			counts[d.Author] += d.Count
		}
	}
	folded := make(map[string]string, len(counts))
	for author, count := range counts {
		authors = append(authors, authorShare{author, count})
		folded[author] = fold.Loose.String(author)
	}
	mostFirst := func(a, b authorShare) int {
		return cmp.Or(cmp.Compare(b.Count, a.Count), cmp.Compare(a.Author, b.Author))
	}
	slices.SortFunc(authors, mostFirst)
	authors = authors[:min(len(authors), limit)]
	for i := range authors {
		a, name := &authors[i], folded[authors[i].Author]
		for other, otherName := range folded {
			if other != a.Author && strings.Contains(otherName, name) {
				a.Count += counts[other]
			}
		}
	}
	slices.SortFunc(authors, mostFirst)
	return authors
}

func (c *call) shares(q index.Query) (all []share, _ error) {
	if len(q.Patterns) == 0 {
		for d, err := range c.index.Unmatched(c.ctx, q) {
			if err != nil {
				return nil, err
			}
			all = append(all, share{documentRecord: c.describe(d), Count: 1})
		}
		return all, nil
	}
	for n, err := range c.index.CountByDocument(c.ctx, q) {
		if err != nil {
			return nil, err
		}
		all = append(all, share{documentRecord: c.describe(n.Document), Count: n.Count, document: n.Document})
	}
	return all, nil
}

// byFolder finds the deepest folder that holds all the documents, and totals the counts in each of its subfolders.
func byFolder(documents []share) (folders []share) {
	const separator = string(filepath.Separator)
	if len(documents) == 0 {
		return nil
	}
	top := documents[0].Path
	for _, d := range documents {
		for top != "" && (!strings.HasSuffix(top, separator) || !strings.HasPrefix(d.Path, top)) {
			top = top[:len(top)-1]
		}
	}
	counts := map[string]int64{}
	for _, d := range documents {
		if name, _, ok := strings.Cut(d.Path[len(top):], separator); ok {
			counts[cmp.Or(top+name, separator)] += d.Count
		}
	}
	for _, path := range slices.Sorted(maps.Keys(counts)) {
		folders = append(folders, share{documentRecord: documentRecord{Path: path}, Count: counts[path]})
	}
	return folders
}
