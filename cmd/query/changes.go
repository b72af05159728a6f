package main

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/concord-search/concord/index"
	"github.com/concord-search/concord/internal/base/fanout"
	"github.com/concord-search/concord/internal/cli/output"
)

// A changeWatch notes which of the printed documents have changed on disk. It checks them
// in parallel batches, because a system call for each document would hold up the printing.
type changeWatch struct {
	enabled bool
	workers int

	last      string
	unchecked []*index.Document
	changed   []string
}

// see notes a document that is being printed, and reports whether it differs from the last one.
func (w *changeWatch) see(d *index.Document) bool {
	const maxUnchecked = 1 << 14
	if d.Path == w.last {
		return false
	}
	w.last = d.Path
	if w.enabled {
		w.unchecked = append(w.unchecked, d)
		if len(w.unchecked) == maxUnchecked {
			w.check()
		}
	}
	return true
}

func (w *changeWatch) check() {
	const share = 64 // Each task checks this many neighbours, whose common folders the system caches.
	documents := w.unchecked
	_ = fanout.Each(context.Background(), fanout.Workers(w.workers), (len(documents)+share-1)/share, func(_, task int) error {
		for i := task * share; i < min((task+1)*share, len(documents)); i++ {
			if !documents[i].Changed() {
				documents[i] = nil
			}
		}
		return nil
	})
	for _, d := range documents {
		if d != nil {
			w.changed = append(w.changed, d.Path)
		}
	}
	w.unchecked = documents[:0]
}

func (w *changeWatch) warn() {
	w.check()
	slices.Sort(w.changed) // Ranked results may name a document more than once.
	w.changed = slices.Compact(w.changed)
	if len(w.changed) == 0 {
		return
	}
	const maxNamed = 3
	names := slices.Clone(w.changed[:min(len(w.changed), maxNamed)])
	for i, path := range names {
		names[i] = output.FromHere().Show(path)
	}
	if more := len(w.changed) - len(names); more > 0 {
		names = append(names, fmt.Sprint("and ", more, " more"))
	}
	command.Say("changed or removed since indexing: %s; run indexer to refresh", strings.Join(names, ", "))
}
