package segment

import (
	"encoding/binary"
	"strings"
	"testing"

	"github.com/concord-search/concord/internal/test/testkit"
	"github.com/concord-search/concord/internal/text/position"
	"github.com/concord-search/concord/store"
)

func TestFindEqualsWalkingTheDocuments(t *testing.T) {
	rng := testkit.Seeded(1)
	var directory Directory // one for all the segments
	for _, count := range []int{1, documentsPerLandmark - 1, documentsPerLandmark, documentsPerLandmark + 1, 9 * documentsPerLandmark} {
		var documents []string
		var owners []Entry // of each byte
		for n := range count {
			size, from := rng.IntN(4), int64(len(owners))
			documents = append(documents, strings.Repeat("a", size))
			for range size + 1 {
				owners = append(owners, Entry{Number: n, Span: position.Span{From: from, To: from + int64(size)}})
			}
		}
		s := build(t, Settings{}, documents...)
		for i := range owners {
			for _, offset := range []int{i, rng.IntN(len(owners))} {
				got, err := directory.Find(s, int64(offset))
				if want := owners[offset]; err != nil || got.Number != want.Number || got.Span != want.Span {
					t.Fatalf("%d documents, offset %d: %+v, %v; want %+v", count, offset, got, err, want)
				}
			}
		}
	}
}

// FuzzDirectory goes behind the checksums.
func FuzzDirectory(f *testing.F) {
	f.Add(binary.LittleEndian.AppendUint64(binary.LittleEndian.AppendUint64(make([]byte, startSize), 9), 0), []byte{})
	f.Add([]byte("too short"), make([]byte, 3*landmarkSize))
	f.Fuzz(func(t *testing.T, starts, landmarks []byte) {
		w, err := store.Begin(t.TempDir())
		testkit.Must(t, err)
		w.NoSync = true
		defer w.Close()
		building := w.NewSegment(t.Context())
		for name, data := range map[string][]byte{textSection: make([]byte, 9), startsSection: starts, landmarksSection: landmarks} {
			_, err := building.Section(name, store.Layout{}).Write(data)
			testkit.Must(t, err)
		}
		file, err := building.Seal()
		testkit.Must(t, err)
		if e, err := new(Directory).Find(Open(file), 4); err == nil && (e.From < 0 || e.From > 4 || e.To < 4 || e.To >= 9) {
			t.Errorf("offset 4 of 9 is in %+v", e)
		}
	})
}
