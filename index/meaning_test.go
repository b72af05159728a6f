package index

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/concord-search/concord/internal/engine/embed"
	"github.com/concord-search/concord/internal/test/testkit"
)

func embedding(m *testkit.ToyModel) Options {
	return Options{Embedding: &Embedding{Model: "toy"}, Embedder: m.Embed}
}

func prose(rng *rand.Rand, sentences int) string {
	var text strings.Builder
	for range sentences {
		text.WriteString("The")
		for range 3 + rng.IntN(25) {
			fmt.Fprintf(&text, " w%d", rng.IntN(400))
		}
		text.WriteString(testkit.Pick(rng, ". ", ". ", "!\r\n", ".\n\n"))
	}
	return text.String()
}

// meant returns the passages of a query by meaning, in a form that can be compared.
func meant(t *testing.T, s Searcher, m *testkit.ToyModel, q RankQuery) (passages []string, unembedded int64) {
	t.Helper()
	q.Meaning, q.Embedder = true, (&testkit.ToyModel{Seed: m.Seed}).Embed
	ranking, err := s.Rank(t.Context(), q)
	testkit.Must(t, err)
	for i, p := range ranking.Passages {
		passages = append(passages, fmt.Sprintf("%s:%d:%d %d-%d %v %s", filepath.Base(p.Document.Path), p.Line, p.Column, p.Start, p.End, p.Score, p.Text))
		overlaps := func(other Passage) bool {
			return other.Document.Path == p.Document.Path && (q.ByDocument || other.Start < p.End && p.Start < other.End)
		}
		if slices.ContainsFunc(ranking.Passages[:i], overlaps) || len(p.Text) > MaxPassageSize || p.End-p.Start != int64(len(p.Text)) {
			t.Errorf("%+v gives a passage that overlaps another, or has the wrong size: %s", q, passages[i])
		}
	}
	return passages, ranking.UnembeddedBytes
}

func wantNoRepeats(t *testing.T, m *testkit.ToyModel) {
	t.Helper()
	if repeats := slices.DeleteFunc(m.Repeats(), func(text string) bool { return text == embed.TestSentence }); len(repeats) > 0 {
		t.Errorf("%d texts were embedded twice, such as %q", len(repeats), repeats[0])
	}
}

func TestMeaningFindsAPassageInOtherWords(t *testing.T) {
	rng, m := testkit.Seeded(1), new(testkit.ToyModel)
	ix := indexOf(t, map[string]string{"a.txt": prose(rng, 90), "b.txt": "\uFEFF  One horse ran.\n", "c.md": "A ship sank.", "empty": "* * *"}, embedding(m))
	if got, unembedded := meant(t, ix, m, RankQuery{Text: `"steed" -ran`}); len(got) < 5 || unembedded != 0 || !strings.HasSuffix(got[0], " One horse ran.") {
		t.Errorf("got %q, with %d bytes unembedded", got, unembedded)
	}
	if got, _ := meant(t, ix, m, RankQuery{Text: "steed", Globs: []string{"*.md"}}); len(got) != 1 || !strings.HasPrefix(got[0], "c.md:1:1 0-12") {
		t.Errorf("with a glob, got %q", got)
	}
	if got, _ := meant(t, ix, m, RankQuery{Text: "steed ran", ByDocument: true}); len(got) != 3 || !strings.HasPrefix(got[0], "b.txt:1:3 5-19 1 ") {
		t.Errorf("by document, got %q", got)
	}
}

func TestMeaningDoesNotDependOnHistory(t *testing.T) {
	t.Parallel()
	for seed := range testkit.Rounds(2) {
		rng, m, files := testkit.Seeded(seed), new(testkit.ToyModel), map[string]string{}
		s := newShelf(t, map[string]string{"0": "Start."})
		s.segmentSize = 40_000
		s.update(embedding(m))
		for round := range 6 {
			for range 3 {
				name := fmt.Sprint(rng.IntN(6))
				files[name] += prose(rng, rng.IntN(400))
				if round == 2 {
					files[name] = prose(rng, 1) + files[name]
				}
			}
			s.write(files)
			s.update(Options{Embedder: m.Embed, Compress: new(rng.IntN(3) == 0), Compact: round == 3})
		}
		wantNoRepeats(t, m)
		if _, isRewritten := files["0"]; !isRewritten {
			files["0"] = "Start."
		}
		fresh := indexOf(t, files, embedding(new(testkit.ToyModel)))
		for range 6 {
			q := RankQuery{Text: prose(rng, 1), Limit: 1 + rng.IntN(20), ByDocument: rng.IntN(3) == 0, Workers: 1 + rng.IntN(3)}
			got, _ := meant(t, s.open(), m, q)
			limit := q.Limit
			q.Limit, q.Workers = 1<<30, 1 // With no limit, no candidate is dropped on the way.
			if want, _ := meant(t, fresh, m, q); !slices.Equal(got, want[:min(len(want), limit)]) {
				t.Fatalf("seed %d, %q:\n got %q\nwant %q", seed, q.Text, got, want[:min(len(want), limit)])
			}
		}
	}
}

