package index

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"testing"

	"github.com/concord-search/concord/internal/base/fault"
	"github.com/concord-search/concord/internal/test/testkit"
)

func sampleFiles(seed uint64) map[string]string {
	rng := testkit.Seeded(seed)
	return map[string]string{"a": testkit.Letters(rng, "ab \n", 5000), "b": testkit.Letters(rng, "ab ", 300), fmt.Sprint(".", seed): ""}
}

func copyOf(t *testing.T, dir string) string {
	t.Helper()
	clone := filepath.Join(t.TempDir(), "index")
	testkit.Must(t, os.CopyFS(clone, os.DirFS(dir)))
	return clone
}

func checkNoLeftovers(t *testing.T, s *shelf) {
	t.Helper()
	ix := s.open()
	testkit.Must(t, ix.Check(t.Context()))
	if files, _ := os.ReadDir(s.dir); len(files) != len(ix.engine.Catalog().Files())+4 {
		t.Errorf("%d files for %d segments", len(files), len(ix.engine.Catalog().Files()))
	}
}

// A power cut keeps only what was synced, so that must be all that a manifest lists.
func TestEverySegmentIsSyncedBeforeTheManifestIsRenamed(t *testing.T) {
	s := newShelf(t, sampleFiles(1))
	var mu sync.Mutex
	var steps []string
	remove := fault.Inject(s.dir, func(step fault.Step, _ string) error {
		mu.Lock()
		defer mu.Unlock()
		if step != fault.Open && step != fault.Read {
			steps = append(steps, string(step))
		}
		return nil
	})
	_, err := Update(t.Context(), s.dir, []string{s.docs}, Options{})
	remove()
	testkit.Must(t, err)
	before, after, _ := strings.Cut(strings.Join(steps, " "), "rename")
	const draftAndDirectory = 2
	if strings.Count(before, "sync") != len(s.open().engine.Catalog().Files())+draftAndDirectory || !strings.HasPrefix(after, " sync") {
		t.Errorf("steps: %v", steps)
	}
}

func TestACancelledUpdateChangesNothing(t *testing.T) {
	s := newShelf(t, sampleFiles(1))
	s.update(Options{})
	old := contents(t, s.dir)
	s.write(sampleFiles(2))
	ctx, cancel := context.WithCancel(t.Context())
	_, err := Update(ctx, s.dir, nil, Options{Progress: func(_, _ int64) { cancel() }})
	if checkNoLeftovers(t, s); !errors.Is(err, context.Canceled) || contents(t, s.dir) != old {
		t.Errorf("err = %v", err)
	}
}

func TestDamageIsNeverAWrongAnswerAndIsRepaired(t *testing.T) {
	s := newShelf(t, sampleFiles(1))
	s.update(Options{SuffixArray: new(true)})
	original, want, rng := s.dir, contents(t, s.dir), testkit.Seeded(1)
	files, err := os.ReadDir(original)
	testkit.Must(t, err)
	for _, file := range files {
		data, err := os.ReadFile(filepath.Join(original, file.Name()))
		if testkit.Must(t, err); len(data) == 0 {
			continue
		}
		damaged := [][]byte{nil, {}, data[:len(data)/2], append(slices.Clone(data), 0), bytes.Repeat([]byte("x"), len(data))}
		for flips := testkit.Rounds(20); flips > 0; {
			if at := rng.IntN(len(data)); data[at] != 0 || rng.IntN(50) == 0 {
				flipped := slices.Clone(data)
				flipped[at] ^= 1 << rng.IntN(8)
				damaged, flips = append(damaged, flipped), flips-1
			}
		}
		for i, content := range damaged {
			s.dir = copyOf(t, original)
			path := filepath.Join(s.dir, file.Name())
			if testkit.Must(t, os.Remove(path)); content != nil {
				testkit.Must(t, os.WriteFile(path, content, 0o600))
			} else if strings.HasSuffix(path, "spare") || strings.HasSuffix(path, "verified") {
				continue
			}
			checkDamage(t, s, want, fmt.Sprint(file.Name(), ", case ", i), file.Name())
		}
	}
}

func checkDamage(t *testing.T, s *shelf, want, label, name string) {
	t.Helper()
	if got, err := tryContents(t, s.dir); err == nil && got != want || err != nil && !isDamage(err) {
		t.Fatalf("%s: a wrong answer, or %v", label, err)
	}
	ix, err := Open(s.dir)
	if err == nil {
		err = errors.Join(ix.Check(t.Context()), ix.Close())
	}
	if !isDamage(err) || !strings.Contains(err.Error(), name) {
		t.Fatalf("%s: Check returned %v", label, err)
	}
	report, err := Update(t.Context(), s.dir, nil, Options{})
	if err != nil || len(report.Repaired) == 0 || contents(t, s.dir) != want {
		t.Fatalf("%s: not repaired: %+v, %v", label, report, err)
	}
	checkNoLeftovers(t, s)
}

