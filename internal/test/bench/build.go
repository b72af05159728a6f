//go:build linux

package main

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"path/filepath"
	"time"
)

// builds runs each command a few times in turn, and returns its median time and greatest memory.
func (b *bench) builds(index string, rounds int, commands ...command) []cost {
	costs, times := make([]cost, len(commands)), make([][]time.Duration, len(commands))
	for range rounds {
		must(os.RemoveAll(b.path(index)))
		for i, c := range commands {
			if c != nil {
				spent := c.weigh()
				times[i] = append(times[i], spent.time)
				costs[i] = cost{percentile(times[i], 50), max(costs[i].memory, spent.memory)}
			}
		}
	}
	return costs
}

func (b *bench) building() {
	heading("Building", "corpus", "text", "time", "peak memory", "index to text")
	report := func(label, corpus, index string, spent cost) {
		row(label, mebibytes(sizeOf(corpus)), show(spent.time), mebibytes(spent.memory), ratio(sizeOf(b.path(index)), sizeOf(corpus)))
	}
	costs := b.builds("built", 5, b.indexer("built", "--hidden", "--no-ignore", b.kernel), b.cindex())
	report("the kernel tree", b.kernel, "built", costs[0])
	if b.cindex() != nil {
		report("the same by `cindex`, which keeps no text", b.kernel, "csearch", costs[1])
	}
	line := b.oneLine()
	report("one line of random words", line, "built", b.builds("built", 1, b.indexer("built", line))[0])
	must(os.Remove(line))
	report("the books, `--suffix-array`", b.books, "built", b.builds("built", 1, b.indexer("built", "--suffix-array", b.books))[0])

	for i := range 10 {
		must(os.CopyFS(b.path(fmt.Sprint("shelves/", i)), os.DirFS(b.books)))
	}
	report("the books", b.books, "one", b.builds("one", 5, b.indexer("one", b.books))[0])
	report("the books ten times over", b.path("shelves"), "built", b.builds("built", 3, b.indexer("built", b.path("shelves")))[0])
	times := race(nil, b.query(b.path("one"), "-c", "Austerlitz"), b.query(b.path("built"), "-c", "Austerlitz"))
	fmt.Printf("\nA rare word takes %s in the books and %s in ten times as much.\n", show(times[0]), show(times[1]))
	must(errors.Join(os.RemoveAll(b.path("built")), os.RemoveAll(b.path("shelves"))))
}

// oneLine writes 2 GB with no line end, and more different words than a vocabulary holds.
func (b *bench) oneLine() string {
	file, err := os.Create(b.path("line"))
	must(err)
	out, rng := bufio.NewWriterSize(file, 1<<20), rand.New(rand.NewPCG(1, 1))
	var word []byte
	for size := 0; size < 2e9; size += len(word) {
		word = word[:0]
		for n := rng.Uint32N(1<<rng.IntN(24)) + 26*26; n > 0; n /= 26 {
			word = append(word, byte('a'+n%26))
		}
		word = append(word, ' ')
		_, _ = out.Write(word) // Flush reports it
	}
	must(errors.Join(out.Flush(), file.Close()))
	return file.Name()
}

// upkeep edits a copy of the kernel tree.
func (b *bench) upkeep() {
	const edits, pattern = 200, "kvm_vcpu_gfn_to_hva_prot"
	tree := b.path("tree")
	command{"cp", "-a", b.kernel, tree}.output()
	var sources []string
	eachFile(tree, func(path string, _ int64) {
		if filepath.Ext(path) == ".c" {
			sources = append(sources, path)
		}
	})
	full := b.builds("aged", 3, b.indexer("aged", "--hidden", "--no-ignore", tree))[0].time
	var refreshes []time.Duration
	for i := range edits {
		file, err := os.OpenFile(sources[i*7919%len(sources)], os.O_APPEND|os.O_WRONLY, 0)
		must(err)
		_, err = fmt.Fprintf(file, "/* %s, edit %d */\n", pattern, i)
		must(errors.Join(err, file.Close()))
		refreshes = append(refreshes, b.indexer("aged").run(io.Discard).time)
	}
	aged, fresh := b.query(b.path("aged"), "-c", pattern), b.query(b.index("fresh", "--hidden", "--no-ignore", tree), "-c", pattern)
	agree(aged, fresh)
	times := race(nil, aged, fresh)
	heading("Keeping the kernel tree fresh", "", "time", "beside", "its time", "speed")
	row("a refresh after one edit", show(percentile(refreshes, 50)), "a full build", show(full), ratio(full, percentile(refreshes, 50)))
	idle := race(nil, b.indexer("aged"), command{"find", tree, "-size", "+1G"})
	row("a refresh with nothing changed", show(idle[0]), "`find`, which stats each file", show(idle[1]), ratio(idle[1], idle[0]))
	command{"chmod", "-R", "u+w", tree}.output()
	touched := b.indexer("aged").run(io.Discard).time
	row("a refresh after `chmod -R`", show(touched), "a full build", show(full), ratio(full, touched))
	row("a rare query after 200 edits", show(times[0]), "a fresh index", show(times[1]), ratio(times[1], times[0]))
	for _, name := range []string{"tree", "aged", "fresh"} {
		must(os.RemoveAll(b.path(name)))
	}
}
