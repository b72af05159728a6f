// Package wordlist counts the words of an index, and orders matches by the words around them.
//
// Single words are listed from the word indexes of the segments (vocabulary.go), and then only a subcorpus is
// read. Any other list comes from a pass over the text. Both ways are exact, whatever the history of the
// index. Workers take whole documents (count.go), and count each spelling in tables of their own
// (table.go). The counts are added up, folded, scored (statistics.go) and sorted (rows.go). An item is a word or
// an n-gram. Keywords and collocates compare the items inside a subcorpus with those of the whole corpus. The
// subcorpus is the chosen documents, or the words near the matches (neighborhoods.go).
//
// Two things keep the memory bounded. If the tables overflow, the items are partitioned by their hashes, and
// each part gets a pass of its own. And for the commonest n-grams, a first pass with a count-min sketch finds
// the few that could be among them (sketch.go).
//
// several.go and sum.go add up the counts of several indexes, and order.go sorts matches into a concordance.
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
	shareForSorting = 4 // A sort gets the memory divided by this.
	maxWorkers      = 8 // More would waste memory, since each has a table with all the common words.
)

// A job holds the state of making one list.
type job struct {
	api.WordQuery
	Memory    int // The tables of all the workers may take this many bytes.
	ctx       context.Context
	directory segment.Directory
	documents []document
	bytes     int64
	matches   int64 // This counts the matches of Node.
	stop      map[string]bool
	workers   []worker

	// insideOnly says that the totals come from elsewhere. Then only the subcorpus is read, and only the
	// counts inside it are right.
	insideOnly bool

	sketch *sketch // Unless it is nil, only the items that the sketch admits are counted.
}

// List calls emit with the rows of a list, best first, until emit fails. Its tables take at most
// memory bytes; 0 is the default.
func List(ctx context.Context, c *catalog.Catalog, q api.WordQuery, memory int, emit func(api.Word) error) error {
	j := newJob(ctx, q, memory)
	chosen, err := j.choose(c)
	if err != nil || len(chosen) == 0 {
		return err
	}
	v, err := j.begin(c, chosen)
	if err != nil || j.List == api.Collocates && j.matches == 0 {
		return err
	}
	rows := j.newRows()
	switch {
	case v != nil:
		err = rows.addVocabulary(v)
	case j.wantsSketch():
		rows, err = j.countCommonest()
	default:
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
	return search.Admitted(j.ctx, c, j.Globs, j.Filter, j.Document)
}

// begin returns the vocabulary, or nil if the list cannot come from it. It lists the documents to read, and notes
// what is inside the subcorpus: whole documents for keywords, or the words near the matches for collocates.
func (j *job) begin(c *catalog.Catalog, chosen []catalog.Extent) (v *vocabulary, err error) {
	if j.Ngram == 1 && !j.insideOnly && (j.List != api.Frequencies || slices.Equal(chosen, c.Extents)) {
		v, err = j.openVocabulary(c)
		j.insideOnly = v != nil
	}
	read := c.Extents
	switch {
	case err != nil || v != nil && j.List == api.Frequencies:
		return v, err
	case j.insideOnly && j.List == api.Collocates:
		read = nil // findNode lists the documents that have matches.
	case j.insideOnly || j.List == api.Frequencies:
		read = chosen
	}
	numbers, err := j.listDocuments(read)
	switch {
	case err != nil:
	case j.List == api.Keywords:
		for id := range catalog.Documents(chosen) {
			j.documents[numbers[id]].isInside = true
		}
	case j.List == api.Collocates && len(chosen) > 0:
		err = j.findNode(c, numbers)
	}
	if err == nil && j.insideOnly && j.List == api.Collocates {
		err = j.keepExcerpts()
	}
	j.makeWorkers()
	return v, err
}

// listDocuments lists the documents of some extents, and returns the place of each in the list.
func (j *job) listDocuments(read []catalog.Extent) (map[segment.DocumentID]int, error) {
	numbers := map[segment.DocumentID]int{}
	for id := range catalog.Documents(read) {
		numbers[id] = len(j.documents)
		if err := j.addDocument(id); err != nil {
			return nil, err
		}
	}
	return numbers, nil
}

func (j *job) addDocument(id segment.DocumentID) error {
	entry, err := j.directory.Entry(id.Segment, id.Number)
	if err != nil {
		return err
	}
	j.bytes += entry.Size()
	j.documents = append(j.documents, document{segment: id.Segment, Span: entry.Span})
	return nil
}

func (j *job) makeWorkers() {
	// The largest documents go first, so that the workers finish together. The small ones keep their order,
	// since neighbours can share a read.
	slices.SortStableFunc(j.documents, func(a, b document) int { return cmp.Compare(b.Size()/stepSize, a.Size()/stepSize) })
	j.workers = make([]worker, min(fanout.Workers(j.Workers), maxWorkers, len(j.documents)))
}

// findNode records where the matches of Node are. numbers has the place of each document in j.documents.
// A document that has a match is added to both, if it is not there.
func (j *job) findNode(c *catalog.Catalog, numbers map[segment.DocumentID]int) error {
	node := j.Node
	node.Globs, node.Filter, node.Document = j.Globs, j.Filter, j.Document
	node.Workers = j.Workers
	var last segment.DocumentID
	var d *document
	return search.Occurrences(j.ctx, c, node, func(o *search.Occurrence) error {
		if o.DocumentID != last {
			last = o.DocumentID
			if _, isListed := numbers[last]; !isListed {
				numbers[last] = len(j.documents)
				if err := j.addDocument(last); err != nil {
					return err
				}
			}
			d = &j.documents[numbers[last]]
		}
		d.starts.add(o.From - d.From)
		d.ends.add(o.To - d.From)
		j.matches++
		return nil
	})
}
