// Package testkit holds what the tests of several packages need: real texts,
// generated ones, and memory that ends at a guard page.
package testkit

import (
	"os"
	"path/filepath"
	"testing"
)

// CorpusPath returns the path of a file under $CONCORD_CORPORA, and skips the
// test if that is not set.
func CorpusPath(tb testing.TB, name string) string {
	tb.Helper()
	dir := os.Getenv("CONCORD_CORPORA")
	if dir == "" {
		tb.Skip("set CONCORD_CORPORA to the folder of real texts to run this; see docs/development.md")
	}
	return filepath.Join(dir, name)
}

// Corpus returns the content of the file that CorpusPath names.
func Corpus(tb testing.TB, name string) []byte {
	tb.Helper()
	data, err := os.ReadFile(CorpusPath(tb, name))
	Must(tb, err)
	return data
}

// Must ends the test if err is not nil.
func Must(tb testing.TB, err error) {
	tb.Helper()
	if err != nil {
		tb.Fatal(err)
	}
}

// WriteFiles saves files, named by slash-separated paths, under dir.
func WriteFiles(tb testing.TB, dir string, files map[string]string) {
	tb.Helper()
	for name, content := range files {
		path := filepath.Join(dir, filepath.FromSlash(name))
		Must(tb, os.MkdirAll(filepath.Dir(path), 0o700))
		Must(tb, os.WriteFile(path, []byte(content), 0o600))
	}
}

// Symlink makes a symbolic link, and skips the test where that cannot be done.
func Symlink(tb testing.TB, target, path string) {
	tb.Helper()
	if err := os.Symlink(filepath.FromSlash(target), path); err != nil {
		tb.Skip(err)
	}
	if _, err := os.Readlink(path); err != nil { // Wine reports success and makes none
		tb.Skip(err)
	}
}
