package index

import (
	"archive/zip"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/concord-search/concord/internal/base/fault"
	"github.com/concord-search/concord/internal/format/segment"
	"github.com/concord-search/concord/internal/test/testkit"
	"github.com/concord-search/concord/store"
)

// releasedShelf returns the index that a release wrote, without its files. See testdata/released/README.md.
func releasedShelf(t *testing.T, name string) *shelf {
	s := newShelf(t, nil)
	project, err := zip.OpenReader("../testdata/released/" + name + ".zip")
	testkit.Must(t, err)
	defer project.Close()
	stored, err := fs.Sub(project, ".concord")
	testkit.Must(t, errors.Join(err, os.CopyFS(s.dir, stored)))
	return s
}

// sampleWords returns some of the words in the documents of an index, as they are written.
func sampleWords(t *testing.T, ix *Index) (sample []string) {
	for d, err := range ix.Documents() {
		testkit.Must(t, err)
		text, err := io.ReadAll(io.NewSectionReader(d, 0, d.Size))
		testkit.Must(t, err)
		for _, at := range testkit.Words(string(text)) {
			if at[1]-at[0] < 40 {
				sample = append(sample, string(text[at[0]:at[1]]))
			}
		}
	}
	sample = slices.Compact(slices.Sorted(slices.Values(sample)))
	testkit.Seeded(1).Shuffle(len(sample), func(i, j int) { sample[i], sample[j] = sample[j], sample[i] })
	return append(sample[:min(len(sample), 60)], "2010", "٢٠١٠", "gate७", "12", "a", "e")
}

// everyAnswer asks an index about some words in every way that a word index or an edition of folding bears on.
func everyAnswer(t *testing.T, ix *Index, sample []string) (answers []string) {
	add := func(question, answer any, err error) {
		testkit.Must(t, err)
		answers = append(answers, fmt.Sprintf("%+v, for %+v", answer, question))
	}
	for _, q := range append([]Query{{Letters: true}, {Loose: true, Longest: true}, {Loose: true, Kind: Regexp}}, vocabularyModes...) {
		for _, q.Patterns = range [][]string{sample, append([]string{"in 2010 at", "of the"}, sample...)} {
			counts, err := ix.Count(t.Context(), q)
			add(q, counts, err)
		}
	}
	for i := 0; i+2 < len(sample); i += 9 {
		for _, q := range []RankQuery{{Text: strings.Join(sample[i:i+3], " ")}, {Text: sample[i] + "* " + sample[i+1], ByDocument: true}} {
			texts, passages := ranked(t, ix, q)
			add(q, []any{texts, passages}, nil)
		}
		completions, err := ix.Complete(t.Context(), sample[i], SuggestOptions{})
		add(sample[i], completions, err)
	}
	suggestions, err := ix.Suggest(t.Context(), sample, SuggestOptions{})
	add("suggestions", suggestions, err)
	for _, q := range []WordQuery{{}, {Ngram: 2}, {List: Collocates, Node: Query{Patterns: []string{"e"}}}, {List: Keywords, Globs: []string{"*e*"}}} {
		add(q, wordsOf(t, ix, q), nil)
	}
	return answers
}

func TestAnOldIndexAnswersAsItWillOnceMigrated(t *testing.T) {
	for _, name := range []string{"format1-aged", "format1-moved", "format2-aged", "format2-moved", "format2-digits"} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			s := releasedShelf(t, name)
			old := s.open()
			sample := sampleWords(t, old)
			current := newShelf(t, map[string]string{"new": repetitive(testkit.Seeded(1), sample, 3000), "odd": "in ۲۰۱۰ at gate7"})
			current.update(Options{})
			answers := func() []string {
				return append(everyAnswer(t, s.open(), sample), everyAnswer(t, openAll(t, s.dir, current.dir), sample)...)
			}
			before := answers()

			report, err := Update(t.Context(), s.dir, nil, Options{})
			testkit.Must(t, err)
			checkMigrated(t, s.open(), old.Info(), report)
			for i, after := range answers() {
				if after != before[i] {
					t.Errorf("before: %.1000s\n after: %.1000s", before[i], after)
				}
			}
		})
	}
}

// checkMigrated checks that an index is wholly of the current format, and has kept its text and its settings.
func checkMigrated(t *testing.T, ix *Index, old Info, report *Report) {
	t.Helper()
	info, segments := ix.Info(), ix.engine.Catalog().Segments
	if report.MigratedFrom != old.Format || info.Format != store.FormatVersion || slices.ContainsFunc(segments, (*segment.Segment).IsOutdated) {
		t.Fatalf("not migrated: %+v", report)
	}
	if info.Documents != old.Documents || info.TextBytes != old.TextBytes || info.Partition != old.Partition || info.ChunkSize != old.ChunkSize {
		t.Fatalf("%+v has become %+v", old, info)
	}
	if slices.ContainsFunc(segments, (*segment.Segment).IsCompressed) != old.Compress ||
		slices.ContainsFunc(segments, func(s *segment.Segment) bool { return s.HasSuffixArray() != old.SuffixArray }) {
		t.Fatalf("the segments do not follow the settings of %+v", old)
	}
}

// The first index has suffix arrays. The second is compressed on the way, which is one more copy.
func TestAFaultAtAnyStepOfAMigrationLeavesAWholeIndex(t *testing.T) {
	for name, compress := range map[string]bool{"format1-moved": false, "format2-digits": true} {
		s := releasedShelf(t, name)
		ix := s.open()
		old, q := ix.Info(), Query{Patterns: sampleWords(t, ix), Loose: true}
		old.Compress = compress
		want, err := ix.Count(t.Context(), q)
		testkit.Must(t, err)
		eachFault(t, s, func() string { return s.dir }, Options{Compress: &compress}, func(label string, report *Report, err error, crashed string) {
			if err == nil {
				checkMigrated(t, s.open(), old, report)
			}
			for _, s.dir = range []string{s.dir, crashed} {
				ix := s.open()
				if got, err := ix.Count(t.Context(), q); !slices.Equal(got, want) || ix.Check(t.Context()) != nil {
					t.Fatalf("%s, %s: the index is not whole: %v", name, label, err)
				}
				testkit.Must(t, ix.Close())
			}
			// A crash at a sync leaves the most behind, so it is after those that the migration is run again.
			if !strings.Contains(label, string(fault.Sync)) {
				return
			}
			_, err = Update(t.Context(), crashed, nil, Options{})
			if checkNoLeftovers(t, s); err != nil || s.open().Info().Format != store.FormatVersion {
				t.Fatalf("%s, %s: the next update did not finish the migration: %v", name, label, err)
			}
		})
	}
}
