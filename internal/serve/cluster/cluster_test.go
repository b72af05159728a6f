package cluster

import (
	"context"
	"errors"
	"fmt"
	"io"
	"iter"
	"math/rand/v2"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/nats-io/nats-server/v2/server"

	"github.com/concord-search/concord/index"
	"github.com/concord-search/concord/internal/base/fanout"
	"github.com/concord-search/concord/internal/serve/reload"
	"github.com/concord-search/concord/internal/test/natstest"
	"github.com/concord-search/concord/internal/test/testkit"
)

// A farm is a folder of documents, and NATS.
type farm struct {
	*testing.T
	nats    *natstest.Server
	docs    string
	options index.Options
}

func newFarm(t *testing.T, files map[string]string) *farm {
	f := &farm{t, natstest.Start(t, server.Options{}), t.TempDir(), index.Options{}}
	testkit.WriteFiles(t, f.docs, files)
	return f
}

// index returns the directory of a new index of one partition.
func (f *farm) index(number, count int) string {
	dir := f.TempDir()
	f.options.Partition = index.Partition{Number: number, Count: count}
	_, err := index.Update(f.Context(), dir, []string{f.docs}, f.options)
	testkit.Must(f, err)
	return dir
}

// replica starts one, and returns a function that cuts it off with no farewell.
func (f *farm) replica(name, dir string) (kill func()) {
	ix, err := reload.Open(dir)
	testkit.Must(f, err)
	shard, connection := &Shard{Name: name, Index: ix, Scheduler: fanout.NewScheduler(1), Responded: func(string, time.Duration, error) {}}, f.nats.Connect()
	testkit.Must(f, shard.Join(connection))
	var running sync.WaitGroup
	running.Go(func() { shard.Run(f.Context()) })
	running.Go(func() { ix.Follow(f.Context(), func(error) {}) })
	f.Cleanup(func() {
		running.Wait()
		testkit.Must(f, ix.Close())
	})
	return connection.Close
}

func (f *farm) front(names ...string) *Front {
	return NewFront(f.nats.Connect(), names, func(string, error) {})
}

func count(t *testing.T, front *Front, partial bool) (n int64, missing []string, err error) {
	missing, err = front.Use(t.Context(), partial, func(s index.Searcher) error {
		counts, err := s.Count(t.Context(), index.Query{Patterns: []string{"word"}})
		n = append(counts, 0)[0]
		return err
	})
	return n, missing, err
}

func randomWord(rng *rand.Rand) string {
	words := strings.Fields("the of The horse horses river Rivers sky lofty café Cafe 南 京 небо неба 42 walk walked zebra antidisestablishmentarian")
	return words[int(float64(len(words))*rng.Float64()*rng.Float64())]
}

// show prints results with the path of each document in place of its address.
func show[T any](results iter.Seq2[T, error], document func(*T) **index.Document) (lines []string) {
	for result, err := range results {
		var path string
		if d := document(&result); err == nil && d != nil {
			path, *d = fmt.Sprint((*d).Path, (*d).Size, (*d).Encoding, (*d).IsFile()), nil
		}
		lines = append(lines, fmt.Sprintf("%s %+v %v", path, result, err))
	}
	return lines
}

