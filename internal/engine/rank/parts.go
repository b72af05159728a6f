package rank

import (
	"cmp"
	"maps"
	"math"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/concord-search/concord/fuzzy"
	"github.com/concord-search/concord/internal/text/fold"
)

// A word that the index lacks may be a part of longer words, or a typo, which some long word can contain by chance.
// The likelier reading wins. Each has a cost, in the units of [fuzzy.Suggestion.Slip], less the logarithm of how
// often its words occur. These are the costs of taking a word for a part, by how it lies in the longer word.
const (
	seamCost     = 0 // The longer word shows where the part starts and ends, as reloadTimelines does.
	compoundCost = 2 // The rest of the longer word is a word too.
	edgeCost     = 6 // The part starts or ends the longer word.
	middleCost   = 8
)

const (
	maxLongerWords = 64
	// Where no seam shows it, a part and the rest of the longer word must each have some letters.
	shortestPart, shortestRest = 4, 3
)

// longerWords returns the spellings of the longer words that a folded word is a part of, the commonest first. It
// returns none if the best of the word's corrections is likelier to have been meant.
func longerWords(d *fuzzy.Dictionary, word string, corrections []fuzzy.Suggestion) ([]fuzzy.Spelling, error) {
	spellings, err := d.SpellingsContaining(word)
	if err != nil {
		return nil, err
	}
	byKey := map[string]fuzzy.Spelling{}
	var likelihood float64
	for _, s := range spellings {
		cost, ok := costAsPart(word, s)
		if !ok || cost > seamCost && len(corrections) > 0 && explains(corrections[0], word, s.Key) {
			continue
		}
		if cost == edgeCost {
			isCompound, err := hasWordBeside(d, word, s.Key)
			if err != nil {
				return nil, err
			} else if isCompound {
				cost = compoundCost
			}
		}
		likelihood += float64(s.Count) * math.Exp(-cost)
		s.Count += byKey[s.Key].Count
		byKey[s.Key] = s
	}
	// Korean words are so short that some common one is always a slip away.
	if len(corrections) > 0 && !isHangul(word) && float64(corrections[0].Count)*math.Exp(-corrections[0].Slip) > likelihood {
		return nil, nil
	}
	longer := slices.SortedFunc(maps.Values(byKey), func(a, b fuzzy.Spelling) int {
		return cmp.Or(cmp.Compare(b.Count, a.Count), strings.Compare(a.Key, b.Key))
	})
	return longer[:min(len(longer), maxLongerWords)], nil
}

// hasWordBeside reports whether what a word at the edge of a longer one leaves of that is a word too. An s may
// join the two, as in Arbeitszimmer.
func hasWordBeside(d *fuzzy.Dictionary, word, longer string) (bool, error) {
	before, after, _ := strings.Cut(longer, word)
	for _, rest := range []string{before + after, strings.TrimSuffix(before, "s") + strings.TrimPrefix(after, "s")} {
		if found, err := d.Lookup(rest); err != nil || found.Count > 0 {
			return err == nil, err
		}
	}
	return false, nil
}

// explains reports whether a longer word has a word only because it has the correction, as horseman has hors.
func explains(correction fuzzy.Suggestion, word, longer string) bool {
	key := fold.Loose.String(correction.Text)
	return correction.Distance == 1 && strings.Contains(key, word) && strings.Contains(longer, key)
}

// costAsPart returns the cost of taking a folded word for a part of a longer one, or false if it cannot be one.
func costAsPart(word string, longer fuzzy.Spelling) (cost float64, ok bool) {
	if longer.Key == word || strings.ContainsFunc(longer.Key, fold.IsApostrophe) {
		return 0, false
	}
	seams := seamsOf(longer.Text)
	for _, at := range seams {
		if strings.HasPrefix(longer.Key[min(at, len(longer.Key)):], word) && slices.Contains(seams, at+len(word)) {
			return seamCost, true
		}
	}
	before, after, _ := strings.Cut(longer.Key, word)
	switch {
	case isHangul(word), utf8.RuneCountInString(word) < shortestPart:
		return 0, false
	case max(utf8.RuneCountInString(before), utf8.RuneCountInString(after)) < shortestRest:
		return 0, false
	case before == "" || after == "":
		return edgeCost, true
	}
	return middleCost, true
}

// seamsOf returns the places where the parts of a word visibly meet, as offsets in the folded word. They are its two
// ends, the humps of camelCase, the edges of a number, and the edges of each Korean syllable.
func seamsOf(spelling string) []int {
	seams := []int{0}
	letters := []rune(spelling)
	for i := 1; i < len(letters); i++ {
		before, r := letters[i-1], letters[i]
		startsWord := i+1 < len(letters) && unicode.IsLower(letters[i+1]) // This finds the seam in HTTPServer.
		if unicode.IsUpper(r) && (unicode.IsLower(before) || startsWord) || unicode.IsDigit(r) != unicode.IsDigit(before) ||
			startsSyllable(r) || unicode.Is(unicode.Hangul, before) && !unicode.Is(unicode.Hangul, r) {
			seams = append(seams, len(fold.Loose.String(string(letters[:i]))))
		}
	}
	return append(seams, len(fold.Loose.String(spelling)))
}

// startsSyllable reports whether r is a Korean syllable, or the consonant with which one starts.
func startsSyllable(r rune) bool { return '가' <= r && r <= '힣' || 0x1100 <= r && r < 0x1160 }

func isHangul(word string) bool {
	last, _ := utf8.DecodeLastRuneInString(word)
	return unicode.Is(unicode.Hangul, last)
}

// koreanParticles are written straight after a noun, to give its case or its number.
const koreanParticles = "이 가 은 는 을 를 의 에 도 만 와 과 로 으로 에서 에게 께 께서 한테 부터 까지 보다 처럼 마다 이나 이다 입니다" +
	" 에는 에도 에서는 에서도 에서의 에게는 로는 으로는 로서 으로서 와는 과는 들 들이 들은 들을 들의 들에게"

// addParticles adds to the forms of a Korean word those that end in a particle. Snowball has no stemmer for them.
func addParticles(d *fuzzy.Dictionary, word string, forms map[string]int64) error {
	for particle := range strings.FieldsSeq(koreanParticles) {
		form, err := d.Lookup(word + particle)
		if err != nil {
			return err
		} else if form.Count > 0 {
			forms[fold.Loose.String(form.Text)] = form.Count
		}
	}
	return nil
}

// addLongerWords gives a term the words that it is a part of. A Korean noun with a particle is still that noun, so
// where there are such words the others earn less.
func (t *term) addLongerWords(longer []fuzzy.Spelling) error {
	const compoundShare = 0.5
	forms := map[string]int64{}
	var count int64
	for _, word := range longer {
		forms[word.Key] = word.Count
		count += word.Count
		t.corrections = append(t.corrections, word.Text)
	}
	share := correctionShare
	for particle := range strings.FieldsSeq(koreanParticles) {
		if form := t.text + fold.Loose.String(particle); forms[form] > 0 {
			t.addSense(sense{correctionShare, count}, form)
			share = compoundShare
		}
	}
	t.addSense(sense{share, count}, slices.Collect(maps.Keys(forms))...)
	return t.addNeedles(forms)
}
