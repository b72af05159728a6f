package store

import (
	"bytes"
	"encoding/binary"
	"errors"
	"hash/crc32"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"testing"

	"go.etcd.io/bbolt"

	"github.com/concord-search/concord/internal/test/testkit"
)

// commitText replaces the state of dir with one segment that holds text.
func commitText(t testing.TB, dir string, text []byte, layout Layout) {
	t.Helper()
	w, err := Begin(dir)
	testkit.Must(t, err)
	w.NoSync = true
	building := w.NewSegment(t.Context())
	section := building.Section("text", layout)
	building.Section("empty", Layout{})
	for piece := range slices.Chunk(text, 777) {
		_, err := section.Write(piece)
		testkit.Must(t, err)
	}
	segment, err := building.Seal()
	testkit.Must(t, err)
	testkit.Must(t, w.Commit(t.Context(), []byte("root"), []*Segment{segment}))
	testkit.Must(t, w.Close())
}

func open(t testing.TB, dir string) *Snapshot {
	t.Helper()
	s, err := Open(dir)
	testkit.Must(t, err)
	t.Cleanup(func() { _ = s.Close() })
	return s
}

func TestReadReturnsAnyRangeUnderAnyLayout(t *testing.T) {
	rng := testkit.Seeded(1)
	for round := range uint64(40) {
		text, dir := testkit.RandomBytes(round, rng.IntN(30_000)), t.TempDir()
		layout := Layout{testkit.Pick(rng, 0, 64, 1000, 1024, 2500, 4096), testkit.Pick(rng, 0, 1, 64, 1024, 1<<30)}
		switch round {
		case 0:
			text, layout = testkit.RandomBytes(0, 2*commitSize+5), Layout{64 << 10, 1024}
		case 1: // with its marks, one chunk is more than a transaction
			text, layout = testkit.RandomBytes(1, 2*commitSize+5), Layout{1 << 30, 1 << 30}
		}
		commitText(t, dir, text, layout)
		snapshot := open(t, dir)
		switch round % 3 { // the three ways to the file
		case 1:
			snapshot.Map()
		case 2:
			snapshot.Segments()[0].mustWait.Store(true)
		}
		section, r := snapshot.Segments()[0].Section("text"), new(Reader)
		for range 200 {
			from := rng.IntN(len(text) + 1)
			to := min(len(text), from+rng.IntN(1<<rng.IntN(19)))
			if got, err := r.Read(section, int64(from), int64(to)); err != nil || !bytes.Equal(got, text[from:to]) {
				t.Fatalf("%+v: bytes %d to %d of %d are wrong: %v", layout, from, to, len(text), err)
			}
		}
		if _, err := r.Read(section, 0, int64(len(text))+1); err == nil {
			t.Fatal("read past the end")
		}
	}
}

func TestASegmentIsABboltFileOfOverlappingChunks(t *testing.T) {
	dir := t.TempDir()
	commitText(t, dir, []byte("0123456789"), Layout{ChunkSize: 4, Overlap: 1})
	db, err := bbolt.Open(open(t, dir).Segments()[0].path, fileMode, &bbolt.Options{ReadOnly: true})
	testkit.Must(t, err)
	defer db.Close()
	testkit.Must(t, db.View(func(tx *bbolt.Tx) error {
		for i, want := range []string{"01234", "45678", "89"} {
			if got := tx.Bucket([]byte("text")).Get(chunkKey(int64(i))); string(got[4:len(got)-4]) != want {
				t.Errorf("chunk %d = %q, want %q", i, got, want)
			}
		}
		return <-tx.Check()
	}))
}

func TestAFlippedByteNeverGivesWrongBytes(t *testing.T) {
	dir, text := t.TempDir(), testkit.RandomBytes(2, 3000)
	commitText(t, dir, text, Layout{1500, 100})
	segment := open(t, dir).Segments()[0]
	original, err := os.ReadFile(segment.path)
	testkit.Must(t, err)
	file, err := os.OpenFile(segment.path, os.O_RDWR, 0)
	testkit.Must(t, err)
	defer file.Close()
	for at, b := range original {
		if b == 0 && at%61 != 0 {
			continue // most of so small a file is padding
		}
		_, err = file.WriteAt([]byte{b ^ 0x80}, int64(at))
		testkit.Must(t, err)
		got, err := new(Reader).Read(segment.Section("text"), 0, int64(len(text)))
		if damaged := new(DamagedError); !errors.As(err, &damaged) && !bytes.Equal(got, text) {
			t.Fatalf("byte %d: wrong text, err = %v", at, err)
		}
		if segment.Verify(t.Context()) == nil {
			t.Fatalf("byte %d: Verify saw nothing", at)
		}
		_, err = file.WriteAt([]byte{b}, int64(at))
		testkit.Must(t, err)
	}
}

