package vectors

import (
	"math"
	"os"
	"path/filepath"
	"testing"

	"github.com/concord-search/concord/internal/test/testkit"
	"github.com/concord-search/concord/internal/text/position"
	"github.com/concord-search/concord/store"
)

func cosine(a, b []float32) float64 {
	var dot, aa, bb float64
	for i := range a {
		dot += float64(a[i] * b[i])
		aa += float64(a[i] * a[i])
		bb += float64(b[i] * b[i])
	}
	return dot / math.Sqrt(aa*bb)
}

func TestScoresAreTheCosinesOfBlends(t *testing.T) {
	for seed := range testkit.Rounds(6) {
		rng := testkit.Seeded(seed)
		dimensions := 100 + rng.IntN(400)
		draw := func() []float32 { // Each is of unit length, so that they blend as stored vectors do.
			v, squares := make([]float32, dimensions), 0.0
			for i := range v {
				v[i] = float32(rng.NormFloat64() + 0.5)
				squares += float64(v[i] * v[i])
			}
			for i := range v {
				v[i] /= float32(math.Sqrt(squares))
			}
			return v
		}
		w, err := store.Begin(t.TempDir())
		testkit.Must(t, err)
		t.Cleanup(func() { _ = w.Close() })
		sample, _ := New(draw())
		writer := NewWriter(t.Context(), w, sample)
		embeddings, units := make([][]float32, 50), make([]Unit, 50)
		for i := range units {
			embeddings[i] = draw()
			units[i] = Unit{position.Span{From: int64(i) << 33, To: int64(i)<<33 + 500}, rng.Uint64(), i * 60_000, i > 0 && rng.IntN(4) > 0}
			v, err := New(embeddings[i])
			testkit.Must(t, err)
			testkit.Must(t, writer.Add(units[i], v))
		}
		table, err := writer.Seal()
		testkit.Must(t, err)

		asked := draw()
		query, _ := NewQuery(asked)
		first := rng.IntN(len(units))
		scores, stored, err := new(Reader).Score(nil, table, query, first, first+1+rng.IntN(len(units)-first))
		testkit.Must(t, err)
		for n, score := range scores {
			i := first + n
			blend := append([]float32(nil), embeddings[i]...)
			for _, other := range []int{i - 1, i + 1} {
				for d := 0; d < dimensions && other >= 0 && other < len(units) && units[max(i, other)].FollowsOn; d++ {
					blend[d] += neighbourShare * embeddings[other][d]
				}
			}
			if want := cosine(asked, blend); math.Abs(float64(score.Blended)-want) > 0.003 || stored.At(n) != units[i] {
				t.Fatalf("seed %d: %+v scores %v; want %+v and %v", seed, stored.At(n), score, units[i], want)
			}
		}
	}
}

func TestSenselessEmbeddingsAreRefused(t *testing.T) {
	for _, embedding := range [][]float32{nil, {1, float32(math.NaN())}, {float32(math.Inf(-1))}, make([]float32, maxDimensions+1)} {
		if _, err := New(embedding); err == nil {
			t.Errorf("%.3v was taken", embedding[:min(len(embedding), 3)])
		}
	}
}

func FuzzAJournalHoldsOnlyWhatWasAppended(f *testing.F) {
	f.Add(0, []byte{1})
	f.Add(40, []byte("torn"))
	f.Fuzz(func(t *testing.T, at int, damage []byte) {
		dir := t.TempDir()
		fingerprint, _ := New([]float32{1, 2})
		j, err := OpenJournal(dir, fingerprint, nil)
		testkit.Must(t, err)
		for hash := range uint64(3) {
			_, err := j.Append(hash, fingerprint)
			testkit.Must(t, err)
		}
		testkit.Must(t, j.Close())
		path := filepath.Join(dir, journalName)
		stored, err := os.ReadFile(path)
		testkit.Must(t, err)
		at = min(max(at, 0), len(stored))
		testkit.Must(t, os.WriteFile(path, append(stored[:at], damage...), 0o600))
		found := 0
		j, err = OpenJournal(dir, fingerprint, func(uint64, int) { found++ })
		testkit.Must(t, err)
		defer j.Close()
		if record, err := j.Append(9, fingerprint); err != nil || record != found || found < at/j.recordSize {
			t.Errorf("%d records were found, and the next is %d; %v", found, record, err)
		}
	})
}
