package suggest

import (
	"context"
	"slices"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/concord-search/concord/fuzzy"
	"github.com/concord-search/concord/index/api"
	"github.com/concord-search/concord/internal/test/testkit"
)

// A sentence is a Corpus with no index behind it, whose dictionary may know more than it holds.
type sentence struct {
	text, forgotten string
	searches        atomic.Int64
}

func (s *sentence) Dictionary(context.Context) (*fuzzy.Dictionary, error) {
	counts := map[string]int64{}
	for word := range strings.FieldsSeq(s.text + " " + s.forgotten) {
		counts[word]++
	}
	return fuzzy.New(counts)
}

func (s *sentence) Count(_ context.Context, texts []string) (counts []int64, _ error) {
	s.searches.Add(1)
	for _, text := range texts {
		counts = append(counts, int64(strings.Count(s.text, text)))
	}
	return counts, nil
}

func (s *sentence) Spellings(_ context.Context, phrases []string, _ bool, _ int64, yield func(int, string)) error {
	s.searches.Add(1)
	for i, text := range phrases {
		for range strings.Count(s.text, text) {
			yield(i, text)
		}
	}
	return nil
}

var plausible = selection{Distance: fuzzy.Plausible, Limit: 3}

func TestOnlyWhatASearchFindsIsOffered(t *testing.T) {
	s := &suggester{Corpus: &sentence{text: "the green boat and the green gate", forgotten: "goat greet"}}
	lists, err := s.Correct(t.Context(), []string{"coat", "gren boat"}, plausible)
	testkit.Must(t, err)
	if lists[0][0] != (api.Suggestion{Text: "boat", Count: 1, Distance: 1}) || !slices.Equal(lists[1], []api.Suggestion{{Text: "green boat", Count: 1, Distance: 1}}) ||
		slices.ContainsFunc(lists[0], func(s api.Suggestion) bool { return s.Text == "goat" }) {
		t.Errorf("Correct = %v", lists)
	}
	if words, err := s.Complete(t.Context(), "g", 5); !slices.Equal(words, []api.Suggestion{{Text: "green", Count: 2, Distance: 4}, {Text: "gate", Count: 1, Distance: 3}}) {
		t.Errorf("Complete = %v, %v", words, err)
	}
}

func TestManyTextsShareTheirSearches(t *testing.T) {
	corpus := &sentence{text: "the green boat"}
	_, err := (&suggester{Corpus: corpus}).Correct(t.Context(), slices.Repeat([]string{"boat gren"}, ManyTexts), plausible)
	if searches := corpus.searches.Load(); err != nil || searches > 3 {
		t.Errorf("%d searches, %v", searches, err)
	}
}
