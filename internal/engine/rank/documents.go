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
// they were typed counts as one more term, worth pairShare of the commoner of the two. A word in the
// document's name counts as nameCount uses in a document of average length, as a field does in BM25F.
// It earns nameShare of its weight besides, which still tells where the text has the word many times.
const (
	nameCount    = 5
	saturation   = 1.2
	lengthWeight = 0.75
	nameShare    = 0.5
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

// A documentModel is a plan with the worth of each term to a whole document. Unlike a model it has all the terms
// of a long query, and they keep their numbers.
type documentModel struct {
	terms []*term
	// weights has each term's inverse document frequency, times its weight in the query. It is 0 for a stop word.
	weights     []float64
	gains       [][]points // A sense of a term matches only if it has a gain.
	pairs       []pair
	averageSize float64
}

func (p *Plan) weighForDocuments(s Statistics) *documentModel {
	m := &documentModel{terms: p.terms, weights: make([]float64, len(p.terms)), averageSize: float64(s.Bytes) / float64(max(s.Documents, 1))}
	for i, t := range p.terms {
		m.gains = append(m.gains, t.weigh(s.Occurrences[i], s.Bytes).gains)
	}
	isScored := p.scoredTerms()
	scored := slices.DeleteFunc(slices.Clone(p.typed), func(w typedWord) bool { return !isScored[w.term] || s.DocumentFrequencies[w.term] == 0 })
	slices.SortFunc(scored, func(a, b typedWord) int { return cmp.Compare(a.place, b.place) })
	uses := make([]int, len(p.terms))
	for i, w := range scored {
		uses[w.term]++
		frequency := s.DocumentFrequencies[w.term]
		if occurrences := s.Occurrences[w.term]; occurrences > 0 && p.terms[w.term].corrections != nil {
			frequency = min(frequency, occurrences) // The documents of the corrections were counted too, and are not wanted.
		}
		m.weights[w.term] = queryTermWeight(uses[w.term]) * inverseDocumentFrequency(frequency, s.Documents)
		if i > 0 && w.place-scored[i-1].place <= maxLink { // Only stop words stand between the two.
			m.pairs = append(m.pairs, pair{scored[i-1].term, w.term, w.place - scored[i-1].place})
		}
	}
	return m
}

// A scoredDocument is a document with the parts of its score.
type scoredDocument struct {
	extent catalog.Extent
	score  float64
	shares []api.Share
}

// bestDocuments returns the best documents of some extents. The job has the terms of m.
func (j *job) bestDocuments(m *documentModel, extents []catalog.Extent, limit int) (best []scoredDocument, _ error) {
	keepBest := func() {
		slices.SortStableFunc(best, func(a, b scoredDocument) int { return cmp.Compare(b.score, a.score) })
		best = best[:min(len(best), limit)]
	}
	wanted := census{pairs: m.pairs, gains: m.gains, hasNames: true}
	wanted.isWanted = func(term int) bool { return m.weights[term] > 0 || m.terms[term].role != clause.Optional }
	err := j.eachTally(extents, wanted, func(t *tally) {
		if d, ok := m.score(t); ok {
			best = append(best, d)
		}
		if len(best)/2 > limit {
			keepBest()
		}
	})
	keepBest()
	return best, err
}

// showDocuments returns the best passage of each document, with the document's score. The job has the terms of m.
func (j *job) showDocuments(m *model, documents []scoredDocument) (passages []api.Passage, _ error) {
	// The document has met the conditions, so its passage need not have the required terms.
	free := *m
	free.required = 0
	for _, d := range documents {
		found, err := j.bestPassages(&free, []catalog.Extent{d.extent}, 1)
		if err == nil && len(found) == 0 { // The document was found by its name, or by words that m has no room for.
			found, err = j.opening(&free, d.extent)
		}
		if err != nil {
			return nil, err
		}
		found[0].Score, found[0].Shares = d.score, d.shares
		passages = append(passages, found[0])
	}
	return passages, nil
}

// score returns the BM25 score of a document. It reports false if the document fails a condition.
func (m *documentModel) score(t *tally) (d scoredDocument, ok bool) {
	length := 1 - lengthWeight + lengthWeight*float64(t.span.Size())/max(m.averageSize, 1)
	saturate := func(count float64) float64 { return count * (saturation + 1) / (count + saturation) }
	var total float64
	add := func(reason string, worth float64) {
		if worth > 0 {
			total += worth
			d.shares = append(d.shares, api.Share{Reason: reason, Points: worth})
		}
	}
	var byName float64
	for number, counts := range t.terms {
		if role := m.terms[number].role; role == clause.Required && counts.all == 0 || role == clause.Excluded && counts.all > 0 {
			return d, false
		}
		count := float64(counts.all) / length
		add(m.terms[number].text, m.weights[number]*saturate(count))
		if counts.isInName {
			byName += m.weights[number] * (saturate(count+nameCount) - saturate(count) + nameShare)
		}
	}
	var inOrder float64
	for i, p := range m.pairs {
		inOrder += pairShare * min(m.weights[p.first], m.weights[p.second]) * saturate(float64(t.pairs[i])/length)
	}
	add("(in order)", inOrder)
	add("(in the name)", byName)
	d.extent = catalog.ExtentOf(t.DocumentID, t.span)
	d.score = math.Round(total*1000) / 1000
	return d, true
}
