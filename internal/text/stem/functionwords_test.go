package stem

import (
	"slices"
	"strings"
	"testing"
	"unicode"

	"github.com/concord-search/concord/internal/text/fold"
)

func TestEachLanguageHasFunctionWordsInItsScript(t *testing.T) {
	for _, l := range languages {
		words, err := FunctionWords([]string{strings.ToUpper(l.code)}, nil)
		if err != nil || len(words) < 100 {
			t.Errorf("%s has %d words: %v", l.name, len(words), err)
		}
		for i, word := range words {
			if strings.ContainsFunc(word, func(r rune) bool { return r != '\'' && !unicode.Is(l.script.table(), r) }) || slices.Contains(words[:i], word) {
				t.Errorf("%s: %q is repeated, or in another script", l.name, word)
			}
		}
		folded := strings.Fields(fold.Loose.String(l.functionWords))
		for marker := range strings.FieldsSeq(l.markers) {
			if !slices.Contains(folded, marker) {
				t.Errorf("%s lacks %q, which is one of its commonest words", l.name, marker)
			}
		}
	}
}
