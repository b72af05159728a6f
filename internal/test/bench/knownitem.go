//go:build linux

package main

// A known-item test draws a span of text at random, makes a query from it as someone might who half
// remembers it, and checks that ranking finds that span again.

import (
	"cmp"
	"fmt"
	"maps"
	"math/rand/v2"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
)

const (
	itemsPerRow  = 300
	spanWords    = 20
	keywordCount = 4
	commonCount  = 200 // So many of the commonest words are never keywords.
)

// A shelf is the texts from which spans are drawn.
type shelf struct {
	index  string
	word   *regexp.Regexp
	names  []string
	texts  []string
	counts map[string]int // How often each word occurs, in lower case.
	common []string
	rng    *rand.Rand
}

// An item is a span of text and the query that should find it.
type item struct {
	name       string
	start, end int
	query      string
}

func (it item) overlaps(p passage) bool {
	return filepath.Base(p.Path) == it.name && p.Start < it.end && it.start < p.End
}

// A recall makes the words of a query from those of a span. It returns nil if the span does not suit it.
type recall func(words []string) []string

func (b *bench) knownItems() {
	heading("Known items", "Query", "right passage first")
	books := newShelf(b.booksIndex(), b.books, `[A-Za-z]+`)
	b.findAgain("four keywords from a span of the books", books, books.keywords)
	b.findAgain("the same, two of them in another inflection", books, books.altered(books.inflect))
	b.findAgain("the same, two of them with a typo", books, books.altered(books.mistype))
	b.findAgain("a run of ten words, one dropped and two changed", books, books.misquote)

	// The positions of results are those of UTF-8, so the Russian is converted first.
	russian, err := os.ReadFile(b.corpus("world/ru-voyna-i-mir.cp1251.txt"))
	must(err)
	russian, err = charmap.Windows1251.NewDecoder().Bytes(russian)
	must(err)
	must(os.WriteFile(b.path("russian.txt"), russian, 0o600))
	for _, c := range []struct{ label, path, word string }{
		{"four keywords, War and Peace in Russian", b.path("russian.txt"), `\p{Cyrillic}+`},
		{"four pairs of letters, Romance of the Three Kingdoms", b.corpus("world/zh-sanguo-yanyi.utf8.txt"), `\p{Han}{2}`},
	} {
		s := newShelf(b.index(c.label, c.path), c.path, c.word)
		b.findAgain(c.label, s, s.keywords)
	}
}

// findAgain prints how often the first result overlaps the span.
func (b *bench) findAgain(label string, s *shelf, remember recall) {
	items := s.draw(remember)
	var queries []string
	for _, it := range items {
		queries = append(queries, it.query)
	}
	results := b.rankAll(s.index, queries, 1)
	var found float64
	for _, it := range items {
		if slices.ContainsFunc(results[it.query], it.overlaps) {
			found++
		}
	}
	row(label, share(found, len(items)))
}

// newShelf reads the files under root that are in UTF-8, since only their offsets are those of the results.
func newShelf(index, root, word string) *shelf {
	s := &shelf{index: index, word: regexp.MustCompile(word), counts: map[string]int{}, rng: rand.New(rand.NewPCG(1, 1))}
	eachFile(root, func(path string, _ int64) {
		data, err := os.ReadFile(path)
		must(err)
		if !utf8.Valid(data) {
			return
		}
		s.names = append(s.names, filepath.Base(path))
		s.texts = append(s.texts, string(data))
		for _, w := range s.word.FindAllString(strings.ToLower(string(data)), -1) {
			s.counts[w]++
		}
	})
	if len(s.counts) < 10*commonCount {
		must(fmt.Errorf("%s has too few words in UTF-8", root))
	}
	s.common = slices.SortedFunc(maps.Keys(s.counts), func(a, b string) int {
		return cmp.Or(s.counts[b]-s.counts[a], strings.Compare(a, b))
	})[:commonCount]
	return s
}

