package index

import (
	"bytes"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/concord-search/concord/internal/test/testkit"
)

func bulkyFiles(seed uint64) map[string]string {
	files := sampleFiles(seed)
	files["bulk"] = strings.Repeat("the tide came in, and the tide went out again", 4000)
	return files
}

func TestCompressionIsRememberedAndChangesNoAnswer(t *testing.T) {
	s := newShelf(t, bulkyFiles(1))
	plain := s.update(Options{}).Index
	want := contents(t, s.dir)
	if info := s.update(Options{Compress: new(true)}).Index; info.IndexBytes > plain.IndexBytes-100_000 || contents(t, s.dir) != want {
		t.Errorf("compressed: %+v; plain: %+v", info, plain)
	}
	before := s.open()
	if s.update(Options{}); before.Stale() {
		t.Error("a refresh with nothing to do rewrote the index")
	}

	s.write(bulkyFiles(2))
	fresh := &shelf{TB: t, docs: s.docs, dir: t.TempDir()}
	plain = fresh.update(Options{}).Index
	if info := s.update(Options{}).Index; !info.Compress || info.IndexBytes >= plain.IndexBytes || contents(t, s.dir) != contents(t, fresh.dir) {
		t.Errorf("after a change: %+v", info)
	}
	testkit.Must(t, os.RemoveAll(s.docs))
	if info := s.update(Options{Compress: new(false)}).Index; info.IndexBytes < plain.IndexBytes || s.count("tide") != 8000 {
		t.Errorf("plain again: %+v", info)
	}
}

func TestAFaultAtAnyStepOfCompressingLosesNothing(t *testing.T) {
	if testing.Short() {
		t.Skip("learns a codebook for each step")
	}
	s := newShelf(t, map[string]string{"bulk": bulkyFiles(1)["bulk"][:90_000]})
	s.update(Options{})
	testkit.Must(t, os.RemoveAll(s.docs))
	eachFault(t, s, func() string { return s.dir }, Options{Compress: new(true)}, func(label string, _ *Report, _ error, crashed string) {
		for _, s.dir = range []string{s.dir, crashed} {
			if s.count("tide") != 4000 {
				t.Fatalf("%s: the index is not whole", label)
			}
		}
	})
}

func TestDamageToACodebookOrItsBlocksIsReportedAndRepaired(t *testing.T) {
	s := newShelf(t, bulkyFiles(1))
	s.update(Options{Compress: new(true)})
	original, want, rng := s.dir, contents(t, s.dir), testkit.Seeded(1)
	paths, _ := filepath.Glob(filepath.Join(s.dir, "*.segment"))
	struck := map[string]bool{}
	for _, path := range paths {
		data, err := os.ReadFile(path)
		testkit.Must(t, err)
		for tries := 0; bytes.Contains(data, []byte("codebook")) && len(struck) < 2 && tries < 3000; tries++ {
			at, flipped := rng.IntN(len(data)), slices.Clone(data)
			if data[at] == 0 {
				continue
			}
			flipped[at] ^= 1
			s.dir = copyOf(t, original)
			testkit.Must(t, os.WriteFile(filepath.Join(s.dir, filepath.Base(path)), flipped, 0o600))
			_, err := tryContents(t, s.dir)
			for _, section := range []string{"codebook", "blocks"} {
				if err != nil && strings.Contains(err.Error(), "section "+section) && !struck[section] {
					struck[section] = true
					checkDamage(t, s, want, section, filepath.Base(path))
				}
			}
		}
	}
	if !struck["codebook"] || !struck["blocks"] {
		t.Errorf("damage was found only in %v", struck)
	}
}
