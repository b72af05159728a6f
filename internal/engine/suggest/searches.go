package suggest

import (
	"cmp"
	"maps"
	"regexp"
	"slices"
	"strings"

	"github.com/concord-search/concord/fuzzy"
	"github.com/concord-search/concord/index/api"
	"github.com/concord-search/concord/internal/engine/search"
	"github.com/concord-search/concord/internal/text/fold"
)

const (
	// spellingSample is how many occurrences of a phrase decide how it is usually spelled.
	spellingSample = 200
	// patternsAtOnce keeps a batch of the longest texts within the limits of a search.
	patternsAtOnce = 1 << 17
)

// loosely returns a query for whole words in the documents of the request, under loose folding.
func (s *suggester) loosely(limit int64) api.Query {
	return api.Query{Loose: true, WholeWords: true, Limit: limit, Globs: s.flags.Globs, Filter: s.flags.Filter, Document: s.flags.Document, Workers: s.flags.Workers}
}

// byLetters is like loosely, but disregards what stands between the letters.
func (s *suggester) byLetters(limit int64) api.Query {
	q := s.loosely(limit)
	q.Letters = true
	return q
}

// eachBatch calls run with a query for each batch of the texts, and the places in texts of each of its patterns.
// Texts that fold to the same share a pattern. Those that the query would refuse are left out.
func (s *suggester) eachBatch(q api.Query, texts []string, run func(q api.Query, places [][]int) error) error {
	mode := search.ModeOf(&q)
	if q.SmartCase {
		mode = fold.Exact
	}
	var patterns []string
	var places [][]int
	numbers := map[string]int{}
	for i, text := range texts {
		key := mode.String(text)
		if number, isKnown := numbers[key]; isKnown {
			places[number] = append(places[number], i)
			continue
		}
		if q.Kind == api.Regexp {
			text = regexp.QuoteMeta(text)
		}
		if q.Patterns = []string{text}; q.Validate() == nil { // A short word may be too short for the edits.
			numbers[key] = len(patterns)
			patterns = append(patterns, text)
			places = append(places, []int{i})
		}
	}
	if !s.isIndexed {
		s.oneAtATime.Lock()
		defer s.oneAtATime.Unlock()
	}
	size := patternsAtOnce
	if q.Lines { // The lines of a batch would be counted together.
		size = 1
	}
	for first := 0; first < len(patterns); first += size {
		q.Patterns = patterns[first:min(first+size, len(patterns))]
		if err := run(q, places[first:]); err != nil {
			return err
		}
	}
	return nil
}

// count returns how often a query finds each text, or 0 if it would refuse it.
func (s *suggester) count(q api.Query, texts []string) ([]int64, error) {
	q.Longest = false                         // Each text is counted for itself.
	q.Within = cmp.Or(q.Within, api.Touching) // Most texts count 0, and that is no error.
	counts := make([]int64, len(texts))
	return counts, s.eachBatch(q, texts, func(q api.Query, places [][]int) error {
		found, err := s.corpus.Count(s.ctx, q)
		for pattern, count := range found {
			for _, i := range places[pattern] {
				counts[i] = count
			}
		}
		return err
	})
}

// eachMatch calls use with each match of each text.
func (s *suggester) eachMatch(q api.Query, texts []string, use func(text int, m *api.Match) error) error {
	return s.eachBatch(q, texts, func(q api.Query, places [][]int) error {
		for m, err := range s.corpus.Search(s.ctx, q) {
			for i := 0; err == nil && i < len(places[m.Pattern]); i++ {
				err = use(places[m.Pattern][i], &m)
			}
			if err != nil {
				return err
			}
		}
		return nil
	})
}

// usages returns, for each text, the ways in which the matches of a query have it.
func (s *suggester) usages(q api.Query, texts []string) ([][]fuzzy.Word, error) {
	tallies := make([]tally, len(texts))
	err := s.eachMatch(q, texts, func(text int, m *api.Match) error {
		tallies[text].add(m.Text)
		return nil
	})
	found := make([][]fuzzy.Word, len(texts))
	for i := range tallies {
		found[i] = tallies[i].usages()
	}
	return found, err
}

// A tally counts the spellings of some phrases. The zero tally is empty.
type tally map[string]int64

// add counts a spelling. A suggestion is one line, so a spelling that is wrapped is put on one.
func (t *tally) add(spelling string) {
	if strings.ContainsAny(spelling, "\r\n\t") {
		spelling = strings.Join(strings.Fields(spelling), " ")
	}
	if *t == nil {
		*t = tally{}
	}
	(*t)[spelling]++
}

// usages joins the spellings that are loosely the same, under the commonest. The commonest usage comes first.
func (t tally) usages() (usages []fuzzy.Word) {
	numbers := map[string]int{}
	// Of spellings that tie, lower case sorts last and wins.
	for _, spelling := range slices.Sorted(maps.Keys(t)) {
		key := fold.Loose.String(spelling)
		number, isKnown := numbers[key]
		if !isKnown {
			number = len(usages)
			numbers[key] = number
			usages = append(usages, fuzzy.Word{Text: spelling})
		}
		usage := &usages[number]
		usage.Count += t[spelling]
		if t[spelling] >= t[usage.Text] {
			usage.Text = spelling
		}
	}
	slices.SortStableFunc(usages, func(a, b fuzzy.Word) int { return cmp.Compare(b.Count, a.Count) })
	return usages
}
