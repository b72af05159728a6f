package fuzzy

// This file finds words that were typed in another alphabet than their own.

import (
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/concord-search/concord/internal/text/fold"
	"github.com/concord-search/concord/internal/text/typo"
)

// Romanized returns up to limit Cyrillic or Greek words that typed spells in Latin letters, likeliest first.
// [Dictionary.Suggest] offers them too, among the others.
func (d *Dictionary) Romanized(typed string, limit int) (suggestions []Suggestion, err error) {
	defer recoverInto(&err)
	key := fold.Loose.String(typed)
	all := d.romanized(key, typo.HasCapital(typed))
	slices.SortStableFunc(all, byCost)
	return firstOf(all, key, Plausible, limit), nil
}

// inOtherAlphabets returns the words that typed spells in Latin letters, or gives in another keyboard layout. If
// isDesperate is set, a long word in another layout may be mistyped as well.
func (d *Dictionary) inOtherAlphabets(typed, key string, isDesperate bool) []ranked {
	all := d.romanized(key, typo.HasCapital(typed))
	for _, other := range typo.Retyped(typed, d.hasAlphabet) {
		otherKey := fold.Loose.String(other)
		characters := []rune(otherKey)
		if e, ok := d.lookUp(otherKey); ok {
			all = append(all, newRanked(e, typo.LayoutSlip, typo.HasCapital(other)))
		} else if isDesperate && typo.LeastMistypedInLayout <= len(characters) && len(characters) <= MaxWordLength {
			model := typo.NewTyped(typo.Fitted(), otherKey, false)
			for _, e := range d.gather(func(l *layer, yield func(int)) { l.searchFST(characters, 1, yield) }) {
				all = append(all, newRanked(e, typo.LayoutSlip+model.Slip(e.key), typo.HasCapital(other)))
			}
		}
	}
	return all
}

// hasAlphabet reports whether any word starts with the same byte as a letter does.
func (d *Dictionary) hasAlphabet(letter rune) bool {
	return slices.ContainsFunc(d.layers, func(l *layer) bool {
		// The letters of an alphabet are spread over two first bytes at most, of which its first letter has the lower.
		_, hasLower := l.forward().extend(l.forward().root(), string(letter)[:1])
		_, hasUpper := l.forward().extend(l.forward().root(), string(letter + 32)[:1])
		return hasLower || hasUpper
	})
}

// romanized returns the words that a key spells in Latin letters.
func (d *Dictionary) romanized(key string, typedCapital bool) (all []ranked) {
	if key == "" || key[0] >= utf8.RuneSelf || len(key) > 4*MaxWordLength {
		return nil
	}
	for _, scheme := range typo.Romanizations() {
		if !d.hasAlphabet(scheme.First) {
			continue
		}
		for _, l := range d.layers {
			l.searchRomanized(key, scheme, func(number int, slip float64) {
				if e := d.entry(l, number); e.Count > 0 {
					all = append(all, newRanked(e, typo.RomanizationSlip+slip, typedCapital))
				}
			})
		}
	}
	return all
}

// searchRomanized yields the words that some rules spell as a key, each with the least cost of those rules.
//
// The rules make a weighted automaton whose states are the places in the key. It runs over the FST, so a reading
// is dropped at the first letter with which no word goes on.
func (l *layer) searchRomanized(key string, scheme typo.Romanization, yield func(number int, slip float64)) {
	type reading struct {
		path
		slip float64
	}
	f := l.forward()
	mostSlip := 2 + 0.4*float64(len(key))
	readings := make([][]reading, len(key)+1) // These are by how much of the key they have used.
	apply := func(rule typo.Rule, from reading, place int) {
		p, ok := f.extend(from.path, rule.Native)
		next := reading{p, from.slip + rule.Slip}
		if !ok || next.slip > mostSlip {
			return
		}
		if i := slices.IndexFunc(readings[place], func(r reading) bool { return r.path == p }); i >= 0 {
			readings[place][i].slip = min(readings[place][i].slip, next.slip)
		} else {
			readings[place] = append(readings[place], next)
		}
	}
	readings[0] = []reading{{path: f.root()}}
	for place := range readings {
		// A letter may be left out, but not the first, nor two together.
		for _, r := range readings[place] {
			for _, rule := range scheme.Rules(0) {
				if place > 0 {
					apply(rule, r, place)
				}
			}
		}
		if place == len(key) {
			break
		}
		for _, rule := range scheme.Rules(key[place]) {
			if rule.Latin != "" && strings.HasPrefix(key[place:], rule.Latin) {
				for _, r := range readings[place] {
					apply(rule, r, place+len(rule.Latin))
				}
			}
		}
	}
	for _, r := range readings[len(key)] {
		if number, ok := f.valueAt(r.path); ok {
			yield(number, r.slip)
		}
	}
}