func TestEmbeddingGoesOnAfterAFailure(t *testing.T) {
	m := new(testkit.ToyModel)
	files := map[string]string{"a.txt": prose(testkit.Seeded(1), 1500)}
	s := newShelf(t, files)
	for _, budget := range []int{0, 100} {
		m.FailAfter(budget)
		report := s.update(embedding(m))
		if !errors.Is(report.EmbedError, testkit.ErrToyModel) || report.MissingVectors == 0 || report.Embedded > budget || s.count("The") != 1500 {
			t.Fatalf("with a budget of %d: %+v", budget, report)
		}
		if got, unembedded := meant(t, s.open(), m, RankQuery{Text: "w1"}); unembedded == 0 || len(got) != min(budget, 10) {
			t.Errorf("with a budget of %d: %d passages, and %d bytes unembedded", budget, len(got), unembedded)
		}
	}
	m.FailAfter(-1)
	if report := s.update(Options{Embedder: m.Embed}); report.EmbedError != nil || report.MissingVectors != 0 || report.Index.UnembeddedBytes != 0 {
		t.Errorf("at last: %+v", report)
	}
	wantNoRepeats(t, m)
	got, _ := meant(t, s.open(), m, RankQuery{Text: "w1 w2"})
	if want, _ := meant(t, indexOf(t, files, embedding(new(testkit.ToyModel))), m, RankQuery{Text: "w1 w2"}); !slices.Equal(got, want) {
		t.Errorf("got %q\nwant %q", got, want)
	}
}

func TestAnInterruptedEmbeddingKeepsItsVectors(t *testing.T) {
	m := new(testkit.ToyModel)
	s := newShelf(t, map[string]string{"a.txt": prose(testkit.Seeded(1), 3000)})
	ctx, interrupt := context.WithCancel(t.Context())
	options := embedding(m)
	var kept, total int
	options.EmbedProgress = func(done, all int) {
		if kept, total = done, all; done > 100 {
			interrupt()
		}
	}
	w, err := OpenWriter(s.dir)
	testkit.Must(t, err)
	_, err = w.Update(ctx, []string{s.docs}, options)
	testkit.Must(t, w.Close())
	if !errors.Is(err, context.Canceled) || s.count("The") != 3000 {
		t.Fatalf("the update gave %v", err)
	}
	journal := filepath.Join(s.dir, "vectors.journal")
	stored, err := os.ReadFile(journal)
	testkit.Must(t, errors.Join(err, os.WriteFile(journal, stored[:len(stored)-7], 0o600))) // A kill can tear the last record.
	if report := s.update(Options{Embedder: m.Embed}); report.Embedded != total-kept+1 || report.MissingVectors != 0 {
		t.Errorf("with %d of %d kept: %+v", kept, total, report)
	}
	if _, err := os.Stat(journal); err == nil {
		t.Error("the journal is still there")
	}
}

