// Package wordlist counts the words of an index, and orders matches by the words around them.
//
// Nothing is stored for this: every list comes from a pass over the text, so it is exact whatever the
// history of the index. Workers take whole documents (count.go), and count each spelling in tables of
// their own (table.go). Those are added up, folded, scored (statistics.go) and sorted (rows.go).
//
// Two things keep the memory bounded. If the tables overflow, the items are divided by their hashes,
// and each part gets a pass of its own. And for the commonest n-grams, a first pass finds the few that
// could be among them (sketch.go).
package wordlist

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"strings"

	"github.com/concord-search/concord/index/api"
	"github.com/concord-search/concord/internal/base/fanout"
	"github.com/concord-search/concord/internal/engine/search"
	"github.com/concord-search/concord/internal/format/catalog"
	"github.com/concord-search/concord/internal/format/segment"
	"github.com/concord-search/concord/internal/text/fold"
)

const (
	defaultMemory   = 128 << 20
	shareForSorting = 4 // a sort gets this part of the memory
	maxWorkers      = 8 // each has a table with all the common words
)

// A job is the making of one list.
type job struct {
	api.WordQuery
	Memory    int // How many bytes the tables of all the workers may take.
	ctx       context.Context
	documents []document
	bytes     int64
	matches   int64 // of Node
	stop      map[string]bool
	workers   []worker

	sketch *sketch // unless nil, only the items that it admits are counted
}

// List calls emit with the rows of a list, best first, until emit fails. Its tables take at most
// memory bytes; 0 is the default.
func List(ctx context.Context, c *catalog.Catalog, q api.WordQuery, memory int, emit func(api.Word) error) error {
	j := newJob(ctx, q, memory)
	chosen, err := j.choose(c)
	if err != nil || len(chosen) == 0 {
		return err
	}
	if err := j.listDocuments(c, chosen); err != nil || j.List == api.Collocates && j.matches == 0 {
		return err
	}
	rows := j.newRows()
	if j.wantsSketch() {
		rows, err = j.countCommonest()
	} else {
		err = j.countPart(part{}, rows.add)
	}
	j.workers = nil
	if err == nil {
		err = rows.each(emit)
	}
	return errors.Join(err, rows.sorter.Close())
}

func newJob(ctx context.Context, q api.WordQuery, memory int) *job {
	const defaultSpan = 5
	q.Ngram = max(q.Ngram, 1)
	q.Span = cmp.Or(q.Span, defaultSpan)
	j := &job{WordQuery: q, Memory: cmp.Or(memory, defaultMemory), ctx: ctx, stop: map[string]bool{}}
	for _, word := range q.Stop {
		j.stop[strings.TrimSpace(fold.Loose.String(word))] = true
	}
	return j
}

func (j *job) choose(c *catalog.Catalog) ([]catalog.Extent, error) {
	return search.Admitted(j.ctx, c, j.Globs, j.Document)
}

// listDocuments lists the documents to read, and what in each is inside: in a window, or in those
// whose keywords are wanted.
func (j *job) listDocuments(c *catalog.Catalog, chosen []catalog.Extent) (err error) {
	read := c.Extents
	if j.List == api.Frequencies {
		read = chosen
	}
	var directory segment.Directory
	numbers := map[segment.DocumentID]int{}
	for id := range catalog.Documents(read) {
		entry, err := directory.Entry(id.Segment, id.Number)
		if err != nil {
			return err
		}
		numbers[id], j.bytes = len(j.documents), j.bytes+entry.Size()
		j.documents = append(j.documents, document{segment: id.Segment, Span: entry.Span})
	}
	switch {
	case j.List == api.Keywords:
		for id := range catalog.Documents(chosen) {
			j.documents[numbers[id]].isInside = true
		}
	case j.List == api.Collocates && len(chosen) > 0:
		err = j.findNode(c, numbers)
	}
	// The largest go first, so that the workers finish together.
	slices.SortStableFunc(j.documents, func(a, b document) int { return cmp.Compare(b.Size(), a.Size()) })
	j.workers = make([]worker, min(fanout.Workers(j.Workers), maxWorkers, len(j.documents)))
	return err
}

// findNode notes where the matches are, given the place of each document in the list.
func (j *job) findNode(c *catalog.Catalog, numbers map[segment.DocumentID]int) error {
	node := j.Node
	node.Globs, node.Document, node.Workers, node.OffsetsOnly = j.Globs, j.Document, j.Workers, true
	var last *api.Document
	var d *document
	return search.Matches(j.ctx, c, node, func(m *api.Match) error {
		if m.Document != last {
			last, d = m.Document, &j.documents[numbers[search.StoredOf(m.Document).DocumentID]]
		}
		d.starts.add(m.Start)
		d.ends.add(m.End)
		j.matches++
		return nil
	})
}
