package index

import (
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/concord-search/concord/internal/test/testkit"
	"github.com/concord-search/concord/store"
)

func openAll(t *testing.T, dirs ...string) *Index {
	ix, err := OpenAll(dirs...)
	testkit.Must(t, err)
	t.Cleanup(func() { _ = ix.Close() })
	return ix
}

func TestSeveralIndexesAnswerAsOne(t *testing.T) {
	t.Parallel()
	for seed := range testkit.Rounds(6) {
		rng, files := testkit.Seeded(seed), map[string]string{}
		names := make([][]string, 3)
		for i := range 40 {
			name := fmt.Sprint(i, ".txt")
			for range rng.IntN(150) {
				files[name] += rankingWord(rng) + testkit.Pick(rng, " ", " ", ".\n")
			}
			files[name] += "end"
			for _, part := range []int{testkit.Pick(rng, i%3, i/14, i/14), testkit.Pick(rng, i/14, i/14, 0)} {
				names[part] = append(names[part], name)
			}
		}
		s, dirs := newShelf(t, files), []string{}
		s.update(Options{})
		one := s.open()
		for i, own := range names {
			s.dir = filepath.Join(t.TempDir(), "index")
			s.segmentSize = 3000
			s.update(Options{Compress: new(i == 1), SuffixArray: new(true)}, own...)
			dirs = append(dirs, s.dir)
		}
		all := openAll(t, append(dirs, dirs[0])...)
		if got, want := all.Info(), one.Info(); got.Documents != want.Documents || got.TextBytes != want.TextBytes {
			t.Errorf("seed %d: %+v, want %+v", seed, got, want)
		}
		for kind := Literal; kind <= Hamming; kind++ {
			if q := randomQuery(rng, files, kind); q.Validate() == nil {
				checkAgainstOracle(t, all, files, q)
			}
		}
		answers := func(ix *Index) []any {
			suggestions, err := ix.Suggest(t.Context(), []string{"hrose", "the rivr"}, SuggestOptions{})
			testkit.Must(t, err)
			texts, passages := ranked(t, ix, RankQuery{Text: "lofty hrose walk 42"})
			return []any{suggestions, texts, passages, wordsOf(t, ix, WordQuery{List: Keywords, Globs: []string{"1*"}})}
		}
		if got, want := answers(all), answers(one); !reflect.DeepEqual(got, want) {
			t.Errorf("seed %d:\n got %v\nwant %v", seed, got, want)
		}
	}
}

func TestTheIndexNamedFirstWins(t *testing.T) {
	s := newShelf(t, map[string]string{"a": "former"})
	s.update(Options{})
	old := s.dir
	s.dir += "2"
	s.write(map[string]string{"a": "latter"})
	s.update(Options{})
	for want, dirs := range map[string][]string{"former": {old, s.dir}, "latter": {s.dir, old}} {
		d, err := openAll(t, dirs...).Dictionary(t.Context())
		testkit.Must(t, err)
		former, _ := d.Complete("f", 9)
		latter, _ := d.Complete("l", 9)
		if words := slices.Concat(former, latter); len(words) != 1 || words[0].Text != want {
			t.Errorf("the words are %v, want %s", words, want)
		}
	}
	both := openAll(t, old, s.dir)
	s.write(map[string]string{"b": "more"})
	if s.update(Options{}); !both.Stale() {
		t.Error("a change to the second index went unnoticed")
	}
	if _, err := OpenAll(old, s.path("absent")); !errors.Is(err, store.ErrNotFound) {
		t.Errorf("a missing index gave %v", err)
	}
}

func TestPartitionsHoldEachFileOnce(t *testing.T) {
	files := map[string]string{}
	for i := range 200 {
		files[fmt.Sprintf("%d/%d.txt", i%7, i)] = "text"
	}
	var all []string
	for number := 1; number <= 4; number++ {
		s := newShelf(t, files) // each is in another folder, as on another machine
		s.update(Options{})
		s.update(Options{Partition: Partition{Number: number, Count: 4}}, "0") // this reaches the other folders too
		testkit.Must(t, os.Remove(s.path("0/0.txt")))
		if report := s.update(Options{}); report.Added != 0 || report.Index.Partition != (Partition{Number: number, Count: 4}) {
			t.Errorf("the partition was not remembered: %+v", report)
		}
		own := listed(s, s.docs)
		if len(own) < 35 || len(own) > 65 {
			t.Errorf("partition %d has %d of 200 files", number, len(own))
		}
		all = append(all, own...)
		if report := s.update(Options{Partition: Partition{Number: 1, Count: 1}}); report.Index.Documents != 199 {
			t.Errorf("1/1 has %d documents", report.Index.Documents)
		}
		if _, err := s.open().Document(s.path("0/0.txt")); !errors.Is(err, fs.ErrNotExist) {
			t.Errorf("a deleted file gave %v", err)
		}
	}
	slices.Sort(all)
	if want := slices.Sorted(maps.Keys(files))[1:]; !slices.Equal(all, want) {
		t.Errorf("the partitions hold %s", strings.Join(all, " "))
	}
}
