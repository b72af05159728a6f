package rank

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/concord-search/concord/index/api"
	"github.com/concord-search/concord/internal/format/catalog"
	"github.com/concord-search/concord/internal/text/clause"
)

// Whole documents are scored by BM25 (Robertson and Zaragoza, "The Probabilistic Relevance Framework: BM25 and
// Beyond", 2009), with the usual values for k1 (saturation) and b (lengthWeight). A pair of words that stand as
// they were typed counts as one more term, worth pairShare of the commoner of the two.
const (
	saturation   = 1.2
	lengthWeight = 0.75
	pairShare    = 0.2
)

// stopWords say nothing of what a document is about. Rarity does not rule them out, since
// questions are full of words that are rare in answers.
const stopWords = " a about after all also am an and any are as at be because been before being between both but by can could" +
	" did do does each for from had has have he her here him his how i if in into is it its may me might more most much must my no nor not" +
	" of on only or other our over s shall she should so some such t than that the their them then there these they this those through to" +
	" under until up upon us very was we were what when where whether which while who whom whose why will with would you your "

// scoredTerms reports, for each term, whether it counts towards the score of a whole document. Stop words count
// only in a query that has no other words.
func (p *Plan) scoredTerms() []bool {
	isScored := make([]bool, len(p.terms))
	for i, t := range p.terms {
		isScored[i] = p.byDocument && t.role == clause.Optional && !strings.Contains(stopWords, " "+t.text+" ")
	}
	if p.byDocument && !slices.Contains(isScored, true) {
		for i, t := range p.terms {
			isScored[i] = t.role == clause.Optional
		}
	}
	return isScored
}

// inverseDocumentFrequency is the IDF of BM25, in Lucene's form, which is never negative.
func inverseDocumentFrequency(documentFrequency, documents int64) float64 {
	return math.Log1p((float64(documents-documentFrequency) + 0.5) / (float64(documentFrequency) + 0.5))
}

// queryTermWeight returns the weight of a word that the query uses so many times. Each use adds less than the
// one before, since a long question repeats words for its grammar as much as for their importance.
func queryTermWeight(uses int) float64 {
	const querySaturation = 8 // This is k3 of BM25, with Okapi's value.
	return float64(uses) * (querySaturation + 1) / (float64(uses) + querySaturation)
}

// A scoredDocument is a document with the parts of its score.
type scoredDocument struct {
	extent catalog.Extent
	score  float64
	shares []api.Share
}

// bestDocuments returns the best passage of each of the best documents, with the document's score.
func (j *job) bestDocuments(m *model, extents []catalog.Extent, limit int) (passages []api.Passage, _ error) {
	var best []scoredDocument
	keepBest := func() {
		slices.SortStableFunc(best, func(a, b scoredDocument) int { return cmp.Compare(b.score, a.score) })
		best = best[:min(len(best), limit)]
	}
	pairs := m.pairs()
	isWanted := func(term int) bool {
		return m.weights[term].documentWeight > 0 || m.terms[term].role != clause.Optional
	}
	err := j.eachTally(extents, isWanted, pairs, func(t *tally) {
		if d, ok := m.scoreDocument(t, pairs); ok {
			best = append(best, d)
		}
		if len(best)/2 > limit {
			keepBest()
		}
	})
	if err != nil {
		return nil, err
	}
	keepBest()

	// The conditions have been met by the document, so its passage need not meet them.
	free := *m
	free.required = 0 // The document has no excluded term, so that condition can stay.
	for _, d := range best {
		found, err := j.bestPassages(&free, []catalog.Extent{d.extent}, 1)
		if err != nil {
			return nil, err
		}
		for _, p := range found {
			p.Score, p.Shares = d.score, d.shares
			passages = append(passages, p)
		}
	}
	return passages, nil
}

// pairs returns the pairs of scored words that were typed with only stop words between them.
func (m *model) pairs() (pairs []pair) {
	scored := slices.DeleteFunc(slices.Clone(m.slots), func(s slot) bool { return m.weights[s.term].documentWeight == 0 })
	for i := 1; i < len(scored); i++ {
		if gap := scored[i].place - scored[i-1].place; gap <= maxLink {
			pairs = append(pairs, pair{scored[i-1].term, scored[i].term, gap})
		}
	}
	return pairs
}

// scoreDocument returns the BM25 score of a document. It reports false if the document fails a condition.
func (m *model) scoreDocument(t *tally, pairs []pair) (d scoredDocument, ok bool) {
	norm := saturation * (1 - lengthWeight + lengthWeight*float64(t.span.Size())/m.averageSize)
	saturate := func(count int64) float64 { return float64(count) * (saturation + 1) / (float64(count) + norm) }
	var total float64
	add := func(reason string, worth float64) {
		if worth > 0 {
			total += worth
			d.shares = append(d.shares, api.Share{Reason: reason, Points: worth})
		}
	}
	for number, counts := range t.terms {
		if m.required.has(number) && counts.all == 0 || m.excluded.has(number) && counts.all > 0 {
			return d, false
		}
		add(m.terms[number].text, m.weights[number].documentWeight*saturate(counts.all))
	}
	var inOrder float64
	for i, p := range pairs {
		inOrder += pairShare * min(m.weights[p.first].documentWeight, m.weights[p.second].documentWeight) * saturate(t.pairs[i])
	}
	add("(in order)", inOrder)
	d.extent = catalog.ExtentOf(t.DocumentID, t.span)
	d.score = math.Round(total*1000) / 1000
	return d, true
}
