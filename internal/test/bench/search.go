//go:build linux

package main

import (
	"fmt"
	"maps"
	"os"
	"slices"
	"strings"
)

func (b *bench) cindex() command {
	must(os.Setenv("CSEARCHINDEX", b.path("csearch")))
	return peer("cindex", "-reset", b.kernel)
}

func (b *bench) searchKernel() {
	index := b.kernelIndex()
	if cindex := b.cindex(); cindex != nil {
		cindex.output()
	}
	ripgrep := func(args ...string) command {
		return peer(b.ripgrep, append(append([]string{"-uuu"}, args...), b.kernel)...)
	}
	heading("Searching the kernel tree", "`query -c`", "matches", "Concord", "ripgrep", "speed", "csearch")
	for _, c := range []struct{ flag, pattern, note string }{
		{"", "kvm_vcpu_gfn_to_hva_prot", ""}, {"", "ext4_mb_regular_allocator", ""}, {"", "Wombat", ""}, {"", "xyzzy", ""},
		{"", "should never happen", ""}, {"", "this is a hack", ""},
		{"-i", "kvm_vcpu_gfn_to_hva_prot", ""}, {"-i", "should never happen", ""},
		{"", "spin_lock_irqsave", ""}, {"", "EXPORT_SYMBOL_GPL", ""}, {"", "kzalloc", ""}, {"", "return", ""}, {"", "qz", ", two bytes"},
		{"-E", `kvm_\w+_to_hva`, ""}, {"-E", `[A-Z]{12}[a-z]{6}`, ", no literal"},
	} {
		ours, theirs := append(strings.Fields(c.flag), c.pattern), []string{c.pattern}
		if c.flag == "-i" {
			theirs = ours
		}
		query := b.query(index, append([]string{"-c", "--no-suggest"}, ours...)...)
		rg := ripgrep(append([]string{"--count-matches", "--no-unicode"}, theirs...)...)
		textOnly := slices.Clone(rg)
		if rg != nil {
			textOnly[1] = "-uu" // three binary files are no part of the index
		}
		count := agree(query, textOnly)
		times := race(nil, query, rg, peer("csearch", append([]string{"-c"}, theirs...)...))
		row("`"+strings.Join(ours, " ")+"`"+c.note, grouped(count), show(times[0]), show(times[1]), ratio(times[1], times[0]), show(times[2]))
	}
	const rare = "kvm_vcpu_gfn_to_hva_prot"
	for _, pattern := range []string{rare, "spin_lock_irqsave", "EXPORT_SYMBOL_GPL", "kzalloc", "return", "struct"} {
		query := b.query(index, pattern)
		lines := int64(strings.Count(query.output(), "\n"))
		if count := b.query(index, "-c", pattern).total(); lines != count {
			must(fmt.Errorf("%q prints %d matches of %d", query, lines, count))
		}
		times := race(nil, query, ripgrep("-n", pattern), peer("csearch", "-n", pattern))
		row("`"+pattern+"`, printed", grouped(lines), show(times[0]), show(times[1]), ratio(times[1], times[0]), show(times[2]))
	}

	scan := func(workers string) command { return b.query(index, "-c", "--scan", "-j", workers, rare) }
	count, scans := agree(scan("1"), scan("2")), race(nil, scan("1"), scan("2"))
	times := race(func() { evict(index, b.kernel) }, b.query(index, "-c", rare), ripgrep("--count-matches", rare))
	row("`"+rare+"`, cold cache", grouped(count), show(times[0]), show(times[1]), ratio(times[1], times[0]), "–")
	fmt.Printf("\nA full scan takes %s on one worker and %s on two, which is %s the speed.\n", show(scans[0]), show(scans[1]), ratio(scans[0], scans[1]))
}

func (b *bench) searchBooks() {
	index, novel := b.booksIndex(), b.corpus("war-and-peace.txt")
	ripgrep := b.ripgrepCount
	heading("Searching books", "`query -c`", "matches", "Concord", "beside", "its time", "speed")
	versus := func(label string, count int64, ours command, name string, theirs command) {
		times := race(nil, ours, theirs)
		row(label, grouped(count), show(times[0]), name, show(times[1]), ratio(times[1], times[0]))
	}
	same := func(label string, ours command, name string, theirs command) {
		versus(label, agree(ours, theirs), ours, name, theirs)
	}
	// Where the other finds other things, the answer is checked against a second matcher.
	other := func(label string, ours command, name string, theirs command) {
		versus(label, agree(ours, append(slices.Clone(ours), "--scan", "--matcher", "aho-corasick")), ours, name, theirs)
	}
	count := func(args ...string) command { return b.query(index, append([]string{"-c"}, args...)...) }

	same("`Austerlitz`, War and Peace alone", b.query(b.index("novel", novel), "-c", "Austerlitz"), "ripgrep", ripgrep("Austerlitz", novel))
	same("`Austerlitz`", count("Austerlitz"), "ripgrep", ripgrep("Austerlitz", b.books))
	for _, mode := range []string{"-i", "--loose"} {
		other("`"+mode+" 'the old prince said'`", count(mode, "the old prince said"), "exact", count("the old prince said"))
	}
	for _, phrase := range []string{"prince andrew", "of the"} {
		other("`--loose '"+phrase+"'`", count("--loose", phrase), "`rg -iU`", ripgrep("-iU", strings.ReplaceAll(phrase, " ", `\s+`), b.books))
	}
	const misquoted = "the old prinse said,"
	other("`-k 2 '"+misquoted+"'`", count("-k", "2", misquoted), "`ugrep -Z2`", peer("ugrep", "-rc", "-Z2", misquoted, b.books))
	for _, list := range []string{"words", "phrases"} {
		path := b.corpus("queries/" + list + "-10k.txt")
		other("`-f`, 10,000 "+list, count("-f", path), "`rg -F -f`", ripgrep("-F", "-f", path, b.books))
	}
	many := count("-f", b.manyPhrases())
	other("`-f`, 100,000 phrases, in "+mebibytes(many.weigh().memory), many, "10,000", count("-f", b.corpus("queries/phrases-10k.txt")))
	sorted := b.index("sorted", "--suffix-array", b.books)
	other("`the`, with a suffix array", b.query(sorted, "-c", "the"), "`Austerlitz`", b.query(sorted, "-c", "Austerlitz"))
	must(os.RemoveAll(sorted))
	for _, wrong := range []string{"Napolean", "poeple", "Prince Andrwe", "the old prance said"} {
		versus("`"+wrong+"`, with suggestions", count(wrong).total(), count(wrong), "`Austerlitz`", count("Austerlitz"))
	}
}

// manyPhrases writes a list of phrases of four words from all over the books.
func (b *bench) manyPhrases() string {
	const wanted = 100_000
	phrases := map[string]bool{}
	eachFile(b.books, func(path string, _ int64) {
		text, err := os.ReadFile(path)
		must(err)
		n := 0
		for line := range strings.Lines(strings.ToValidUTF8(string(text), "")) {
			if words := strings.Fields(line); len(words) > 5 && len(phrases) < wanted {
				n++
				if n%8 == 0 {
					phrases[strings.Join(words[1:5], " ")] = true
				}
			}
		}
	})
	if len(phrases) < wanted {
		must(fmt.Errorf("the books have only %d phrases", len(phrases)))
	}
	must(os.WriteFile(b.path("phrases"), []byte(strings.Join(slices.Sorted(maps.Keys(phrases)), "\n")), 0o600))
	return b.path("phrases")
}
