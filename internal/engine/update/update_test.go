package update

import (
	"context"
	"io"
	"maps"
	"slices"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/concord-search/concord/index/api"
	"github.com/concord-search/concord/internal/source/charset"
	"github.com/concord-search/concord/internal/test/testkit"
)

func TestOnlySegmentsOfALikeSizeAreJoined(t *testing.T) {
	for _, c := range []struct{ sizes, want []int64 }{
		{[]int64{1000}, nil},
		{[]int64{1000, 100, 20}, nil},
		{[]int64{1000, 100, 150}, nil},
		{[]int64{1000, 3, 9}, []int64{3, 9}},
		{[]int64{5000, 20, 150, 100, 400}, []int64{100, 150, 400}},
	} {
		if got := lowestTier(c.sizes, func(size int64) int64 { return size }, 10); !slices.Equal(got, c.want) {
			t.Errorf("of %v it joins %v", c.sizes, got)
		}
	}
}

func TestABetterExtractorReadsAgainWhatTheLastOneSaw(t *testing.T) {
	docs := t.TempDir()
	testkit.WriteFiles(t, docs, map[string]string{"plain": "text", "poor.html": "<p>", "refused.html": "<p>"})
	w, err := OpenWriter(t.TempDir())
	testkit.Must(t, err)
	defer w.Close()
	refresh := func(version int) [3]int {
		r, err := w.Refresh(t.Context(), []string{docs}, api.Options{
			ExtractorVersion: version,
			Extractor: func(_ context.Context, file api.File, _ io.Writer) (api.Extracted, error) {
				if version == 0 && strings.HasSuffix(file.Path, "refused.html") {
					return api.Extracted{}, charset.ErrBinary
				}
				return api.Extracted{}, nil
			},
		})
		testkit.Must(t, err)
		return [3]int{r.Added, r.Changed, r.Unchanged}
	}
	got := [][3]int{refresh(0), refresh(0), refresh(1), refresh(1), refresh(0)}
	if want := [][3]int{{2, 0, 0}, {0, 0, 2}, {1, 1, 1}, {0, 0, 3}, {0, 0, 3}}; !slices.Equal(got, want) {
		t.Errorf("added, changed and unchanged: %v", got)
	}
}

func TestALaterReleaseReadsAgainWhatAnEarlierOneSaw(t *testing.T) {
	docs := t.TempDir()
	testkit.WriteFiles(t, docs, map[string]string{"text": "text", "text.srt": "text", "binary": "\x00\x01\x02\x03"})
	w, err := OpenWriter(t.TempDir())
	testkit.Must(t, err)
	defer w.Close()
	testkit.Must(t, second(w.Refresh(t.Context(), []string{docs}, api.Options{})))

	for _, c := range []struct{ storedBy, reads int }{{readerVersion, 0}, {plainReaderVersion, 2}, {plainReaderVersion - 1, 3}} {
		var opened atomic.Int64
		u := newUpdate(t.Context(), w, api.Options{Progress: func(_, total int64) { opened.Store(total / 4) }}) // each file has 4 bytes
		testkit.Must(t, u.load())
		u.live[0].versions.Reader, u.live[1].versions.Reader, u.skips[0].Versions.Reader = c.storedBy, c.storedBy, c.storedBy
		if testkit.Must(t, u.refresh(nil)); opened.Load() != int64(c.reads) {
			t.Errorf("stored by version %d, %d files were read", c.storedBy, opened.Load())
		}
	}
}

func second[T any](_ T, err error) error { return err }

func TestAFileThatFailsKeepsItsWords(t *testing.T) {
	docs := t.TempDir()
	w, err := OpenWriter(t.TempDir())
	testkit.Must(t, err)
	defer w.Close()
	refresh := func(files map[string]string, failure error) {
		testkit.WriteFiles(t, docs, files)
		testkit.Must(t, second(w.Refresh(t.Context(), []string{docs}, api.Options{
			Workers: 2,
			Extractor: func(_ context.Context, _ api.File, text io.Writer) (api.Extracted, error) {
				if failure != nil {
					return api.Extracted{}, failure
				}
				return api.Extracted{}, second(io.WriteString(text, "heron heron"))
			},
		})))
	}
	refresh(map[string]string{"plain": "heron otter", "page.html": "<p>"}, nil)
	refresh(map[string]string{"plain": "heron badger", "page.html": "<p><p>"}, io.ErrUnexpectedEOF)

	u := newUpdate(t.Context(), w, api.Options{})
	testkit.Must(t, u.load())
	dictionary, err := u.catalog.Dictionary(t.Context())
	testkit.Must(t, err)
	testkit.Must(t, dictionary.Spellings(u.words.Add))
	if got, want := u.words.Counts(), map[string]int64{"heron": 3, "badger": 1}; !maps.Equal(got, want) {
		t.Errorf("the vocabulary is %v", got)
	}
}
