package store

import (
	"os"
	"path/filepath"
	"testing"
	"time"

	"github.com/concord-search/concord/internal/source/fspath"
	"github.com/concord-search/concord/internal/test/testkit"
)

// A disk that rots changes no stamp. Here the Writer is made to believe in the new one.
func TestRotIsFoundOnceAReaderHasMetIt(t *testing.T) {
	w, err := Begin(t.TempDir())
	testkit.Must(t, err)
	defer w.Close()
	file := w.NewSegment(t.Context())
	_, _ = file.Section("text", Layout{}).Write(testkit.RandomBytes(1, 100_000))
	s, err := file.Seal()
	testkit.Must(t, err)
	testkit.Must(t, w.Commit(t.Context(), nil, []*Segment{s}))
	testkit.Must(t, w.Restart())
	s = w.base.Segments()[0]

	data, err := os.ReadFile(s.path)
	testkit.Must(t, err)
	data[len(data)/2] ^= 1
	testkit.Must(t, os.WriteFile(s.path, data, 0o600))
	testkit.Must(t, os.Chtimes(s.path, time.Time{}, time.Now().Add(-time.Hour)))
	rotten, err := fspath.StampOf(s.path)
	testkit.Must(t, err)
	w.verified = verifiedStamps{s.id: rotten}
	if trusted, err := w.Verify(t.Context(), s); err != nil || !trusted {
		t.Fatal("a file with its old stamp was read:", err)
	}

	snapshot, err := Open(filepath.Dir(s.path))
	testkit.Must(t, err)
	defer snapshot.Close()
	if _, err := new(Reader).Read(snapshot.Segments()[0].Section("text"), 0, 100_000); !isDamage(err) {
		t.Fatal(err)
	}
	if _, err := w.Verify(t.Context(), s); !isDamage(err) {
		t.Error("after a reader met the damage, the Writer found", err)
	}
}

func FuzzVerified(f *testing.F) {
	f.Add([]byte{1, 2, 3, 4, 5})
	f.Fuzz(func(t *testing.T, data []byte) {
		if stamps := decodeVerified(data); len(stamps) > len(data) {
			t.Error("more stamps than bytes")
		}
	})
}
