//go:build linux

package main

import (
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"time"
)

// costs shows what an index takes to build, keep and open, beside the release if one is named.
func (b *bench) costs() {
	heading("What an index costs", "", "Concord", "the release", "Concord to the release")
	b.costsOf("the books", b.theBooks(), "Austerlitz")
	b.costsOf("the kernel tree", b.theKernel(), "kvm_vcpu_gfn_to_hva_prot")
}

// The present commands and the released ones each have an index, in this order.
var costedIndexes = []string{"costed", "costed-released"}

func (b *bench) costsOf(title string, c corpus, rare string) {
	// The refreshes need a copy that they may edit.
	original := c.root
	c.root = b.path("edited")
	command{"cp", "-aH", original, c.root}.output()
	command{"chmod", "-R", "u+w", c.root}.output()

	b.buildCosts("**"+title+"**, `--compress`", 1, c, "--compress")
	b.buildCosts("**"+title+"**", 3, c)
	ours := b.query(b.path(costedIndexes[0]), "-c", "--no-suggest", rare)
	released := b.released("query", costedIndexes[1], "-c", "--no-suggest", rare)
	agree(ours, released)
	times := race(nil, ours, released)
	row("`-c "+rare+"`", showFinely(times[0]), showFinely(times[1]), ratio(times[0], times[1]))
	b.refreshCosts(c.root)
	for _, name := range append([]string{"edited"}, costedIndexes...) {
		must(os.RemoveAll(b.path(name)))
	}
}

func (b *bench) costedIndexers(args ...string) []command {
	return []command{b.indexer(costedIndexes[0], args...), b.released("indexer", costedIndexes[1], append([]string{"-q"}, args...)...)}
}

func (b *bench) buildCosts(label string, rounds int, c corpus, flags ...string) {
	var times [2][]time.Duration
	var memory, size [2]int64
	for range rounds {
		for i, build := range b.costedIndexers(slices.Concat(flags, c.arguments())...) {
			if build == nil {
				continue
			}
			must(os.RemoveAll(b.path(costedIndexes[i])))
			spent := build.weigh()
			times[i] = append(times[i], spent.time)
			memory[i] = max(memory[i], spent.memory)
			size[i] = sizeOf(b.path(costedIndexes[i]))
		}
	}
	ours, released := percentile(times[0], 50), percentile(times[1], 50)
	text := sizeOf(c.root)
	row(label+": build", show(ours), show(released), ratio(ours, released))
	row("peak memory", mebibytes(memory[0]), mebibytes(memory[1]), ratio(memory[0], memory[1]))
	row("index to text", ratio(size[0], text), ratio(size[1], text), ratio(size[0], size[1]))
}

// refreshCosts adds a line to one file after another, and refreshes both indexes after each edit.
func (b *bench) refreshCosts(root string) {
	const edits = 15
	var texts []string
	eachFile(root, func(path string, _ int64) {
		if extension := filepath.Ext(path); extension == ".c" || extension == ".txt" {
			texts = append(texts, path)
		}
	})
	if len(texts) == 0 {
		must(errors.New("a corpus has no .c or .txt file to edit"))
	}
	var times [2][]time.Duration
	for edit := range edits {
		file, err := os.OpenFile(texts[edit*7919%len(texts)], os.O_APPEND|os.O_WRONLY, 0)
		must(err)
		_, err = fmt.Fprintf(file, "/* edit %d */\n", edit)
		must(errors.Join(err, file.Close()))
		for i, refresh := range b.costedIndexers() {
			if refresh != nil {
				times[i] = append(times[i], refresh.run(io.Discard).time)
			}
		}
	}
	ours, released := percentile(times[0], 50), percentile(times[1], 50)
	row("a refresh after one edit", show(ours), show(released), ratio(ours, released))
}

// showFinely is show for times of a few milliseconds, in which a twentieth matters.
func showFinely(d time.Duration) string {
	if d == 0 {
		return show(d)
	}
	return fmt.Sprintf("%.2f ms", d.Seconds()*1000)
}
