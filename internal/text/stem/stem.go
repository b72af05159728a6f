// Package stem finds the forms of a word in a dictionary, and knows the function words of each language.
//
// Two words are forms of the same word if a Snowball stemmer gives them the same stem. Nothing is stemmed
// when an index is built: the forms are looked up when they are wanted, so an index needs no
// language, and can hold many.
package stem

import (
	"cmp"
	"fmt"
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

func (f *Finder) findForms(typed string) (map[string]int64, error) {
	own, err := f.dictionary.SpellingsOf(typed)
	if err != nil {
		return nil, err
	}
	forms := map[string]int64{}
	for _, s := range own {
		forms[s.Key] += s.Count
	}
	spellings := spellingsToStem(typed, own)
	first, _ := utf8.DecodeRuneInString(typed)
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
		for _, stem := range u.stemsOf(spellings) {
			prefixes := u.prefixes(stem)
			if u.count*wideUse < commonest { // A trace of Irish must not make "ship" a form of "sip".
				prefixes = u.plainPrefixes(stem)
			}
			if err := f.addForms(forms, u.language, stem, prefixes); err != nil {
				return nil, err
			}
		}
	}
	return forms, nil
}

// spellingsToStem returns the spellings that a typed word stands for. Stemmers go by accents, which people often
// leave out. So a word stands for all its spellings in the dictionary, unless it has the accents of one of them.
func spellingsToStem(typed string, own []fuzzy.Spelling) (spellings []string) {
	hasAccents := fold.Case.String(typed) != fold.Loose.String(typed)
	for _, s := range own {
		if hasAccents && strings.EqualFold(s.Text, typed) {
			return []string{typed}
		}
		spellings = append(spellings, s.Text)
	}
	if hasAccents || len(own) == 0 {
		spellings = append(spellings, typed)
	}
	return spellings
}

// addForms adds the words that start with one of the prefixes, and of which some spelling has this stem.
func (f *Finder) addForms(forms map[string]int64, l *language, stem string, prefixes []string) error {
	for _, prefix := range prefixes {
		spellings, err := f.dictionary.SpellingsStarting(prefix, func(key []byte) bool {
			_, isKnown := forms[string(key)]
			return !isKnown && l.mayHaveStem(key, stem)
		})
		if err != nil {
			return err
		}
		for len(spellings) > 0 {
			key := spellings[0].Key
			var texts []string
			var count int64
			for ; len(spellings) > 0 && spellings[0].Key == key; spellings = spellings[1:] {
				texts = append(texts, spellings[0].Text)
				count += spellings[0].Count
			}
			if slices.Contains(l.stemsOf(texts), stem) {
				forms[key] = count
			}
		}
	}
	return nil
}

// stemsOf returns the different stems of some spellings, loosely folded.
func (l *language) stemsOf(spellings []string) (stems []string) {
	stemmed := make([]string, 0, 4)
	for _, spelling := range spellings {
		if spelling = l.normalize(spelling); slices.Contains(stemmed, spelling) {
			continue
		}
		stemmed = append(stemmed, spelling)
		env := snowballstem.NewEnv(spelling)
		l.stem(env)
		if stem := fold.Loose.String(env.Current()); !slices.Contains(stems, stem) {
			stems = append(stems, stem)
		}
	}
	return stems
}

// normalize returns a spelling in the letters that the language's stemmer knows.
func (l *language) normalize(spelling string) string {
	switch l.code {
	case "en", "ru": // The English stemmer knows no accent, and the Russian one does not know ё.
		return fold.Loose.String(spelling)
	case "ro": // The stemmer knows only the cedillas that once stood in for the commas below.
		return strings.ReplaceAll(strings.ReplaceAll(strings.ToLower(spelling), "ș", "ş"), "ț", "ţ")
	case "tr":
		return strings.ToLowerSpecial(unicode.TurkishCase, spelling)
	case "ga": // Before a capital vowel, a mutation has no hyphen: nAthair is n-athair.
		if letters := []rune(spelling); len(letters) > 1 && strings.ContainsRune("hnt", letters[0]) && strings.ContainsRune("AEIOUÁÉÍÓÚ", letters[1]) {
			spelling = spelling[1:]
		}
	}
	return strings.ToLower(spelling)
}