func TestAMappedFileThatIsCutShortIsDamageAndNoCrash(t *testing.T) {
	dir := t.TempDir()
	commitText(t, dir, testkit.RandomBytes(4, 100_000), Layout{})
	snapshot := open(t, dir)
	snapshot.Map()
	segment := snapshot.Segments()[0]
	if err := os.Truncate(segment.path, 100); err != nil {
		t.Skip(err) // Windows does not allow it
	}
	if _, err := new(Reader).Read(segment.Section("text"), 0, 100_000); !errors.As(err, new(*DamagedError)) {
		t.Errorf("err = %v", err)
	}
}

func TestAReadAfterCloseFailsAndIsNoDamage(t *testing.T) {
	dir := t.TempDir()
	commitText(t, dir, []byte("text"), Layout{})
	for _, mapped := range []bool{false, true} {
		snapshot := open(t, dir)
		if mapped {
			snapshot.Map()
		}
		testkit.Must(t, snapshot.Close())
		open(t, dir) // takes the descriptor that was freed
		_, err := new(Reader).Read(snapshot.Segments()[0].Section("text"), 0, 4)
		if !errors.Is(err, os.ErrClosed) || errors.As(err, new(*DamagedError)) {
			t.Errorf("mapped = %v: %v", mapped, err)
		}
	}
}

func TestASnapshotOutlivesTheNextCommit(t *testing.T) {
	dir := t.TempDir()
	commitText(t, dir, []byte("old"), Layout{})
	old := open(t, dir)
	commitText(t, dir, []byte("new"), Layout{})
	got, err := new(Reader).Read(old.Segments()[0].Section("text"), 0, 3)
	if string(got) != "old" || !old.Stale() || open(t, dir).Stale() {
		t.Errorf("read %q, %v; stale = %v", got, err, old.Stale())
	}
}

func TestBeginRefusesAndTidies(t *testing.T) {
	dir := t.TempDir()
	testkit.WriteFiles(t, dir, map[string]string{"notes.txt": "mine"})
	if _, err := Begin(dir); !errors.Is(err, ErrForeign) {
		t.Errorf("in a folder of other files: %v", err)
	}

	dir = filepath.Join(t.TempDir(), "index")
	commitText(t, dir, []byte("text"), Layout{})
	files := map[string]bool{"00000000000000ab.segment": false, draftName: false, "ab.segment": true, "notes.txt": true}
	for name := range files {
		testkit.WriteFiles(t, dir, map[string]string{name: "x"})
	}
	w, err := Begin(dir)
	testkit.Must(t, err)
	defer w.Close()
	if _, err := Begin(dir); !errors.Is(err, ErrLocked) {
		t.Errorf("beside another writer: %v", err)
	}
	for name, kept := range files {
		if _, err := os.Stat(filepath.Join(dir, name)); (err == nil) != kept {
			t.Errorf("%s: kept = %v", name, !kept)
		}
	}
	for _, path := range []string{dir, filepath.Join(dir, manifestName), open(t, dir).Segments()[0].path} {
		if info, err := os.Stat(path); err != nil || runtime.GOOS != "windows" && info.Mode()&0o077 != 0 {
			t.Errorf("%s is not private: %v, %v", path, info, err)
		}
	}
}

func TestANewerFormatIsRefusedByReadersAndWriters(t *testing.T) {
	dir := t.TempDir()
	newer := binary.LittleEndian.AppendUint32([]byte(magic), FormatVersion+1)
	newer = binary.LittleEndian.AppendUint32(newer, crc32.ChecksumIEEE(newer))
	testkit.WriteFiles(t, dir, map[string]string{manifestName: string(newer)})
	_, openErr := Open(dir)
	_, beginErr := Begin(dir)
	if !errors.Is(openErr, ErrNewerFormat) || !errors.Is(beginErr, ErrNewerFormat) {
		t.Errorf("Open: %v; Begin: %v", openErr, beginErr)
	}
}

// FuzzManifest goes behind the checksum, and reads whatever the body describes.
func FuzzManifest(f *testing.F) {
	dir := f.TempDir()
	commitText(f, dir, testkit.RandomBytes(3, 5000), Layout{1500, 100})
	encoded := open(f, dir).manifest.encoded
	f.Add(encoded[len(magic)+4 : len(encoded)-4])
	f.Fuzz(func(t *testing.T, body []byte) {
		m, err := decodeManifest(dir, body)
		if err != nil {
			return
		}
		defer openSegments(dir, m).Close()
		for _, segment := range m.segments {
			section := segment.Section("text")
			size := min(section.Size(), 5000)
			if got, err := new(Reader).Read(section, 0, size); err == nil && int64(len(got)) != size {
				t.Errorf("read %d of %d bytes", len(got), size)
			}
		}
	})
}
