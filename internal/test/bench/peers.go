//go:build linux

package main

import (
	"errors"
	"fmt"
	"io"
	"log"
	"math/rand/v2"
	"os"
	"regexp"
	"slices"
	"strings"
	"time"
)

// A rival is a program that does the work of a row. Its command is nil if it is not installed.
type rival struct {
	name string
	command
}

func peersHeading(title string) {
	heading(title, "`query`", "Concord", "the release", "speed", "beside", "its time", "speed")
}

// contest prints a row for each rival that is installed, or one row without a rival.
func contest(label string, ours, released command, rivals ...rival) {
	rivals = slices.DeleteFunc(rivals, func(r rival) bool { return r.command == nil })
	commands := []command{ours, released}
	for _, r := range rivals {
		commands = append(commands, r.command)
	}
	times := raceSlow(commands...)
	cells := []string{label, show(times[0]), show(times[1]), ratio(times[1], times[0])}
	if len(rivals) == 0 {
		row(append(cells, "–", "–", "–")...)
	}
	for i, r := range rivals {
		row(append(cells, r.name, show(times[2+i]), ratio(times[2+i], times[0]))...)
	}
}

// raceSlow is race for commands of which some may take many seconds. Those are run only once.
func raceSlow(commands ...command) []time.Duration {
	const slow = 4 * time.Second
	once := make([]time.Duration, len(commands))
	quick := slices.Clone(commands)
	for i, c := range commands {
		if c == nil {
			continue
		}
		if elapsed := c.run(io.Discard).time; elapsed > slow {
			once[i] = elapsed
			quick[i] = nil
		}
	}
	times := race(nil, quick...)
	for i := range times {
		times[i] = max(times[i], once[i])
	}
	return times
}

// batches times lists of patterns. Ripgrep and Hyperscan read raw bytes and treat overlaps in their
// own ways, so the counts are checked against a scan by a named matcher.
func (b *bench) batches() {
	peersHeading("Batches")
	if b.ripgrepCount() == nil {
		log.Printf("ripgrep is left out: %s is not installed", b.ripgrep)
	}
	scanned := func(c command) command { return append(slices.Clone(c), "--scan", "--matcher", "aho-corasick") }
	for _, kind := range []string{"words", "phrases"} {
		list := b.corpus("queries/" + kind + "-10k.txt")
		ours, released := b.queries(b.theBooks(), "-c", "-f", list)
		agree(ours, scanned(ours))
		contest("`-c -f`, 10,000 "+kind, ours, released,
			rival{"`rg -F -f`", b.ripgrepCount("-F", "-f", list, b.books)},
			rival{"Hyperscan, one thread", b.drive(hyperscan, append([]string{"literal", list}, b.bookFiles()...)...)})
	}
	words := b.corpus("queries/words-10k.txt")
	ours, released := b.queries(b.theKernel(), "-c", "-f", words)
	agree(ours, scanned(ours))
	contest("`-c -f`, 10,000 words, the kernel tree", ours, released)

	expressions := b.list("expressions", gappedPhrases(b.paragraphs(), 1000))
	ours, released = b.queries(b.theBooks(), "-c", "-j", "1", "-E", "-f", expressions)
	agree(ours, released)
	contest("`-c -j 1 -E -f`, 1,000 expressions like `made a [a-z]+ note`", ours, released,
		rival{"Hyperscan", b.drive(hyperscan, append([]string{"regexp", expressions}, b.bookFiles()...)...)})

	sorted := corpus{name: "suffixes", root: b.books, flags: []string{"--suffix-array"}}
	for _, kind := range []string{"words", "phrases"} {
		list := b.corpus("queries/" + kind + "-10k.txt")
		ours, released = b.queries(sorted, "-c", "--matcher", "suffix-array", "-f", list)
		scan, _ := b.queries(sorted, "-c", "--scan", "-f", list)
		agree(ours, scan)
		contest("`-c --matcher suffix-array -f`, 10,000 "+kind, ours, released, rival{"`--scan`", scan})
	}
	must(errors.Join(os.RemoveAll(b.path(sorted.name)), os.RemoveAll(b.path("released-"+sorted.name))))
}

