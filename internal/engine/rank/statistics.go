package rank

import (
	"context"

	"github.com/concord-search/concord/index/api"
	"github.com/concord-search/concord/internal/format/catalog"
)

// Statistics is what scoring needs to know of all the text, beyond what a dictionary says.
// Those of several indexes add up.
type Statistics struct {
	Bytes, Documents int64
	// Occurrences says how often each term occurs as it was typed, if the dictionary does not count it.
	Occurrences []int64
	// DocumentFrequencies says how many documents have each term, when whole documents are ranked.
	// The tag keeps the name by which other machines know the field.
	DocumentFrequencies []int64 `cbor:"Holders"`
}

// NoStatistics returns the statistics of an index with no documents.
func (p *Plan) NoStatistics() Statistics {
	return Statistics{Occurrences: make([]int64, len(p.terms)), DocumentFrequencies: make([]int64, len(p.terms))}
}

// Add adds the statistics of another index under the same plan.
func (s *Statistics) Add(other Statistics) {
	s.Bytes += other.Bytes
	s.Documents += other.Documents
	for i := range s.Occurrences {
		s.Occurrences[i] += other.Occurrences[i]
		s.DocumentFrequencies[i] += other.DocumentFrequencies[i]
	}
}

// Gather returns the statistics of a whole index. It ignores the query's choice of documents, so that
// restricting the documents changes no score.
func (p *Plan) Gather(ctx context.Context, c *catalog.Catalog, q api.RankQuery) (Statistics, error) {
	documents, bytes := c.Size()
	s := p.NoStatistics()
	s.Bytes = bytes
	s.Documents = int64(documents)
	var terms []*term
	var numbers []int
	isScored := p.scoredTerms()
	for i, t := range p.terms {
		switch {
		case p.byDocument && isScored[i], t.uncounted && t.corrections == nil:
			terms = append(terms, t)
			numbers = append(numbers, i)
		case t.uncounted: // Only the typed word is counted. Its corrections may be common, and need no counting.
			bare := &term{forms: map[string]uint8{t.text: 0}, senses: t.senses}
			if err := bare.addNeedles(map[string]int64{t.text: 0}); err != nil {
				return s, err
			}
			terms = append(terms, bare)
			numbers = append(numbers, i)
		}
	}
	if len(terms) == 0 {
		return s, ctx.Err()
	}
	j, err := newJob(ctx, c, terms, q)
	if err != nil {
		return s, err
	}
	defer j.release()
	return s, j.eachTally(c.Extents, census{isWanted: func(int) bool { return true }, hasNames: p.byDocument}, func(t *tally) {
		for i, number := range numbers {
			s.Occurrences[number] += t.terms[i].asTyped
			if t.terms[i].all > 0 || t.terms[i].isInName {
				s.DocumentFrequencies[number]++
			}
		}
	})
}
