// Package bridge lets Concord's own packages reach inside the types of package index, which would
// otherwise have to export its plumbing for good.
//
// Package index sets these functions when it is linked. Its types appear as any, since it imports this one.
package bridge

import (
	"github.com/concord-search/concord/internal/catalog"
	"github.com/concord-search/concord/internal/concordance"
	"github.com/concord-search/concord/internal/rank"
	"github.com/concord-search/concord/internal/search"
	"github.com/concord-search/concord/store"
)

var (
	// Contents returns what an *index.Index is made of.
	Contents func(index any) (*catalog.Catalog, []*store.Snapshot)

	// Stored returns what an *index.Document stands for.
	Stored func(document any) *search.Document

	// Document is the reverse of Stored.
	Document func(*search.Document) any

	// Ranking returns an index.Ranking.
	Ranking func([]rank.Passage, []rank.Correction) any

	// WordQuery translates an *index.WordQuery.
	WordQuery func(query any) concordance.Query
)
