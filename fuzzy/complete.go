package fuzzy

import (
	"cmp"
	"slices"
	"strings"

	"github.com/concord-search/concord/internal/text/fold"
	"github.com/concord-search/concord/internal/text/typo"
)

// Complete returns the limit most frequent words that start with prefix, most frequent first.
func (d *Dictionary) Complete(prefix string, limit int) (words []Word, err error) {
	defer recoverInto(&err)
	for _, e := range d.commonest(fold.Loose.String(prefix), limit) {
		words = append(words, e.Word)
	}
	return words, nil
}

// CompleteMistyped is like [Dictionary.Complete], but if that gives fewer than limit words, those whose start is
// one edit from prefix, or is what prefix gives in another keyboard layout, follow, likeliest first.
// Distance and Slip are those of a word's start.
func (d *Dictionary) CompleteMistyped(prefix string, limit int) (suggestions []Suggestion, err error) {
	defer recoverInto(&err)
	key := fold.Loose.String(prefix)
	for _, e := range d.commonest(key, limit) {
		suggestions = append(suggestions, Suggestion{Word: e.Word})
	}
	characters := []rune(key)
	if len(suggestions) >= limit || len(characters) == 0 || len(characters) > MaxWordLength+1 {
		return suggestions, nil
	}
	model := typo.NewTyped(typo.Fitted(), key, typo.HasCapital(prefix))
	var all []ranked
	distances := map[string]int{} // A word is here until it is taken.
	add := func(start string, slip float64) {
		// The exact completions may be among these, but each of those also leaves one place fewer to fill.
		for _, e := range d.commonest(start, limit) {
			if !strings.HasPrefix(e.key, key) {
				all = append(all, newRanked(e, slip, typo.HasCapital(prefix)))
				distances[e.key] = cmp.Or(distances[e.key], Damerau(key, start))
			}
		}
	}
	for _, start := range d.startsNear(characters) {
		add(start, model.Slip(start))
	}
	for _, other := range typo.Retyped(prefix, d.hasAlphabet) {
		if start := fold.Loose.String(other); start != "" {
			add(start, typo.CommonSlip)
		}
	}
	slices.SortStableFunc(all, byCost)
	for _, r := range all {
		if distance, ok := distances[r.key]; ok && len(suggestions) < limit {
			delete(distances, r.key)
			suggestions = append(suggestions, Suggestion{r.Word, distance, r.slip})
		}
	}
	return suggestions, nil
}

// startsNear returns the starts of words that are within one edit of a key, in order. None is empty.
func (d *Dictionary) startsNear(key []rune) (starts []string) {
	for _, l := range d.layers {
		a := newAutomaton(key, 0)
		a.acceptsPrefixes = true
		a.search(l.forward(), func(start []byte, _ node) {
			if len(start) > 0 {
				starts = append(starts, string(start))
			}
		})
	}
	slices.Sort(starts)
	return slices.Compact(starts)
}

// commonest returns the limit most frequent words whose keys start with prefix, most frequent first.
func (d *Dictionary) commonest(prefix string, limit int) (best []entry) {
	if limit <= 0 {
		return nil
	}
	var least int64 // No word with a lower count can be among the best.
	trim := func() {
		slices.SortFunc(best, func(a, b entry) int { return cmp.Or(cmp.Compare(b.Count, a.Count), strings.Compare(a.key, b.key)) })
		if best = slices.Compact(best); len(best) >= limit {
			best = best[:limit]
			least = best[limit-1].Count
		}
	}
	for i, l := range d.layers {
		p, ok := l.forward().extend(l.forward().root(), prefix)
		if !ok || l.words() == 0 {
			continue
		}
		first, last := l.forward().valuesBelow(p)
		l.eachRecord(first, last+1, func(number int, spellings []byte) {
			// A word that another layer adds to is met again there, so the first layer can go by its own counts.
			if i == 0 && positiveTotal(spellings) < least {
				return
			}
			if e := d.entry(l, number); e.Count > 0 {
				best = append(best, e)
			}
			if len(best)/2 >= limit {
				trim()
			}
		})
	}
	trim()
	return best
}
