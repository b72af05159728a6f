//go:build linux

package main

import (
	"encoding/json"
	"fmt"
	"os"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/text/encoding/charmap"
)

const trialsEach = 300

// corrections prints how often each kind of mistake is mended, as in docs/suggestions.md.
func (b *bench) corrections() {
	var text strings.Builder
	for _, path := range b.bookFiles() {
		data, err := os.ReadFile(path)
		must(err)
		text.Write(data)
	}
	t := newTypist(b.seed, text.String(), slices.Concat(b.misspellings("wikipedia.tsv"), b.misspellings("toefl.tsv")))
	books := b.booksIndex()
	heading("Corrections", "what is typed", "trials", "right")
	report := func(kind string, all []trial, offers map[string][]string, places int) {
		row(kind, strconv.Itoa(len(all)), percentRight(all, offers, places))
	}
	suggest := func(kind, index string, all []trial, flags ...string) {
		report(kind, all, b.offers(index, all, append(flags, "--suggest")...), 1)
	}
	complete := func(kind string, all []trial, flags ...string) {
		report(kind, all, b.offers(books, all, append(flags, "--complete")...), 5)
	}
	misspelt := trials(t.misspeltPhrase, trialsEach)
	suggest("a right phrase, to be left alone", books, trials(t.rightPhrase, trialsEach))
	suggest("a space too many or too few", books, b.absent(trials(t.wrongSpace, 2*trialsEach)))
	suggest("one misspelling in a phrase", books, misspelt)
	report("the same, as the hint of a failed search", misspelt, b.offersAfterFailure(misspelt), 1)
	suggest("a real word for another", books, b.absent(trials(t.realWord, 2*trialsEach)))
	suggest("one misspelling, and no punctuation", books, trials(t.unpunctuatedPhrase, trialsEach))
	suggest("one misspelling among keywords", books, trials(t.keywords, trialsEach), "--rank")
	complete("a mistyped prefix (in five)", trials(t.mistypedPrefix, trialsEach), "--distance", "1")
	complete("the start of a phrase (in five)", trials(t.phraseStart, trialsEach))

	novel := b.corpus("world/ru-voyna-i-mir.cp1251.txt")
	data, err := os.ReadFile(novel)
	must(err)
	data, err = charmap.Windows1251.NewDecoder().Bytes(data)
	must(err)
	t = newTypist(b.seed, string(data), nil)
	russian := b.index("russian", novel)
	suggest("a Russian word on the US layout", russian, trials(t.russian(onUSKeys), trialsEach))
	suggest("a Russian word as in a passport", russian, trials(t.russian(inPassport), trialsEach))
	suggest("a Russian word as in a chat", russian, trials(t.russian(inChatStyle), trialsEach))
}

// percentRight returns the share of the trials whose words are among the first few offers.
func percentRight(all []trial, offers map[string][]string, places int) string {
	right := 0
	for _, t := range all {
		list := offers[t.typed]
		if slices.ContainsFunc(list[:min(len(list), places)], func(offer string) bool { return wordsOf(offer) == wordsOf(t.meant) }) {
			right++
		}
	}
	return fmt.Sprintf("%.1f%%", 100*float64(right)/float64(len(all)))
}

// typedList writes what was typed to a file, and returns its path.
func (b *bench) typedList(all []trial) string {
	var list strings.Builder
	for _, t := range all {
		list.WriteString(t.typed + "\n")
	}
	must(os.WriteFile(b.path("typed"), []byte(list.String()), 0o600))
	return b.path("typed")
}

// A jsonRecord has the fields of a count or a suggestion that query prints.
type jsonRecord struct {
	Type, Pattern, Text string
	Count               int64
}

func (b *bench) jsonRecords(index, kind string, args ...string) (records []jsonRecord) {
	for line := range strings.Lines(b.query(index, append(args, "--json")...).output()) {
		var r jsonRecord
		if must(json.Unmarshal([]byte(line), &r)); r.Type == kind {
			records = append(records, r)
		}
	}
	return records
}

// offers returns the suggestions for each text that was typed, best first.
func (b *bench) offers(index string, all []trial, flags ...string) map[string][]string {
	offers := map[string][]string{}
	for _, r := range b.jsonRecords(index, "suggestion", append(flags, "-f", b.typedList(all))...) {
		offers[r.Pattern] = append(offers[r.Pattern], r.Text)
	}
	return offers
}

// offersAfterFailure is like offers, but makes a plain search of the books for each text, and reads its first hint.
func (b *bench) offersAfterFailure(all []trial) map[string][]string {
	offers := map[string][]string{}
	for _, t := range all {
		withHints := append(command{"sh", "-c", `exec "$@" 2>&1`, "sh"}, b.query(b.booksIndex(), "-e", t.typed)...)
		if _, hint, ok := strings.Cut(withHints.output(), "did you mean: "); ok {
			first, _, _ := strings.Cut(hint, " (")
			offers[t.typed] = []string{first}
		}
	}
	return offers
}

// absent returns the first trials that the books do not have as they were typed.
func (b *bench) absent(all []trial) []trial {
	for _, r := range b.jsonRecords(b.booksIndex(), "count", "-c", "-w", "--loose", "-f", b.typedList(all)) {
		all = slices.DeleteFunc(all, func(t trial) bool { return r.Count > 0 && t.typed == r.Pattern })
	}
	return all[:min(len(all), trialsEach)]
}
