package stem

import (
	"fmt"
	"slices"
	"strings"

	"github.com/concord-search/concord/fuzzy"
)

// ValidateFunctionWords is [Validate] for a language whose function words are wanted. The name cannot be empty.
func ValidateFunctionWords(name string) error {
	if name == "" || Validate(name) != nil {
		return fmt.Errorf("there are no function words for %q; the languages are %s", name, Names())
	}
	return nil
}

// FunctionWords returns the function words of some languages, whose names must be valid. For "auto" it calls
// dictionary, and takes the languages that are in wide use there.
func FunctionWords(names []string, dictionary func() (*fuzzy.Dictionary, error)) (words []string, _ error) {
	var chosen []*language
	for _, name := range names {
		if l := named(name); l != nil {
			chosen = append(chosen, l)
		}
	}
	if slices.ContainsFunc(names, isAuto) {
		d, err := dictionary()
		if err != nil {
			return nil, err
		}
		f, err := NewFinder(d, "auto")
		if err != nil {
			return nil, err
		}
		chosen = append(chosen, f.inWideUse()...)
	}
	for i := range languages {
		if slices.Contains(chosen, &languages[i]) {
			words = slices.AppendSeq(words, strings.FieldsSeq(languages[i].functionWords))
		}
	}
	return words, nil
}

// inWideUse returns the commonest language of each script, and the others that come near it.
func (f *Finder) inWideUse() (wide []*language) {
	commonest := map[script]int64{}
	for _, u := range f.languages {
		most, isKnown := commonest[u.script]
		if !isKnown {
			commonest[u.script] = u.count
		}
		if !isKnown || u.count > 0 && u.count*wideUse >= most {
			wide = append(wide, u.language)
		}
	}
	return wide
}
