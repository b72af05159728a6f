package search

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"testing"

	"github.com/concord-search/concord/index/api"
	"github.com/concord-search/concord/internal/format/catalog"
	"github.com/concord-search/concord/internal/format/segment"
	"github.com/concord-search/concord/internal/test/testkit"
	"github.com/concord-search/concord/internal/text/position"
	"github.com/concord-search/concord/store"
)

// catalogOf returns an index of one segment, whose documents are named by their numbers.
func catalogOf(t *testing.T, texts ...string) *catalog.Catalog {
	w, err := store.Begin(t.TempDir())
	testkit.Must(t, err)
	t.Cleanup(func() { testkit.Must(t, w.Close()) })
	b := segment.NewBuilder(t.Context(), w, segment.Settings{}, segment.NewAnalyzer(1, nil))
	for i, text := range texts {
		_, err := io.WriteString(b, text)
		testkit.Must(t, errors.Join(err, b.EndDocument(&segment.Record{Origin: segment.Origin{Path: strconv.Itoa(i)}})))
	}
	s, err := b.Seal()
	testkit.Must(t, err)
	all := catalog.Extent{Segment: s, Count: len(texts), Span: position.Span{To: s.TextSize() - 1}}
	return &catalog.Catalog{Segments: []*segment.Segment{s}, Extents: []catalog.Extent{all}}
}

func asking(kind api.Kind, patterns ...string) api.Query {
	return api.Query{Patterns: patterns, Kind: kind}
}

func TestOffsetAndLimitApplyToEachPatternAcrossDocuments(t *testing.T) {
	q := asking(api.Literal, "a", "b")
	q.Offset, q.Limit = 1, 2
	var got []string
	testkit.Must(t, Matches(t.Context(), catalogOf(t, "ab", "", "bba\na", "ab"), q, func(m *api.Match) error {
		got = append(got, fmt.Sprint(m.Document.Path, ":", m.Line, ":", m.Column, m.Text))
		return nil
	}))
	if want := []string{"2:1:1b", "2:1:2b", "2:1:3a", "2:2:1a"}; !slices.Equal(got, want) {
		t.Errorf("got %q", got)
	}
}

func TestStatsNameOnlyWhatRan(t *testing.T) {
	c := catalogOf(t, "some words")
	for want, q := range map[string]api.Query{
		"simd": asking(api.Literal, "some words"), "none": asking(api.Literal, "absent"),
		"vocabulary": asking(api.Literal, "words", "me", "so"), "vocabulary+simd": asking(api.Literal, "words", "me", "so", "e w"),
		"simd+regexp": asking(api.Regexp, `word\w`), "regexp": asking(api.Regexp, `\w{5}`),
	} {
		q.Stats = new(api.Stats)
		if _, err := Count(t.Context(), c, q); err != nil || q.Stats.Matcher != want {
			t.Errorf("%q: the matcher is %q, %v", q.Patterns, q.Stats.Matcher, err)
		}
	}
}