// interview asks a searcher all sorts of things, the same for each seed.
func interview(ctx context.Context, s index.Searcher, docs string, seed uint64) (answers [][]string) {
	rng := testkit.Seeded(seed)
	note := func(values ...any) { answers = append(answers, []string{fmt.Sprintf("%+v", values)}) }
	itself := func(d **index.Document) **index.Document { return d }
	only, err := s.Document(filepath.Join(docs, fmt.Sprint(rng.IntN(40), ".txt")))
	if note(errors.Is(err, os.ErrNotExist)); only != nil {
		text, err := io.ReadAll(io.NewSectionReader(only, int64(rng.IntN(50)), 1<<20))
		note(string(text), err)
	}
	q := index.Query{
		Patterns: []string{randomWord(rng), randomWord(rng), "\xff"}[:1+rng.IntN(3)], Loose: rng.IntN(2) == 0, Order: index.Order(rng.IntN(4)),
		Offset: testkit.Pick[int64](rng, 0, 7), Limit: testkit.Pick[int64](rng, 0, 30), PerDocument: testkit.Pick[int64](rng, 0, 0, 2),
		Globs: testkit.Pick(rng, nil, nil, []string{"1*"}, []string{"["}), Document: testkit.Pick(rng, nil, nil, only), CountWords: true,
		Kind: testkit.Pick(rng, index.Literal, index.Literal, index.Regexp), Near: testkit.Pick(rng, "", "", "sky"), Within: 20, Longest: seed%3 == 0,
	}
	if seed%4 == 1 {
		q.Filter.Authors = []string{"author 1"}
	}
	answers = append(answers,
		show(s.Search(ctx, q), func(m *index.Match) **index.Document { return &m.Document }),
		show(s.CountByDocument(ctx, q), func(c *index.DocumentCount) **index.Document { return &c.Document }),
		show(s.Unmatched(ctx, q), itself), show(s.Documents(), itself))
	note(s.Count(ctx, q))
	note(index.Suggest(ctx, s, []string{"hrose", "the rivr"}, index.SuggestOptions{Globs: q.Globs, Filter: q.Filter}))
	failed := index.Query{Patterns: []string{testkit.Pick(rng, "hrose", "^hors?e", "zebr?a")}, Globs: testkit.Pick(rng, nil, []string{"copy"})}
	note(index.Hints(ctx, s, index.Attempt{Query: failed}))
	note(s.Info().Documents, s.Info().TextBytes)

	ranked := index.RankQuery{Text: randomWord(rng), ByDocument: rng.IntN(3) == 0, Limit: rng.IntN(9), Globs: q.Globs, Filter: q.Filter, Document: q.Document}
	for range rng.IntN(4) {
		ranked.Text += fmt.Sprintf(testkit.Pick(rng, " %s", " %s", " %sx", " +%s", " -%s", " %s*", ` "the %s"`, ` "%s* the"`, " %s#", " %s establishment"), randomWord(rng))
	}
	ranked.Embedder = (&testkit.ToyModel{Seed: testkit.Pick[uint32](rng, 0, 0, 0, 99)}).Embed // The last is another model.
	for _, ranked.Meaning = range []bool{false, true} {
		ranking, err := s.Rank(ctx, ranked)
		for _, p := range ranking.Passages {
			path := p.Document.Path
			p.Document = nil
			note(path, p)
		}
		note(ranking.Corrections, ranking.UnembeddedBytes, err)
	}

	list := index.WordQuery{List: index.List(rng.IntN(3)), Limit: testkit.Pick(rng, 0, 5), MinCount: int64(rng.IntN(4)), Globs: q.Globs, Filter: q.Filter, Document: q.Document, Stop: []string{"of"}}
	list.StopLanguages = testkit.Pick(rng, nil, []string{"auto"}, []string{"en"}, []string{"elvish"}, nil)
	if list.List == index.Collocates {
		list.Node.Patterns = []string{randomWord(rng)}
	} else {
		list.Ngram = rng.IntN(5)
	}
	return append(answers, show(s.Words(ctx, list), func(*index.Word) **index.Document { return nil }))
}

func TestShardsAnswerAsOneIndex(t *testing.T) {
	rng, files := testkit.Seeded(1), map[string]string{}
	for i := range 30 {
		var text strings.Builder
		fmt.Fprintf(&text, "The Project Gutenberg eBook\n\nTitle: Book\n\nAuthor: Author %d\n\n*** START OF THE PROJECT GUTENBERG EBOOK ***\n", i%3)
		for range rng.IntN(700) {
			text.WriteString(randomWord(rng) + testkit.Pick(rng, " ", " ", " ", ". ", "\n"))
		}
		files[fmt.Sprint(i, ".txt")] = text.String()
	}
	files["copy.txt"], files["other copy.txt"] = files["1.txt"], files["1.txt"] // so that there are ties
	f := newFarm(t, files)
	f.options = index.Options{Embedding: &index.Embedding{Model: "toy"}, Embedder: new(testkit.ToyModel).Embed}
	for i, name := range []string{"a", "b", "c"} {
		f.replica(name, f.index(i+1, 3))
	}
	f.replica("empty", f.index(1, 1<<30))
	one, err := index.Open(f.index(1, 1))
	testkit.Must(t, err)
	defer one.Close()
	front := f.front("c", "a", "empty", "b")
	for seed := range 5 * testkit.Rounds(8) {
		var got [][]string
		_, err := front.Use(t.Context(), false, func(s index.Searcher) error {
			got = interview(t.Context(), s, f.docs, seed)
			return nil
		})
		testkit.Must(t, err)
		for i, want := range interview(t.Context(), one, f.docs, seed) {
			if !slices.Equal(got[i], want) {
				t.Fatalf("seed %d, answer %d:\n got %.900s\nwant %.900s", seed, i, fmt.Sprint(got[i]), fmt.Sprint(want))
			}
		}
	}
}