func TestTheManifestOfAnotherIndexIsRepairedFromTheSpare(t *testing.T) {
	s, other := newShelf(t, sampleFiles(1)), newShelf(t, sampleFiles(2))
	s.update(Options{})
	other.update(Options{})
	want := contents(t, s.dir)
	testkit.Must(t, os.Rename(filepath.Join(other.dir, "concord.manifest"), filepath.Join(s.dir, "concord.manifest")))
	checkDamage(t, s, want, "a foreign manifest", s.dir)
}

func TestRepairKeepsWhatItCanWhenTheSourcesAreGone(t *testing.T) {
	s := newShelf(t, map[string]string{"a": "struck" + strings.Repeat(".", 3000), "b": "spared"})
	s.update(Options{})
	testkit.Must(t, os.RemoveAll(s.docs))
	segments, _ := filepath.Glob(filepath.Join(s.dir, "*.segment"))
	for _, path := range segments {
		data, err := os.ReadFile(path)
		testkit.Must(t, errors.Join(err, os.WriteFile(path, bytes.ReplaceAll(data, []byte("struck."), []byte("STRUCK.")), 0o600)))
	}
	r := s.update(Options{})
	if len(r.Skipped) != 2 || r.Skipped[1].Path != s.path("a") || s.count("spared") != 1 || len(vocabulary(s)) != 1 {
		t.Errorf("%+v", r)
	}
}

func TestReadersSeeWholeStatesWhileAWriterRuns(t *testing.T) {
	version := func(n int) map[string]string {
		return map[string]string{"a": strings.Repeat("left ", n), "b": strings.Repeat("right ", n)}
	}
	s := newShelf(t, version(1))
	s.update(Options{})
	var done atomic.Bool
	var readers sync.WaitGroup
	for range 3 {
		readers.Go(func() {
			for !done.Load() {
				ix, err := Open(s.dir)
				if err != nil {
					t.Error(err)
					return
				}
				counts, err := ix.Count(t.Context(), Query{Patterns: []string{"left", "right"}})
				if err = errors.Join(err, ix.Close()); err != nil || counts[0] != counts[1] || counts[0] == 0 {
					t.Errorf("%v, %v", counts, err)
				}
			}
		})
	}
	defer readers.Wait()
	defer done.Store(true)
	for n := range 15 {
		s.write(version(n + 2))
		s.update(Options{Compact: n%4 == 0})
	}
}

func TestDamageToTheWordIndexIsNoticedAndRepaired(t *testing.T) {
	rng := testkit.Seeded(1)
	phrases := strings.Fields(testkit.Letters(rng, "abcdefg ", 4000))
	s := newShelf(t, map[string]string{"a": repetitive(rng, phrases, 20_000)})
	s.update(Options{})
	questions := []func(*Index) (any, error){
		func(ix *Index) (any, error) { return ix.Count(t.Context(), Query{Patterns: phrases}) },
		func(ix *Index) (any, error) {
			ranking, err := ix.Rank(t.Context(), RankQuery{Text: strings.Join(phrases[:5], " ")})
			for i := range ranking.Passages {
				ranking.Passages[i].Document = nil
			}
			return ranking.Passages, err
		},
		func(ix *Index) (any, error) {
			var words []Word
			for w, err := range ix.Words(t.Context(), WordQuery{}) {
				if err != nil {
					return nil, err
				}
				words = append(words, w)
			}
			return words, nil
		},
	}
	sound, original := s.open(), s.dir
	section := sound.engine.Catalog().Segments[0].File.Section("words")
	files, _ := filepath.Glob(filepath.Join(original, "*.segment"))
	noticed := map[int]bool{}
	for at, piece := section.Size()-16, make([]byte, 16); at >= 0; at -= 1000 {
		testkit.Must(t, second(section.ReadAt(piece, at)))
		for _, path := range files {
			data, err := os.ReadFile(path)
			testkit.Must(t, err)
			if bytes.Count(data, piece) != 1 { // It is in another file, or a checksum lies within it.
				continue
			}
			data[bytes.Index(data, piece)] ^= 4
			s.dir = copyOf(t, original)
			testkit.Must(t, os.WriteFile(filepath.Join(s.dir, filepath.Base(path)), data, 0o600))
			for i, ask := range questions {
				want, _ := ask(sound)
				ix := s.open()
				got, err := ask(ix)
				if err == nil && !reflect.DeepEqual(got, want) || err != nil && !isDamage(err) {
					t.Fatalf("offset %d, question %d: a wrong answer, or %v", at, i, err)
				}
				noticed[i] = noticed[i] || err != nil
				testkit.Must(t, ix.Close())
			}
			ix := s.open()
			if err := errors.Join(ix.Check(t.Context()), ix.Close()); !isDamage(err) || !strings.Contains(err.Error(), filepath.Base(path)) {
				t.Fatalf("offset %d: Check returned %v", at, err)
			}
			if report := s.update(Options{}); len(report.Repaired) == 0 {
				t.Fatalf("offset %d: not repaired", at)
			}
			checkNoLeftovers(t, s)
		}
	}
	if !noticed[0] || !noticed[1] || !noticed[2] {
		t.Errorf("the questions that met damage: %v", noticed)
	}
}
