package index

import (
	"github.com/concord-search/concord/internal/catalog"
)

// Skipped returns what is under the roots and was passed over, in the order of paths.
func (ix *Index) Skipped() ([]Skip, error) {
	if err := ix.checkOpen(); err != nil {
		return nil, err
	}
	var all []catalog.Skip
	for _, p := range ix.parts {
		notes, err := p.catalog.Notes()
		if err != nil {
			return nil, err
		}
		all = append(all, notes.Skips...)
	}
	catalog.SortSkips(all)
	return append([]Skip{}, catalog.PublicSkips(all)...), nil
}
