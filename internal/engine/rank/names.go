package rank

import (
	"bytes"
	"path/filepath"
	"strings"
	"unicode"

	"github.com/concord-search/concord/internal/format/catalog"
	"github.com/concord-search/concord/internal/format/segment"
	"github.com/concord-search/concord/internal/text/clause"
	"github.com/concord-search/concord/internal/text/fold"
	"github.com/concord-search/concord/internal/text/words"
)

// The name of a document is its title, and the name of its file without the folder and the extension. Names are in
// no index, so each is read for each query that ranks documents. Conditions do not apply to them.

// A nameTable finds the terms of a census in names.
type nameTable struct {
	terms []*term
	forms map[string][]nameHit // A word is looked up here.
	// others has the numbers of the terms that are not whole words: prefixes, and letters of scripts without spaces.
	others []int
}

type nameHit struct {
	term  int
	sense uint8
}

func newNameTable(terms []*term, c *census) *nameTable {
	table := &nameTable{terms: terms, forms: map[string][]nameHit{}}
	for number, t := range terms {
		if !c.hasNames || t.role != clause.Optional || !c.isWanted(number) {
			continue
		} else if t.forms == nil || t.hasSeveralTokens() {
			table.others = append(table.others, number)
			continue
		}
		gains := c.gainsOf(number)
		for text, sense := range t.forms {
			if gains == nil || gains[sense] > 0 {
				table.forms[text] = append(table.forms[text], nameHit{number, sense})
			}
		}
	}
	return table
}

// appendHits appends the hits in a name. The parts of a word such as SourdoughBread2 count as words too.
func (n *nameTable) appendHits(hits []nameHit, name []byte, mapping *fold.Text) []nameHit {
	mapping.Reset(name, fold.Loose)
	folded := mapping.Folded
	for start, end := range words.Tokens(folded) {
		from, to := mapping.Span(start, end)
		spelling := name[from:to]
		for _, h := range n.forms[string(folded[start:end])] {
			if exact := n.terms[h.term].exact; exact == nil || exact.matches(spelling, clause.SignsOf(folded, start, end)) {
				hits = append(hits, h)
			}
		}
		for _, number := range n.others {
			if bytes.HasPrefix(folded[start:], []byte(strings.TrimSuffix(n.terms[number].text, "*"))) {
				hits = append(hits, nameHit{term: number})
			}
		}
		if !bytes.ContainsFunc(spelling[1:], func(r rune) bool { return unicode.IsUpper(r) || unicode.IsDigit(r) }) {
			continue
		}
		word, seams := fold.Loose.String(string(spelling)), seamsOf(string(spelling))
		for i := 1; i < len(seams) && len(seams) > 2; i++ {
			for _, h := range n.forms[word[seams[i-1]:seams[i]]] {
				if n.terms[h.term].exact == nil {
					hits = append(hits, h)
				}
			}
		}
	}
	return hits
}

// appendNameTallies appends a tally for each document that starts in a task of eachTally, and has a term in its name.
func (j *job) appendNameTallies(tallies []*tally, w *worker, task catalog.Extent, names *nameTable, c *census) ([]*tally, error) {
	directory := &w.finder.directory
	first, err := directory.Find(task.Segment, task.From)
	if err != nil {
		return nil, err
	}
	var name []byte
	var hits []nameHit
	for number := first.Number; number < task.First+task.Count; number++ {
		record, span, err := directory.Record(task.Segment, number)
		if err != nil {
			return nil, err
		}
		if span.From >= task.From+tallyTask {
			break
		} else if span.From < task.From {
			continue
		}
		file := filepath.Base(record.Path)
		name = append(append(append(name[:0], strings.TrimSuffix(file, filepath.Ext(file))...), '\n'), record.Title...)
		if hits = names.appendHits(hits[:0], name, &w.checker.mapping); len(hits) == 0 {
			continue
		}
		t := j.newTally(segment.DocumentID{Segment: task.Segment, Number: number}, span, c)
		for _, h := range hits {
			t.terms[h.term].isInName = true
			if h.sense == 0 {
				t.terms[h.term].asTyped++
			}
		}
		tallies = append(tallies, t)
	}
	return tallies, nil
}
