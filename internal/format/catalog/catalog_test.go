package catalog

import (
	"bytes"
	"path/filepath"
	"testing"

	"github.com/concord-search/concord/internal/format/segment"
	"github.com/concord-search/concord/internal/source/walk"
	"github.com/concord-search/concord/internal/test/testkit"
	"github.com/concord-search/concord/store"
)

func TestRootsFollowTheIndexOnlyIfTheyMovedWithIt(t *testing.T) {
	top := t.TempDir()
	testkit.WriteFiles(t, top, map[string]string{"new/docs/a": "", "old/stayed/a": "", "shared/a": "", "backup/idx/a": ""})
	for _, c := range []struct{ root, oldHome, newHome, want string }{
		{"old/docs", "old/.concord", "new/.concord", "new/docs"},
		{"old/docs", "old/.cache/idx", "new/.cache/idx", "new/docs"},
		{"old", "old/.concord", "new/.concord", "new"},
		{"old/gone", "old/.concord", "new/.concord", "new/gone"},
		{"old/stayed", "old/.concord", "new/.concord", "old/stayed"},
		{"shared", "old/.concord", "new/deeper/.concord", "shared"},
		{"old", "old/.concord", "backup/idx", "old"},
	} {
		catalog := &Catalog{Home: filepath.Join(top, c.oldHome), Roots: []Root{{Root: walk.Root{Path: filepath.Join(top, c.root)}}}}
		if catalog.relocate(filepath.Join(top, c.newHome)); catalog.Roots[0].Path != filepath.Join(top, c.want) {
			t.Errorf("%+v: the root is now %s", c, catalog.Roots[0].Path)
		}
	}
}

func FuzzDecode(f *testing.F) {
	w, err := store.Begin(f.TempDir())
	testkit.Must(f, err)
	defer w.Close()
	b := segment.NewBuilder(f.Context(), w, segment.Settings{}, segment.NewAnalyzer(1, nil))
	testkit.Must(f, b.EndDocument(&segment.Record{}))
	s, err := b.Seal()
	testkit.Must(f, err)
	seed := &Catalog{Home: "/i", Roots: []Root{{Root: walk.Root{Path: "/a"}}}, Segments: []*segment.Segment{s}, Extents: []Extent{{Segment: s, Count: 1}}}
	f.Add(store.FormatVersion, seed.Encode())
	f.Fuzz(func(t *testing.T, format int, root []byte) {
		if skips, _ := decodeNotes(root); len(skips.Skips)+len(skips.Restamps) > len(root) {
			t.Error("more skips than bytes")
		}
		c, err := decode(format, root, seed.Files())
		if err != nil {
			return
		}
		if again, err := decode(store.FormatVersion, c.Encode(), c.Files()); err != nil || !bytes.Equal(again.Encode(), c.Encode()) {
			t.Errorf("%+v came back as %+v, %v", c, again, err)
		}
	})
}