func TestAnotherModelIsRefusedUnlessItIsNamed(t *testing.T) {
	first, second := new(testkit.ToyModel), &testkit.ToyModel{Seed: 99}
	s := newShelf(t, map[string]string{"a.txt": "One horse ran."})
	q := RankQuery{Text: "steed", Meaning: true, Embedder: second.Embed}
	wantRefusal := func(cause string) {
		t.Helper()
		_, err := s.open().Rank(t.Context(), q)
		if _, ok := errors.AsType[*QueryError](err); !ok || !strings.Contains(err.Error(), cause) {
			t.Errorf("got %v, want a refusal that says %q", err, cause)
		}
	}
	s.update(embedding(first))
	wantRefusal("another model")
	s.write(map[string]string{"b.txt": "A ship sank."})
	if report := s.update(embedding(second)); report.MissingVectors != 1 || !strings.Contains(report.EmbedError.Error(), "another model") {
		t.Errorf("under the same name: %+v", report)
	}
	renamed := Options{Embedding: &Embedding{Model: "other"}, Embedder: second.Embed}
	second.FailAfter(0)
	if report := s.update(renamed); report.EmbedError == nil || report.Index.Embedding.Model != "toy" || report.Index.VectorBytes == 0 {
		t.Errorf("a model that does not answer has cost the vectors: %+v", report)
	}
	second.FailAfter(-1)
	if report := s.update(renamed); report.Embedded != 2 {
		t.Errorf("under another name: %+v", report)
	}
	if got, _ := meant(t, s.open(), second, q); len(got) != 2 || !strings.HasPrefix(got[0], "a.txt") {
		t.Errorf("got %q", got)
	}
	if report := s.update(Options{Embedding: new(Embedding)}); report.Index.VectorBytes != 0 {
		t.Errorf("with no model: %+v", report)
	}
	wantRefusal("--embed")
}

func TestSeveralIndexesAnswerByMeaningAsOne(t *testing.T) {
	rng, m := testkit.Seeded(2), new(testkit.ToyModel)
	s := newShelf(t, map[string]string{"a": prose(rng, 99), "b": prose(rng, 99), "c": prose(rng, 99)})
	var dirs []string
	for _, names := range [][]string{{"a", "c"}, {"b", "c"}, {"a", "b", "c"}} {
		s.dir += "x"
		s.update(embedding(m), names...)
		dirs = append(dirs, s.dir)
	}
	both, err := OpenAll(dirs[:2]...)
	testkit.Must(t, err)
	defer both.Close()
	for _, byDocument := range []bool{false, true} {
		q := RankQuery{Text: "w1 w2 w3", ByDocument: byDocument, Limit: 30}
		got, _ := meant(t, both, m, q)
		if want, _ := meant(t, s.open(), m, q); !slices.Equal(got, want) {
			t.Errorf("got %q\nwant %q", got, want)
		}
	}
}

func TestPutTextsGetTheirVectorsFromTheNextUpdate(t *testing.T) {
	m, dir := new(testkit.ToyModel), t.TempDir()
	w, err := OpenWriter(dir)
	testkit.Must(t, err)
	defer w.Close()
	for i, options := range []Options{embedding(m), {Embedder: m.Embed}} {
		testkit.Must(t, w.Put(t.Context(), fmt.Sprint(i), strings.NewReader(fmt.Sprint("A horse, number ", i))))
		if report, err := w.Update(t.Context(), nil, options); err != nil || report.Embedded != 1 || report.Index.UnembeddedBytes != 0 {
			t.Fatalf("%+v, %v", report, err)
		}
	}
}

func TestDamagedVectorsAreFetchedAgain(t *testing.T) {
	m := new(testkit.ToyModel)
	s := newShelf(t, map[string]string{"a.txt": prose(testkit.Seeded(1), 300)})
	s.update(Options{})
	before, _ := filepath.Glob(filepath.Join(s.dir, "*.segment"))
	first := s.update(embedding(m))
	after, _ := filepath.Glob(filepath.Join(s.dir, "*.segment"))
	table := slices.DeleteFunc(after, func(path string) bool { return slices.Contains(before, path) })[0]
	testkit.Must(t, os.Truncate(table, 5000))
	if report := s.update(Options{Embedder: m.Embed}); len(report.Repaired) != 1 || report.Embedded != first.Embedded {
		t.Errorf("%+v", report)
	}
	testkit.Must(t, s.open().Check(t.Context()))
}

func TestNamesDoNotOutweighWhatHappens(t *testing.T) {
	m := new(testkit.ToyModel)
	ix := indexOf(t, map[string]string{"names": "Ada Bell, Cora Dean.", "scene": "Ada lost one glove."}, embedding(m))
	if got, _ := meant(t, ix, m, RankQuery{Text: "ada bell, cora dean: lost glove"}); !strings.HasPrefix(got[0], "scene") {
		t.Errorf("got %q", got)
	}
}
