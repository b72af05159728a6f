package web

import (
	"cmp"
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"github.com/concord-search/concord/index"
)

// A share is the number of matches in one document or folder.
type share struct {
	documentRecord
	Count int64  `json:"count"`
	Words *int64 `json:"words,omitempty"`

	document *index.Document
}

// breakdown says which documents and folders have the most matches. With no pattern, it counts documents.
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
	return c.encode(map[string]any{"documents": documents, "folders": folders, "count": len(all)})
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