// draw passes over a span that occurs twice, such as a part of a licence, because no place is the right one for it.
func (s *shelf) draw(remember recall) (items []item) {
	const maxSpanBytes = 600
	for range 1000 * itemsPerRow {
		book := s.rng.IntN(len(s.texts))
		text := s.texts[book]
		from := s.rng.IntN(len(text) + 1)
		places := s.word.FindAllStringIndex(text[from:min(from+maxSpanBytes, len(text))], spanWords+2)
		if len(places) < spanWords+2 {
			continue
		}
		places = places[1 : spanWords+1] // The words at either end may have been cut.
		var words []string
		for _, p := range places {
			words = append(words, strings.ToLower(text[from+p[0]:from+p[1]]))
		}
		it := item{s.names[book], from + places[0][0], from + places[spanWords-1][1], strings.Join(remember(words), " ")}
		if it.query == "" || s.occurrences(text[it.start:it.end]) > 1 {
			continue
		}
		items = append(items, it)
		if len(items) == itemsPerRow {
			return items
		}
	}
	must(fmt.Errorf("only %d spans suit the test", len(items)))
	return nil
}

func (s *shelf) occurrences(span string) (count int) {
	for _, text := range s.texts {
		count += strings.Count(text, span)
	}
	return count
}

// keywords picks different words that are not common and have at least three bytes, in random order.
func (s *shelf) keywords(words []string) []string {
	words = slices.DeleteFunc(slices.Compact(slices.Sorted(slices.Values(words))), func(w string) bool {
		return len(w) < 3 || slices.Contains(s.common, w)
	})
	if len(words) < keywordCount {
		return nil
	}
	s.rng.Shuffle(len(words), func(i, j int) { words[i], words[j] = words[j], words[i] })
	return words[:keywordCount]
}

// altered is keywords with two of them changed. A change returns the word itself if it cannot be made.
func (s *shelf) altered(change func(word string) string) recall {
	return func(words []string) []string {
		words = s.keywords(words)
		changed := 0
		for i, word := range words {
			words[i] = change(word)
			if words[i] != word {
				changed++
			}
			if changed == 2 {
				return words
			}
		}
		return nil
	}
}

// inflect exchanges a regular English ending for another that the texts have. It does not use the
// stemmer, which is under test, so now and then it makes an unrelated word.
func (s *shelf) inflect(word string) string {
	const minStem, minCount = 4, 10
	endings := []string{"ing", "ed", "s", ""}
	var forms []string
	for _, ending := range endings {
		stem, ok := strings.CutSuffix(word, ending)
		if !ok || len(stem) < minStem || s.counts[stem] < minCount {
			continue
		}
		for _, other := range endings {
			if other != ending && s.counts[stem+other] >= minCount {
				forms = append(forms, stem+other)
			}
		}
	}
	if len(forms) == 0 {
		return word
	}
	return forms[s.rng.IntN(len(forms))]
}

// mistype deletes, inserts, replaces or transposes one letter of an ASCII word of five letters or more.
func (s *shelf) mistype(word string) string {
	if len(word) < 5 {
		return word
	}
	i := s.rng.IntN(len(word) - 1)
	letter := string(rune('a' + s.rng.IntN(26)))
	switch s.rng.IntN(4) {
	case 0:
		return word[:i] + word[i+1:]
	case 1:
		return word[:i] + letter + word[i:]
	case 2:
		return word[:i] + letter + word[i+1:]
	}
	return word[:i] + word[i+1:i+2] + word[i:i+1] + word[i+2:]
}

// misquote takes ten consecutive words, replaces two with common words, and drops a third.
func (s *shelf) misquote(words []string) []string {
	const length = 10
	run := slices.Clone(words[s.rng.IntN(len(words)-length+1):][:length])
	places := s.rng.Perm(length)
	for _, i := range places[:2] {
		for original := run[i]; run[i] == original; {
			run[i] = s.common[s.rng.IntN(len(s.common))]
		}
	}
	return slices.Delete(run, places[2], places[2]+1)
}