var manyWords = map[string]string{"a": strings.Repeat("word\n", 3000), "b": strings.Repeat("word\n", 2000), "c": "word", "d": "word"}

func TestARequestOutlivesItsReplica(t *testing.T) {
	f := newFarm(t, manyWords)
	dir := f.index(1, 1)
	kill := f.replica("a", dir)
	var attempts, matches int
	_, err := f.front("a").Use(t.Context(), false, func(s index.Searcher) error {
		attempts, matches = attempts+1, 0
		for _, err := range s.Search(t.Context(), index.Query{Patterns: []string{"word"}}) {
			if err != nil {
				return nil // the front must notice even so
			} else if matches++; attempts == 1 && matches == 1 {
				f.replica("a", dir)
				kill()
			}
		}
		return nil
	})
	if err != nil || attempts != 2 || matches != 5002 {
		t.Errorf("%d matches after %d attempts: %v", matches, attempts, err)
	}
}

func TestAMissingShardIsNamedAndAllRecoverWithNATS(t *testing.T) {
	f := newFarm(t, manyWords)
	f.replica("here", f.index(1, 1))
	front := f.front("gone", "here")
	if _, _, err := count(t, front, false); !reflect.DeepEqual(missingIn(err), []string{"gone"}) {
		t.Error(err)
	}
	f.nats.Stop()
	if _, _, err := count(t, front, false); len(missingIn(err)) != 2 {
		t.Error(err)
	}
	f.nats.Resume()
	testkit.Await(t, "an answer", func() bool {
		n, missing, err := count(t, front, true)
		return n == 5002 && slices.Equal(missing, []string{"gone"}) && err == nil
	})
}

func missingIn(err error) []string {
	if absent, ok := errors.AsType[*MissingError](err); ok {
		return absent.Shards
	}
	return nil
}

func TestADamagedReplicaIsPassedOverOrElseMissing(t *testing.T) {
	f := newFarm(t, manyWords)
	dir := f.index(1, 1)
	f.replica("a", dir)
	segments, _ := filepath.Glob(filepath.Join(dir, "*.segment"))
	for _, path := range segments {
		testkit.Must(t, os.Truncate(path, 0))
	}
	if _, _, err := count(t, f.front("a"), false); missingIn(err) == nil || !strings.Contains(err.Error(), "damaged") {
		t.Error(err)
	}
	f.replica("a", f.index(1, 1))
	front := f.front("a")
	for range 300 {
		if n, _, err := count(t, front, false); n != 5002 {
			t.Fatal(n, err)
		}
	}
}

func TestARequestKeepsTheStateThatItBeganWith(t *testing.T) {
	f := newFarm(t, manyWords)
	dir := f.index(1, 1)
	f.replica("a", dir)
	front := f.front("a")
	_, err := front.Use(t.Context(), false, func(s index.Searcher) error {
		testkit.WriteFiles(t, f.docs, map[string]string{"a": "", "b": ""})
		_, err := index.Update(t.Context(), dir, nil, index.Options{Compact: true})
		testkit.Must(t, err)
		testkit.Await(t, "the new state", func() bool {
			n, _, _ := count(t, front, false)
			return n == 2
		})
		counts, err := s.Count(t.Context(), index.Query{Patterns: []string{"word"}})
		if !slices.Equal(counts, []int64{5002}) {
			t.Error(counts)
		}
		return err
	})
	testkit.Must(t, err)
}

func TestAPathInTwoShardsIsReported(t *testing.T) {
	f := newFarm(t, manyWords)
	dir := f.index(1, 1)
	f.replica("all", dir)
	other := t.TempDir()
	_, err := index.Update(t.Context(), other, []string{filepath.Join(f.docs, "c")}, index.Options{})
	testkit.Must(t, err)
	f.replica("one", other)
	front, want := f.front("one", "all"), OverlapError{filepath.Join(f.docs, "c"), [2]string{"all", "one"}}
	_, _, err = count(t, front, true)
	if got, ok := errors.AsType[*OverlapError](err); !ok || *got != want {
		t.Fatal(err)
	}
	w, err := index.OpenWriter(dir)
	testkit.Must(t, err)
	_, err = w.Remove(t.Context(), []string{want.Path}, index.Options{})
	testkit.Must(t, errors.Join(err, w.Close()))
	testkit.Await(t, "an answer", func() bool {
		n, _, _ := count(t, front, false)
		return n == 5002
	})
}
