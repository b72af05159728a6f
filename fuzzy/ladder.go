package fuzzy

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/concord-search/concord/internal/text/fold"
)

// Ladder returns a shortest chain of words that starts with from and ends with to, each
// one character different from the last; or nil if there is none. Both must be
// words of the same length.
//
// It searches breadth first, and asks the FST for each word's neighbours.
func (d *Dictionary) Ladder(ctx context.Context, from, to string) (chain []Word, err error) {
	defer recoverInto(&err)
	if _, err := Hamming(fold.Loose.String(from), fold.Loose.String(to)); err != nil {
		return nil, fmt.Errorf("no ladder from %q to %q: %w", from, to, err)
	}
	var ends [2]entry
	for i, text := range [...]string{from, to} {
		var known bool
		ends[i], known = d.lookUp(fold.Loose.String(text))
		if !known {
			return nil, fmt.Errorf("unknown word %q: a ladder joins words of the vocabulary", text)
		}
	}
	cameFrom := map[string]entry{ends[0].key: {}}
	for queue := []entry{ends[0]}; len(queue) > 0 && ctx.Err() == nil; queue = queue[1:] {
		if queue[0].key == ends[1].key {
			for step := queue[0]; step.key != ""; step = cameFrom[step.key] {
				chain = append(chain, step.Word)
			}
			slices.Reverse(chain)
			return chain, nil
		}
		for _, next := range d.neighbours(queue[0].key) {
			if _, seen := cameFrom[next.key]; !seen {
				cameFrom[next.key] = queue[0]
				queue = append(queue, next)
			}
		}
	}
	return nil, ctx.Err()
}

// neighbours returns the words one substitution from key. Frequent words come
// first, so that among ladders of equal length a familiar one is found.
func (d *Dictionary) neighbours(key string) []entry {
	characters := []rune(key)
	entries := d.gather(func(l *layer, yield func(int)) {
		newAutomaton(characters, 0).search(l.forward(), func(other []byte, n node) {
			if distance, err := Hamming(key, string(other)); err == nil && distance <= 1 {
				yield(n.value())
			}
		})
	})
	slices.SortStableFunc(entries, func(a, b entry) int { return cmp.Compare(b.Count, a.Count) })
	return entries
}
