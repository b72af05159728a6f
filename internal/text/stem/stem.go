// Package stem finds the forms of a word in a dictionary, and knows the function words of each language.
//
// Two words are forms of the same word if a Snowball stemmer gives them the same stem. Nothing is stemmed
// when an index is built: the forms are looked up when they are wanted, so an index needs no
// language, and can hold many.
package stem

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/blevesearch/snowballstem"

	"github.com/concord-search/concord/fuzzy"
	"github.com/concord-search/concord/internal/text/fold"
)

// None is the name of the language in which every word has only one form.
const None = "none"

// A language is in wide use if its markers are at least 1/wideUse as common as those of the
// commonest language of its script.
const wideUse = 50

// A Finder finds forms in one dictionary. It is safe for concurrent use.
type Finder struct {
	dictionary *fuzzy.Dictionary

	languages []usage // The commonest language comes first.
	known     knownForms
}

// A usage is a language, and how often its markers occur.
type usage struct {
	*language
	count int64
}

// Validate returns an error unless name is "", "auto", [None], or the name or ISO 639-1 code of a language.
func Validate(name string) error {
	if isAuto(name) || strings.EqualFold(name, None) || named(name) != nil {
		return nil
	}
	return fmt.Errorf("there is no stemmer for %q; the languages are %s", name, Names())
}

// Names lists the languages for a message.
func Names() string {
	var names []string
	for i := range languages {
		names = append(names, languages[i].name)
	}
	slices.Sort(names)
	return strings.Join(names, ", ") + " and " + None
}

func isAuto(name string) bool { return name == "" || strings.EqualFold(name, "auto") }

func named(name string) *language {
	for i := range languages {
		if l := &languages[i]; strings.EqualFold(name, l.name) || strings.EqualFold(name, l.code) {
			return l
		}
	}
	return nil
}

// NewFinder returns a Finder for the language with this name, which must be
// valid. Given "" or "auto", it detects the languages from the dictionary.
func NewFinder(d *fuzzy.Dictionary, name string) (*Finder, error) {
	f := &Finder{dictionary: d}
	if !isAuto(name) {
		if l := named(name); l != nil {
			f.languages = []usage{{language: l}}
		}
		return f, nil
	}
	for i := range languages {
		u := usage{language: &languages[i]}
		for marker := range strings.FieldsSeq(u.markers) {
			word, err := d.Lookup(marker)
			if err != nil {
				return nil, err
			}
			u.count += word.Count
		}
		f.languages = append(f.languages, u)
	}
	slices.SortStableFunc(f.languages, func(a, b usage) int { return cmp.Compare(b.count, a.count) })
	return f, nil
}

// Forms returns the count of each form of a word, by its loosely folded text. The word itself is
// among them if the dictionary has it.
//
// The word is stemmed in every language of its script that is in wide use. If that finds no
// other form, the languages of which there is only a trace are tried too.
func (f *Finder) Forms(spelling string) (map[string]int64, error) {
	if forms := f.known.get(spelling); forms != nil {
		return forms, nil
	}
	forms, err := f.findForms(spelling)
	if err == nil {
		f.known.put(spelling, forms)
	}
	return forms, err
}

func (f *Finder) findForms(spelling string) (map[string]int64, error) {
	word, err := f.dictionary.Lookup(spelling)
	if err != nil {
		return nil, err
	}
	forms := map[string]int64{}
	if word.Count > 0 {
		forms[fold.Loose.String(spelling)] = word.Count
		// Stemmers go by accents, which the text is likelier to have right than the query is.
		spelling = word.Text
	}
	first, _ := utf8.DecodeRuneInString(spelling)
	alone := len(forms)
	commonest := int64(-1)
	for _, u := range f.languages {
		if !unicode.Is(u.script.table(), first) {
			continue
		}
		if commonest >= 0 && (u.count == 0 || u.count*wideUse < commonest && len(forms) > alone) {
			break
		}
		commonest = max(commonest, u.count)
		if err := f.addForms(forms, u.language, spelling); err != nil {
			return nil, err
		}
	}
	return forms, nil
}

func (f *Finder) addForms(forms map[string]int64, l *language, spelling string) error {
	stem := l.stemOf(spelling)
	for _, prefix := range l.prefixes(stem) {
		candidates, err := f.dictionary.Complete(prefix, math.MaxInt)
		if err != nil {
			return err
		}
		for _, c := range candidates {
			if !strings.ContainsFunc(c.Text, fold.IsApostrophe) && l.stemOf(c.Text) == stem {
				forms[fold.Loose.String(c.Text)] = c.Count
			}
		}
	}
	return nil
}

// stemOf returns the loosely folded stem of a spelling.
func (l *language) stemOf(spelling string) string {
	// The Russian stemmer does not know ё, nor the English one any accent.
	if l.script == cyrillic || l.code == "en" {
		spelling = fold.Loose.String(spelling)
	}
	env := snowballstem.NewEnv(strings.ToLower(spelling))
	l.stem(env)
	return fold.Loose.String(env.Current())
}

// prefixes returns the prefixes under which to look for the words that have
// this stem. A stemmer mostly cuts a word short, but may also change the last
// letter that it leaves.
func (l *language) prefixes(stem string) []string {
	const shortestRoot = 3 // A shorter prefix would mean stemming much of the dictionary.
	last, size := utf8.DecodeLastRuneInString(stem)
	root := stem[:len(stem)-size]
	length := utf8.RuneCountInString(stem)
	switch {
	case length < 2:
		return nil
	case l.code == "en":
		prefixes := []string{stem}
		for _, letter := range englishRespellings(last) {
			prefixes = append(prefixes, root+string(letter))
		}
		return prefixes
	case l.script == arabic:
		return withArabicClitics(stem)
	case l.script == cyrillic || length <= shortestRoot:
		return []string{stem}
	}
	return []string{root}
}

// englishRespellings returns the letters that a word may have where its stem ends in last, as in
// happy, hoping, realization and ability.
func englishRespellings(last rune) string {
	switch last {
	case 'i':
		return "y"
	case 'e':
		return "ia"
	case 'l':
		return "i"
	}
	return ""
}

// withArabicClitics returns a stem with each article, conjunction and preposition that the
// Arabic stemmer takes off the front of a word.
func withArabicClitics(stem string) []string {
	prefixes := []string{stem}
	for clitic := range strings.FieldsSeq("ال و ف ب ك لل وال فال بال كال") {
		prefixes = append(prefixes, clitic+stem)
	}
	return prefixes
}
