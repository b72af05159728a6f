package fuzzy

import (
	"cmp"
	"slices"
	"sort"
	"unicode/utf8"

	"github.com/concord-search/concord/internal/fold"
	"github.com/concord-search/concord/internal/typo"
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

// Plausible, as the distance given to [Dictionary.Suggest], takes every word that is
// not far-fetched.
const Plausible = -1

type ranked struct {
	entry
	slip, cost float64
}

// Suggest returns up to limit words that may have been meant by typed, likeliest first,
// among those within distance. If typed is itself a word, that comes first.
//
// The candidates are all words within two edits, those that sound the same and,
// when none of those will do or the distance asks for it, all words within a
// Levenshtein distance of three (four for a long word). They are ranked by how
// people mistype and by frequency.
func (d *Dictionary) Suggest(typed string, distance, limit int) (suggestions []Suggestion, err error) {
	defer recoverInto(&err)
	key := fold.Loose.String(typed)
	characters := []rune(key)
	if len(characters) == 0 || len(characters) > MaxWordLength+fstEdits {
		return nil, nil
	}
	model := typo.NewTyped(typo.Fitted(), key, typo.HasCapital(typed))
	rank := func(radius int) (all []ranked) {
		for _, e := range d.candidates(characters, distance, radius) {
			if slip := model.Slip(e.key); distance >= 0 || model.Plausible(slip) {
				all = append(all, ranked{e, slip, slip + model.Rarity(e.Count, typo.HasCapital(e.Text))})
			}
		}
		return all
	}
	all := rank(distance)
	if distance < 0 && len(all) == 0 && treeRadius(characters) > fstEdits {
		all = rank(treeRadius(characters))
	}
	slices.SortStableFunc(all, func(a, b ranked) int {
		return cmp.Or(cmp.Compare(min(a.slip, 0.001), min(b.slip, 0.001)), cmp.Compare(a.cost, b.cost))
	})
	for _, r := range all {
		if len(suggestions) >= limit {
			break
		}
		if edits := Damerau(key, r.key); distance < 0 || edits <= distance {
			suggestions = append(suggestions, Suggestion{r.Word, edits, r.slip})
		}
	}
	return suggestions, nil
}

// treeRadius is how many edits still leave most of a word standing.
func treeRadius(key []rune) int { return min(len(key)/4+1, 4) }

func (d *Dictionary) candidates(key []rune, distance, radius int) []entry {
	edits := fstEdits
	if distance >= 0 {
		edits = min(edits, distance)
	}
	return d.gather(func(l *layer, yield func(int)) {
		l.searchFST(key, edits, yield)
		l.searchSounds(key, yield)
		if radius > fstEdits {
			l.searchTree(key, radius, yield)
		}
	})
}

// searchSounds yields the words of about the key's length that sound like it.
func (l *layer) searchSounds(key []rune, yield func(number int)) {
	sound, sounds := typo.Sound(string(key)), &l.parts[soundsPart]
	wordAt := func(i int) string {
		word, _ := l.record(sounds.uint32(i))
		return string(word)
	}
	first := sort.Search(l.words(), func(i int) bool { return typo.Sound(wordAt(i)) >= sound })
	end := first + sort.Search(min(l.words()-first, 1<<12), func(i int) bool { return typo.Sound(wordAt(first+i)) > sound })
	for i := first; i < end; i++ {
		word, _ := l.record(sounds.uint32(i))
		if gap := utf8.RuneCount(word) - len(key); max(gap, -gap) <= 1+len(key)/4 {
			yield(sounds.uint32(i))
		}
	}
}
