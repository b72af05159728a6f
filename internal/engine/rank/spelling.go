package rank

import (
	"cmp"
	"strings"

	"github.com/concord-search/concord/internal/text/clause"
	"github.com/concord-search/concord/internal/text/fold"
	"github.com/concord-search/concord/internal/text/ucd"
)

// An exactSpelling is the accents and the signs with which a word was typed. Words match without them. But beside
// its usual term such a word has a second one, whose hits must have them, so passages that do earn more.
type exactSpelling struct {
	Accented string // This is the word as withAccents gives it, or "" if accents do not matter.
	Signs    clause.Signs
}

// withAccents returns a word without its case, and with each accent apart from its letter.
func withAccents(word string) string {
	var apart strings.Builder
	for _, r := range word {
		if !fold.IsInvisible(r) {
			apart.WriteString(ucd.Decompose(r))
		}
	}
	return fold.Case.String(apart.String())
}

// addExactSpelling adds the second term of a word, if the word has signs, or accents that the index has only at times.
func (p *planner) addExactSpelling(word, typed string, signs clause.Signs) error {
	exact := exactSpelling{Signs: signs}
	var count int64
	if accented := withAccents(typed); accented != word {
		spellings, err := p.dictionary.SpellingsOf(typed)
		if err != nil {
			return err
		}
		var others int64
		for _, s := range spellings {
			if withAccents(s.Text) == accented {
				count += s.Count
			} else {
				others += s.Count
			}
		}
		if count > 0 && others > 0 {
			exact.Accented = accented
		}
	}
	if exact == (exactSpelling{}) {
		return nil
	}
	text := signs.Before + cmp.Or(exact.Accented, word) + signs.After
	// The places of these terms lie far from all others, since the usual terms earn the points for order.
	place := exactPlaces + (maxLink+1)*p.place
	return p.use(text, place, func(t *term) error {
		t.exact = &exact
		t.forms = map[string]uint8{}
		if t.uncounted = signs != (clause.Signs{}); t.uncounted {
			count = 0
		}
		t.addSense(sense{1, count}, word)
		return t.addNeedles(map[string]int64{word: 0})
	})
}

// matches reports whether a word that is written so, and has these signs, has the exact spelling.
func (e *exactSpelling) matches(spelling []byte, signs clause.Signs) bool {
	return signs.Has(e.Signs) && (e.Accented == "" || withAccents(string(spelling)) == e.Accented)
}

// isSpelled reports whether a placed hit has an exact spelling.
func (f *finder) isSpelled(h *hit, exact *exactSpelling) bool {
	return exact.matches(f.original[h.From-f.base:h.To-f.base], clause.SignsOf(f.folded, h.from, h.to))
}