// gappedPhrases draws different runs of four words, and makes expressions of them in which the third is any word.
func gappedPhrases(paragraphs []string, count int) (expressions []string) {
	rng := rand.New(rand.NewPCG(2, 2))
	phrase := regexp.MustCompile(`\b([a-z]+ [a-z]+) [a-z]+ ([a-z]+)\b`)
	for tries := 0; len(expressions) < count; tries++ {
		if tries > 1000*count {
			must(fmt.Errorf("the books have only %d phrases of four words", len(expressions)))
		}
		if found := phrase.FindAllStringSubmatch(paragraphs[rng.IntN(len(paragraphs))], -1); found != nil {
			parts := found[rng.IntN(len(found))]
			if expression := parts[1] + " [a-z]+ " + parts[2]; !slices.Contains(expressions, expression) {
				expressions = append(expressions, expression)
			}
		}
	}
	return expressions
}

// rankedLists times ranking beside Xapian, which is given windows of 60 words as its documents.
func (b *bench) rankedLists() {
	peersHeading("Ranking beside Xapian")
	if build := b.drive(xapian, append([]string{"build", b.path("windows")}, b.bookFiles()...)...); build != nil {
		build.output()
	}
	versus := func(label, list string, args ...string) {
		ours, released := b.queries(b.theBooks(), append([]string{"--rank"}, args...)...)
		theirs := b.drive(xapian, "rank", b.path("windows"), list)
		for _, c := range []command{ours, theirs} {
			if c != nil && c.output() == "" {
				must(fmt.Errorf("%q finds nothing", c))
			}
		}
		contest(label, ours, released, rival{"Xapian, one thread", theirs})
	}
	paragraphs := b.paragraphs()
	keywords := b.list("keywords", keywordQueries(paragraphs, 300))
	versus("`--rank -f`, 300 queries of four keywords", keywords, "-f", keywords)
	common := b.commonestWords(48)
	misquoted := b.list("misquoted", misquotedRuns(paragraphs, common, 100))
	versus("`--rank -f`, 100 misquoted runs of ten words", misquoted, "-f", misquoted)
	const hamlet = "to be or not to be that is the question"
	versus("`--rank '"+hamlet+"'`", b.list("query", []string{hamlet}), hamlet)
	all := strings.Join(common, " ")
	versus("`--rank`, the 48 commonest words", b.list("query", []string{all}), all)
}

func (b *bench) commonestWords(count int) (words []string) {
	for line := range strings.Lines(b.query(b.booksIndex(), "--frequencies", "--limit", fmt.Sprint(count)).output()) {
		word, _, _ := strings.Cut(line, "\t")
		words = append(words, strings.ToLower(word))
	}
	return words
}

// misquotedRuns draws runs of ten words, replaces two of each with common words, and drops a third.
func misquotedRuns(paragraphs, common []string, count int) (queries []string) {
	const length = 10
	rng := rand.New(rand.NewPCG(3, 3))
	word := regexp.MustCompile(`[A-Za-z]+`)
	for len(queries) < count {
		words := word.FindAllString(paragraphs[rng.IntN(len(paragraphs))], -1)
		if len(words) < length {
			continue
		}
		run := words[rng.IntN(len(words)-length+1):][:length]
		places := rng.Perm(length)
		for _, place := range places[:2] {
			run[place] = common[rng.IntN(len(common))]
		}
		queries = append(queries, strings.ToLower(strings.Join(slices.Delete(run, places[2], places[2]+1), " ")))
	}
	return queries
}

// indexedLists times the word lists that are made from the word index.
func (b *bench) indexedLists() {
	peersHeading("Word lists beside the release")
	for _, args := range [][]string{
		{"--frequencies"}, {"--collocates", "whale"}, {"--collocates", "prince", "-i"}, {"--collocates", "the", "-w"}, {"--keywords", "-g", "ulysses.txt"},
	} {
		ours, released := b.queries(b.theBooks(), args...)
		contest("`"+strings.Join(args, " ")+"`", ours, released)
	}
}
