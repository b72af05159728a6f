//go:build linux

package main

import (
	"os"
	"slices"
	"strings"
)

func (b *bench) bookFiles() (paths []string) {
	eachFile(b.books, func(path string, _ int64) { paths = append(paths, path) })
	return paths
}

// A corpus is a folder of text, and the arguments with which indexer takes all of it.
type corpus struct {
	name, root string
	flags      []string
}

func (b *bench) theBooks() corpus { return corpus{name: "books", root: b.books} }

func (b *bench) theKernel() corpus {
	return corpus{name: "kernel", root: b.kernel, flags: []string{"--hidden", "--no-ignore"}}
}

func (c corpus) arguments() []string { return append(slices.Clone(c.flags), c.root) }

// released returns one of the commands of the release, or nil if no release was named.
func (b *bench) released(program, index string, args ...string) command {
	if b.release == "" {
		return nil
	}
	return append(command{b.path("release/" + program), "--index", b.path(index)}, args...)
}

// queries returns the same search by the present query and by the released one. Each has an index by its own indexer.
func (b *bench) queries(c corpus, args ...string) (ours, released command) {
	index := "released-" + c.name
	if build := b.released("indexer", index, append([]string{"-q"}, c.arguments()...)...); build != nil && !b.built[index] {
		build.output()
		b.built[index] = true
	}
	return b.query(b.index(c.name, c.arguments()...), args...), b.released("query", index, args...)
}

// list writes a file with one line for each item, and returns its path.
func (b *bench) list(name string, items []string) string {
	must(os.WriteFile(b.path(name), []byte(strings.Join(items, "\n")+"\n"), 0o600))
	return b.path(name)
}
