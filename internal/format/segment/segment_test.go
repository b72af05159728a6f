package segment

import (
	"bytes"
	"reflect"
	"slices"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/concord-search/concord/index/api"
	"github.com/concord-search/concord/internal/format/wire"
	"github.com/concord-search/concord/internal/test/testkit"
	"github.com/concord-search/concord/internal/text/position"
	"github.com/concord-search/concord/store"
)

func build(t *testing.T, settings Settings, documents ...string) *Segment {
	t.Helper()
	w, err := store.Begin(t.TempDir())
	testkit.Must(t, err)
	w.NoSync = true
	t.Cleanup(func() { testkit.Must(t, w.Close()) })
	b := NewBuilder(t.Context(), w, settings, NewAnalyzer(2, nil))
	for _, text := range documents {
		_, err := b.Write([]byte(text))
		testkit.Must(t, err)
		testkit.Must(t, b.EndDocument(&Record{}))
	}
	s, err := b.Seal()
	testkit.Must(t, err)
	return s
}

func TestCheckpointsEqualCountingFromTheStart(t *testing.T) {
	rng := testkit.Seeded(1)
	var documents []string
	for _, size := range []int{4094, 0, 9000, 2 * batchSize, 3, 70_000} {
		var text strings.Builder
		for text.Len() < size {
			text.WriteString(testkit.Pick(rng, "\r", "\n", "\r\n", "😀😀😀", "南南南南", "\x80\x80", "\xe2\x80", "a"))
		}
		documents = append(documents, text.String()[:size])
	}
	s, r := build(t, Settings{}, documents...), new(store.Reader)
	for n, text := range documents {
		entry, err := new(Directory).Entry(s, n)
		testkit.Must(t, err)
		span, seen := entry.Span, map[position.Place]bool{}
		for at, place := 0, (position.Place{Offset: span.From}); at < len(text); place.Offset = span.From + int64(at) {
			seen[place] = true
			_, size := utf8.DecodeRuneInString(text[at:])
			if strings.HasPrefix(text[at:], "\r\n") {
				size = 2
			}
			if place.Column++; text[at] == '\r' || text[at] == '\n' {
				place.Line, place.Column = place.Line+1, 0
			}
			at += size
		}
		for offset := span.From; offset < span.To; offset += 1000 {
			if place, err := s.Checkpoint(r, span, offset); !seen[place] || place.Offset > offset {
				t.Fatalf("document %d at %d: %+v, %v", n, offset, place, err)
			}
		}
	}
}

func TestSuffixArraysMeetWithoutGapOrOverlap(t *testing.T) {
	if testing.Short() {
		t.Skip("sorts more than 16 MiB")
	}
	text := bytes.Repeat([]byte("abcdefg\n"), PartSize/8+100)
	copy(text[PartSize-3:], "needle")
	s, r := build(t, Settings{SuffixArray: true}, string(text)), new(SuffixReader)
	for _, pattern := range []string{"needle", "dle", "ee", "g\na", "absent"} {
		found := 0
		for part := range s.Parts() {
			ranks, err := r.Find(s, part, []byte(pattern))
			testkit.Must(t, err)
			testkit.Must(t, r.Each(s, ranks, func(offset int64) {
				if found++; !bytes.HasPrefix(text[offset:], []byte(pattern)) {
					t.Fatalf("%q is not at %d", pattern, offset)
				}
			}))
		}
		if want := bytes.Count(text, []byte(pattern)); found != want {
			t.Errorf("%q: found %d, want %d", pattern, found, want)
		}
	}
	checkLoadedParts(t, s, []string{"a", "absent", "dle", "ee", "g\na", "needle"})
}

func TestALoadedPartAgreesWithFind(t *testing.T) {
	for seed := range testkit.Rounds(30) {
		rng := testkit.Seeded(seed)
		size := testkit.Pick(rng, 1, suffixesPerSample-1, suffixesPerSample, 4*suffixesPerSample-1, rng.IntN(20_000))
		alphabet := testkit.Pick(rng, "ab", "aaaaaaab", "abcdef ")
		patterns := []string{"\x00", "\xff", "\xff\xff"}
		for range 1 << rng.IntN(9) {
			patterns = append(patterns, testkit.Letters(rng, alphabet, 1+rng.IntN(9)))
		}
		slices.Sort(patterns)
		checkLoadedParts(t, build(t, Settings{SuffixArray: true}, testkit.Letters(rng, alphabet, size)), patterns)
	}
}

func checkLoadedParts(t *testing.T, s *Segment, sorted []string) {
	t.Helper()
	var loaded LoadedPart
	r := new(SuffixReader)
	for part := range s.Parts() {
		for piece := range loaded.Reset(s, part) {
			testkit.Must(t, loaded.Load(r, piece))
		}
		got := make([]position.Span, len(sorted))
		testkit.Must(t, loaded.FindSorted(r, sorted, func(i int, ranks position.Span) error { got[i] = ranks; return nil }))
		for i, pattern := range sorted {
			want, err := r.Find(s, part, []byte(pattern))
			testkit.Must(t, err)
			if got[i] != want {
				t.Fatalf("%q has the ranks %v in part %d, want %v", pattern, got[i], part, want)
			}
		}
	}
}

func FuzzRecord(f *testing.F) {
	var e wire.Encoder
	(&Record{Origin: Origin{Path: "/a"}, Extracted: api.Extracted{Marks: []api.Mark{{Offset: 1, Page: 2, Section: "three"}}}}).encode(&e)
	f.Add([]byte(e))
	f.Fuzz(func(t *testing.T, data []byte) {
		record, err := decodeRecord(data)
		if err != nil {
			return
		}
		var e wire.Encoder
		record.encode(&e)
		if again, err := decodeRecord(e); err != nil || !reflect.DeepEqual(again, record) {
			t.Errorf("%+v came back as %+v, %v", record, again, err)
		}
	})
}
