package fuzzy

import (
	"cmp"
	"slices"
	"sort"
	"unicode/utf8"

	"github.com/concord-search/concord/internal/text/fold"
	"github.com/concord-search/concord/internal/text/typo"
)

// A Suggestion is a word that may have been meant.
type Suggestion struct {
	Word

	// Distance is the [Damerau] distance from what was typed, both folded.
	Distance int

	// Slip is how unlikely the mistake is, whatever the word's frequency: 0 for none,
	// a few units for a common one.
	Slip float64
}

// Plausible is a distance that makes [Dictionary.Suggest] take every word
// that is not far-fetched.
const Plausible = -1

// A ranked is a candidate with its costs. cost is slip plus the word's rarity.
type ranked struct {
	entry
	slip, cost float64
}

// byCost puts a word that needs no mistake at all first, however rare it is, and the rest in the order of their cost.
func byCost(a, b ranked) int {
	if (a.slip == 0) != (b.slip == 0) {
		return cmp.Compare(a.slip, b.slip)
	}
	return cmp.Compare(a.cost, b.cost)
}

func newRanked(e entry, slip float64, typedCapital bool) ranked {
	return ranked{e, slip, slip + typo.Fitted().Rarity(e.Count, typedCapital, typo.HasCapital(e.Text))}
}

// Suggest returns up to limit words that may have been meant by typed, likeliest first,
// among those within distance. If typed is itself a word, that comes first.
//
// The candidates are the words that sound the same and those within the distance. For
// [Plausible] that is two edits; or if none of those is likely, three for a word of 8
// characters and four for one of 14. They are ranked by how people mistype and by frequency.
//
// [Plausible] also takes the words that typed gives in another keyboard layout, and those that it spells in Latin
// letters. They never come before a word that is one common mistake away.
func (d *Dictionary) Suggest(typed string, distance, limit int) (suggestions []Suggestion, err error) {
	defer recoverInto(&err)
	key := fold.Loose.String(typed)
	characters := []rune(key)
	if len(characters) == 0 || len(characters) > MaxWordLength+2 {
		return nil, nil
	}
	model := typo.NewTyped(typo.Fitted(), key, typo.HasCapital(typed))
	rank := func(edits int) (all []ranked) {
		candidates := d.candidates(characters, edits)
		all = make([]ranked, 0, len(candidates))
		for _, e := range candidates {
			if slip := model.Slip(e.key); distance >= 0 || model.Plausible(slip) {
				all = append(all, ranked{e, slip, slip + model.Rarity(e.Count, typo.HasCapital(e.Text))})
			}
		}
		slices.SortStableFunc(all, byCost)
		return all
	}
	if distance >= 0 {
		return firstOf(rank(distance), key, distance, limit), nil
	}
	const likely = 8 // This is the cost of about two common mistakes.
	isLikely := func(r ranked) bool { return r.slip < likely }
	all := rank(min(2, (len(characters)+1)/2))
	hasLikely := slices.ContainsFunc(all, isLikely)
	foreign := d.inOtherAlphabets(typed, key, !hasLikely)
	if wider := min((len(characters)+10)/6, 4); wider > 2 && !hasLikely && !slices.ContainsFunc(foreign, isLikely) {
		all = rank(wider)
	}
	if len(foreign) > 0 {
		kept := 0
		if len(all) > 0 && all[0].slip <= typo.CommonSlip {
			kept = 1
		}
		all = append(all, foreign...)
		slices.SortStableFunc(all[kept:], byCost)
	}
	return firstOf(all, key, distance, limit), nil
}

// firstOf returns the first few different candidates that are within some distance of a key.
func firstOf(all []ranked, key string, distance, limit int) (suggestions []Suggestion) {
	isTaken := map[string]bool{}
	for _, r := range all {
		if len(suggestions) >= limit {
			break
		}
		if edits := Damerau(key, r.key); !isTaken[r.key] && (distance < 0 || edits <= distance) {
			isTaken[r.key] = true
			suggestions = append(suggestions, Suggestion{r.Word, edits, r.slip})
		}
	}
	return suggestions
}

func (d *Dictionary) candidates(key []rune, edits int) []entry {
	return d.gather(func(l *layer, yield func(int)) {
		l.searchFST(key, min(edits, fstEdits), yield)
		l.searchSounds(key, yield)
		if edits > fstEdits {
			l.searchTree(key, edits, yield)
		}
	})
}

// searchSounds yields the words of about the key's length that sound like it.
func (l *layer) searchSounds(key []rune, yield func(number int)) {
	sound := typo.Sound(string(key))
	sounds := &l.parts[soundsPart]
	order := func(i, length int) int {
		word, _ := l.record(sounds.uint32(i))
		return cmp.Or(cmp.Compare(typo.Sound(string(word)), sound), cmp.Compare(utf8.RuneCount(word), length))
	}
	slack := 1 + len(key)/4
	first := sort.Search(l.words(), func(i int) bool { return order(i, len(key)-slack) >= 0 })
	for i := first; i < l.words() && order(i, len(key)+slack) <= 0; i++ {
		yield(sounds.uint32(i))
	}
}
