package segment

import (
	"errors"
	"strings"
	"testing"

	"github.com/concord-search/concord/internal/test/testkit"
	"github.com/concord-search/concord/store"
)

func compressed(tb testing.TB, s *Segment) *Segment {
	tb.Helper()
	w, err := store.Begin(tb.TempDir())
	testkit.Must(tb, err)
	w.NoSync = true
	tb.Cleanup(func() { testkit.Must(tb, w.Close()) })
	results, err := Compress(tb.Context(), w, []*Segment{s}, 2)
	testkit.Must(tb, err)
	return results[0]
}

func TestAnyRangeOfCompressedTextIsThatOfThePlain(t *testing.T) {
	rng := testkit.Seeded(1)
	for _, layout := range []store.Layout{{ChunkSize: 64}, {ChunkSize: 5000, Overlap: 1000}, {}} {
		documents := []string{testkit.Awkward(rng, 30_000), string(testkit.RandomBytes(1, 3*blockSize)), "", strings.Repeat("a", rng.IntN(99_000))}
		text := strings.Join(documents, "\xff") + "\xff"
		r := &TextReader{Segment: compressed(t, build(t, Settings{Layout: layout}, documents...))}
		if !r.Segment.IsCompressed() || r.Segment.Documents() != len(documents) {
			t.Fatalf("%+v", r.Segment)
		}
		for range 2000 {
			from := rng.IntN(len(text) + 1)
			to := min(len(text), from+rng.IntN(1<<rng.IntN(16)))
			got, err := r.Read(int64(from), int64(to))
			if base, held := r.Held(r.Segment); err != nil || string(got) != text[from:to] || !strings.HasPrefix(text[base:], string(held)) {
				t.Fatalf("bytes %d to %d of %d are wrong: %v", from, to, len(text), err)
			}
		}
	}
}

func TestWhatWouldNotShrinkIsLeftAsItIs(t *testing.T) {
	for _, text := range []string{"short", string(testkit.RandomBytes(1, 1<<20))} {
		s := build(t, Settings{}, text)
		if compressed(t, s) != s || !s.Incompressible {
			t.Errorf("%d bytes were compressed", len(text))
		}
	}
}

// FuzzCompressedSections goes behind the checksums.
func FuzzCompressedSections(f *testing.F) {
	f.Add([]byte("abc\x00\x00\x00\x00\x00\x00\x00\x00\x00\x00\x00\x00\x03"), []byte{0, 0}, []byte{0, 0, 0, 0, 0, 0, 0, 0, 2, 0, 0, 0, 0, 0, 0, 0}, uint16(3))
	w, err := store.Begin(f.TempDir())
	testkit.Must(f, err)
	w.NoSync = true
	defer w.Close()
	f.Fuzz(func(t *testing.T, codebook, blocks, offsets []byte, size uint16) {
		testkit.Must(t, w.Restart())
		building := w.NewSegment(t.Context())
		for name, content := range map[string][]byte{codebookSection: codebook, blocksSection: blocks, offsetsSection: offsets} {
			_, err := building.Section(name, store.Layout{}).Write(content)
			testkit.Must(t, err)
		}
		file, err := building.Seal()
		testkit.Must(t, err)
		r := &TextReader{Segment: OpenCompressed(file, Compression{int64(size), 1}, nil)}
		if text, err := r.Read(0, int64(size)); len(text) != int(size) && !errors.As(err, new(*store.DamagedError)) {
			t.Errorf("%d of %d bytes, %v", len(text), size, err)
		}
	})
}
