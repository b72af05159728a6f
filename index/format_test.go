package index

import (
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/concord-search/concord/internal/test/testkit"
	"github.com/concord-search/concord/matcher"
)

// The index in testdata/format1 was built in /library, from files that are not kept. It has
// suffix arrays, sections, a deleted document, a skipped file and two layers of vocabulary.
func TestAnIndexOfFormat1OpensWhole(t *testing.T) {
	s := newShelf(t, nil)
	testkit.Must(t, os.CopyFS(s.dir, os.DirFS("../testdata/format1")))
	checkFormat1(s)

	// It can be written to as well, and keeps the documents whose files are gone.
	s.docs = t.TempDir()
	s.write(map[string]string{"new.txt": "a newcomer"})
	if s.update(Options{Compact: true}); s.count("newcomer") != 1 {
		t.Error("the update added nothing")
	}
	checkFormat1(s)
}

func checkFormat1(s *shelf) {
	ix := s.open()
	testkit.Must(s, ix.Check(s.Context()))
	want := []result{
		{name: "harbour.txt", start: 55, end: 71, line: 1, column: 56, text: "Zoë’s\nlantern"},
		{name: "letter.latin1.txt", start: 25, end: 39, line: 2, column: 12, text: "Zoë's lantern"},
	}
	if got := results(s, ix, Query{Patterns: []string{"zoe's lantern"}, Loose: true}); !slices.Equal(got, want) {
		s.Errorf("a loose search: %+v", got)
	}
	for _, algorithm := range []matcher.Algorithm{matcher.SIMD, matcher.SuffixArray} {
		counts, err := ix.Count(s.Context(), Query{Patterns: []string{"ana", "shipwreck", "entry 1999:"}, Matcher: algorithm})
		if !slices.Equal(counts, []int64{20, 0, 1}) {
			s.Errorf("%s: %v, %v", algorithm, counts, err)
		}
	}
	if got := results(s, ix, Query{Patterns: []string{"^entry 1999"}, Kind: Regexp}); len(got) != 1 || got[0].line != 2000 {
		s.Errorf("far into a document: %+v", got)
	}
	var sections []string
	for m, err := range ix.Search(s.Context(), Query{Patterns: []string{"gulls"}}) {
		testkit.Must(s, err)
		sections = append(sections, m.Section)
	}
	lists, err := ix.Suggest(s.Context(), []string{"lanturn", "shipwrek", "kaffe"}, SuggestOptions{Limit: 1})
	if !slices.Equal(slices.Concat(lists...), []Suggestion{{Text: "lantern", Count: 2, Distance: 1}, {Text: "café", Count: 1, Distance: 2}}) || !slices.Equal(sections, []string{"Evening"}) {
		s.Errorf("suggestions %v, %v; sections %q", lists, err, sections)
	}
	if skips, err := ix.Skipped(); len(skips) != 1 || filepath.Base(skips[0].Path) != "chart.bin" || skips[0].Kind != Binary {
		s.Errorf("skipped %v, %v", skips, err)
	}
}
