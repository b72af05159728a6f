package index

import (
	"github.com/concord-search/concord/internal/bridge"
	"github.com/concord-search/concord/internal/catalog"
	"github.com/concord-search/concord/internal/concordance"
	"github.com/concord-search/concord/internal/rank"
	"github.com/concord-search/concord/internal/search"
	"github.com/concord-search/concord/store"
)

func init() {
	bridge.Contents = func(ix any) (_ *catalog.Catalog, snapshots []*store.Snapshot) {
		for _, p := range ix.(*Index).parts {
			snapshots = append(snapshots, p.snapshot)
		}
		return ix.(*Index).catalog, snapshots
	}
	bridge.Stored = func(d any) *search.Document { return d.(*Document).internal() }
	bridge.Document = func(stored *search.Document) any { return newDocument(stored, nil) }
	bridge.Ranking = func(p []rank.Passage, c []rank.Correction) any { return newRanking(p, c) }
	bridge.WordQuery = func(q any) concordance.Query { return q.(*WordQuery).internal() }
}
