package main

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/concord-search/concord/index"
	"github.com/concord-search/concord/internal/test/testkit"
)

func TestEveryChangedDocumentIsNotedOnceAndInOrder(t *testing.T) {
	docs, dir, files := t.TempDir(), t.TempDir(), map[string]string{}
	for i := range 200 {
		files[fmt.Sprintf("%03d.txt", i)] = "text"
	}
	testkit.WriteFiles(t, docs, files)
	_, err := index.Update(t.Context(), dir, []string{docs}, index.Options{})
	testkit.Must(t, err)
	var want []string
	for _, name := range []string{"000.txt", "063.txt", "064.txt", "150.txt", "199.txt"} {
		want = append(want, filepath.Join(docs, name))
		testkit.Must(t, os.Remove(filepath.Join(docs, name)))
	}
	ix, err := index.Open(dir)
	testkit.Must(t, err)
	defer ix.Close()
	watch := changeWatch{enabled: true, workers: 3}
	for d, err := range ix.Documents() {
		testkit.Must(t, err)
		if !watch.see(d) || watch.see(d) {
			t.Errorf("%s is not new exactly once", d.Path)
		}
		if filepath.Base(d.Path) == "150.txt" {
			watch.check() // as when too many are waiting
		}
	}
	if watch.check(); !slices.Equal(watch.changed, want) {
		t.Errorf("changed: %q", watch.changed)
	}
}
