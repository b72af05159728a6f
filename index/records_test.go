package index

import (
	"context"
	"errors"
	"fmt"
	"io"
	"maps"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/concord-search/concord/internal/test/testkit"
)

// lineExtractor makes a member of each line but the first, in the order of their paths. They are records, or else plain
// members with the same paths.
func lineExtractor(asRecords bool) Extractor {
	return func(_ context.Context, file File, text io.Writer) (Extracted, error) {
		content, err := io.ReadAll(file.Content)
		numbers := map[string]int{}
		lines := strings.Split(string(content), "\n")
		for n := 1; n < len(lines); n++ {
			numbers[strconv.Itoa(n)] = n
		}
		for _, name := range slices.Sorted(maps.Keys(numbers)) {
			m := Member{Name: name}
			if asRecords {
				m = Member{Record: numbers[name]}
			}
			_, writeErr := io.WriteString(text, lines[numbers[name]])
			err = errors.Join(err, writeErr, file.Members.End(m))
		}
		return Extracted{OnlyMembers: true}, err
	}
}

// An update keeps records in runs, and other members one by one. The two must agree after any history.
func TestRecordsAreKeptLikeMembers(t *testing.T) {
	for seed := range uint64(3) {
		random := rand.New(rand.NewPCG(seed, 0))
		s := newShelf(t, map[string]string{"b.txt": "abab"})
		dirs := map[bool]string{true: s.dir, false: s.dir + "-twin"}
		for step := range 14 {
			change := randomChange(s, random, step)
			said := map[bool]string{}
			for asRecords, dir := range dirs {
				w, err := OpenWriter(dir)
				testkit.Must(t, err)
				w.updates.SegmentSize = 150
				r, err := change(w, Options{Records: []string{"text"}, Extractor: lineExtractor(asRecords)})
				testkit.Must(t, w.Close())
				said[asRecords] = fmt.Sprint(err, pathsIn(t, dir), contents(t, dir))
				if r != nil {
					said[asRecords] += fmt.Sprint(r.Added-r.Removed, r.Added+r.Changed, r.Unchanged)
				}
			}
			if said[true] != said[false] {
				t.Fatalf("seed %d, step %d: records give\n%s\nand members\n%s", seed, step, said[true], said[false])
			}
		}
	}
}

// randomChange may change the files, and returns what to do to an index of them. Only the last steps put texts, since
// an index that has some is not loaded in runs.
func randomChange(s *shelf, random *rand.Rand, step int) func(*Writer, Options) (*Report, error) {
	name := []string{"a.jsonl", "c.jsonl"}[random.IntN(2)]
	record := filepath.Join(s.path(name), strconv.Itoa(1+random.IntN(30)))
	switch choice := random.IntN(6); {
	case step == 0 || choice < 2:
		var text strings.Builder
		for range 1 + random.IntN(60) {
			fmt.Fprint(&text, "\nab a", random.IntN(20))
		}
		s.write(map[string]string{name: text.String()})
	case step > 10:
		record += []string{"", "x"}[choice%2]
		return func(w *Writer, _ Options) (*Report, error) {
			return nil, errors.Join(w.Put(s.Context(), record, strings.NewReader("abab put")), w.Commit(s.Context()))
		}
	case choice < 4:
		return func(w *Writer, o Options) (*Report, error) { return w.Remove(s.Context(), []string{record}, o) }
	case choice == 4:
		_ = os.Chmod(s.path(name), 0o600) // The file may not be there yet.
	}
	compact := random.IntN(4) == 0
	return func(w *Writer, o Options) (*Report, error) {
		o.Compact = compact
		return w.Update(s.Context(), []string{s.docs}, o)
	}
}

func pathsIn(t *testing.T, dir string) (paths []string) {
	ix, err := Open(dir)
	testkit.Must(t, err)
	defer ix.Close()
	for d, err := range ix.Documents() {
		testkit.Must(t, err)
		paths = append(paths, d.Path)
	}
	if !slices.IsSorted(paths) {
		t.Errorf("the documents are out of order: %q", paths)
	}
	return paths
}
