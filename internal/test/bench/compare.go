//go:build linux

package main

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"
)

// A contender is one way of building and searching an index, to be timed beside another.
type contender struct {
	name  string
	bin   string   // The folder of the contender's commands.
	flags []string // The flags for the contender's indexer.
}

// A workload is a corpus, and the searches that the other sections time on it.
type workload struct {
	name     string
	indexer  []string
	searches [][]string
}

func (b *bench) workloads() []workload {
	count := func(args ...string) []string { return append([]string{"-c", "--no-suggest"}, args...) }
	const rare = "kvm_vcpu_gfn_to_hva_prot"
	return []workload{
		{"kernel tree", []string{"--hidden", "--no-ignore", b.kernel}, [][]string{
			count(rare), count("ext4_mb_regular_allocator"), count("Wombat"), count("xyzzy"), count("should never happen"), count("this is a hack"),
			count("-i", rare), count("-i", "should never happen"), count("spin_lock_irqsave"), count("EXPORT_SYMBOL_GPL"), count("kzalloc"),
			count("return"), count("qz"), count(">>>="), count("x->y"), count("-E", `kvm_\w+_to_hva`), count("-E", `[A-Z]{12}[a-z]{6}`),
			count("--scan", rare), {rare}, {"spin_lock_irqsave"}, {"kzalloc"}, {"return"},
		}},
		{"books", []string{b.books}, [][]string{
			count("Austerlitz"), count("-i", "the old prince said"), count("--loose", "the old prince said"), count("--loose", "prince andrew"),
			count("--loose", "of the"), count("-k", "2", "the old prinse said,"), count("--scan", "Austerlitz"),
			count("-f", b.corpus("queries/words-10k.txt")), count("-f", b.corpus("queries/phrases-10k.txt")),
			{"Napolean"}, {"poeple"}, {"Prince Andrwe"}, {"the old prance said"},
		}},
	}
}

// againstRelease shows what a change has cost, beside the commands of an earlier release.
func (b *bench) againstRelease() {
	if b.release != "" {
		b.compare("Against the release", contender{name: "release", bin: b.path("release")}, contender{name: "now", bin: b.path("bin")})
	}
}

// compare times every workload under two contenders. The speed is that of the second.
func (b *bench) compare(title string, pair ...contender) {
	heading(title, "", pair[0].name, pair[1].name, "speed")
	dir := func(i int) string { return b.path(fmt.Sprint("contender", i)) }
	for _, w := range b.workloads() {
		var times [2][]time.Duration
		var memory [2]int64
		for range 3 {
			for i, c := range pair {
				must(os.RemoveAll(dir(i)))
				spent := slices.Concat(command{filepath.Join(c.bin, "indexer"), "-q", "--index", dir(i)}, c.flags, w.indexer).weigh()
				times[i], memory[i] = append(times[i], spent.time), max(memory[i], spent.memory)
			}
		}
		first, second := percentile(times[0], 50), percentile(times[1], 50)
		text := sizeOf(w.indexer[len(w.indexer)-1])
		row("**"+w.name+"**: build", show(first), show(second), ratio(first, second))
		row("peak memory", mebibytes(memory[0]), mebibytes(memory[1]), "–")
		row("index to text", ratio(sizeOf(dir(0)), text), ratio(sizeOf(dir(1)), text), "–")

		for _, args := range w.searches {
			query := func(i int) command {
				return append(command{filepath.Join(pair[i].bin, "query"), "--index", dir(i)}, args...)
			}
			if query(0).output() != query(1).output() {
				must(fmt.Errorf("%q and %q print different things", query(0), query(1)))
			}
			label := strings.NewReplacer(" --no-suggest", "", b.corpus("queries")+"/", "").Replace(strings.Join(args, " "))
			medians := race(nil, query(0), query(1))
			row("`"+label+"`", show(medians[0]), show(medians[1]), ratio(medians[0], medians[1]))
		}
	}
	must(errors.Join(os.RemoveAll(dir(0)), os.RemoveAll(dir(1))))
}

func (b *bench) compression() {
	b.compare("Compression", contender{name: "plain", bin: b.path("bin")}, contender{"`--compress`", b.path("bin"), []string{"--compress"}})

	random := b.path("random")
	noise := make([]byte, 8<<20)
	_, _ = rand.NewChaCha8([32]byte{}).Read(noise)                        // This Read never fails.
	must(os.WriteFile(random, append([]byte("\ufeff"), noise...), 0o600)) // The byte order mark makes the noise count as text.
	heading("Compression of other text", "index of", "plain", "`--compress`", "size to plain")
	for _, c := range [][2]string{
		{"Russian", b.corpus("world/ru-voyna-i-mir.cp1251.txt")}, {"Chinese", b.corpus("world/zh-sanguo-yanyi.utf8.txt")}, {"random bytes", random},
	} {
		plain, compressed := sizeOf(b.index(c[0], c[1])), sizeOf(b.index(c[0]+" compressed", "--compress", c[1]))
		row(c[0], grouped(plain), grouped(compressed), ratio(compressed, plain))
	}
}

func (b *bench) letters() {
	heading("Letters alone", "`query -c`", "matches", "`--letters`", "`--loose`", "speed")
	for _, c := range [][2]string{
		{b.booksIndex(), "the old prince said"}, {b.booksIndex(), "call me ishmael"}, {b.booksIndex(), "it was the best of times"},
		{b.kernelIndex(), "should never happen"}, {b.kernelIndex(), "this is a hack"}, {b.kernelIndex(), "kvm_vcpu_gfn_to_hva_prot"},
	} {
		letters, loose := b.query(c[0], "-c", "--no-suggest", "--letters", c[1]), b.query(c[0], "-c", "--no-suggest", "--loose", c[1])
		count, times := agree(letters, append(slices.Clone(letters), "--scan")), race(nil, letters, loose)
		row("`"+c[1]+"`, "+filepath.Base(c[0]), grouped(count), show(times[0]), show(times[1]), ratio(times[1], times[0]))
	}
}
