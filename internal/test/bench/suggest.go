//go:build linux

package main

import (
	"os"
	"strings"
)

// misspellings reads one of the lists of real misspellings.
func (b *bench) misspellings(name string) (all []trial) {
	data, err := os.ReadFile(b.corpus("spelling/" + name))
	must(err)
	for line := range strings.Lines(string(data)) {
		typed, meant, _ := strings.Cut(strings.TrimSpace(line), "\t")
		all = append(all, trial{typed, strings.ToLower(meant)})
	}
	return all
}

func (b *bench) suggestions() {
	books := b.booksIndex()
	heading("Suggestions", "`query --suggest -f`", "misspellings", "right first", "right in five", "Concord", "`aspell -a`")
	for _, name := range []string{"wikipedia.tsv", "toefl.tsv"} {
		all := b.misspellings(name)
		offers := b.offers(books, all, "--suggest")
		list := b.typedList(all)
		var aspell command
		if peer("aspell") != nil {
			aspell = command{"sh", "-c", `exec aspell -a -l en < "$0"`, list}
		}
		times := race(nil, b.query(books, "--suggest", "-f", list), aspell)
		row("`"+name+"`", grouped(int64(len(all))), percentRight(all, offers, 1), percentRight(all, offers, 5), show(times[0]), show(times[1]))
	}

	heading("Failed searches and completions", "`query`", "time", "beside a rare search")
	timed := func(args ...string) {
		times := race(nil, b.query(books, args...), b.query(books, "harpooneer"))
		row("`"+strings.Join(args, " ")+"`", show(times[0]), ratio(times[0], times[1]))
	}
	for _, typed := range []string{"Napolean", "poeple", "Prince Andrwe", "the old prance said", "call me ishmeal", "Elementary, my dear Watson"} {
		timed(typed)
	}
	for _, prefix := range []string{"a", "th", "harb", "prince and", "of the sa"} {
		timed("--complete", prefix)
	}
}
