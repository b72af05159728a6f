package fuzzy

import (
	"bytes"
	"cmp"
	"slices"
	"sort"
	"strings"

	"github.com/concord-search/concord/internal/text/fold"
)

// A Spelling is one way in which a word is written.
type Spelling struct {
	Key   string // Key is the loosely folded text, which all the spellings of a word share.
	Text  string
	Count int64
}

// SpellingsOf returns the spellings of the word of which text is one.
func (d *Dictionary) SpellingsOf(text string) ([]Spelling, error) {
	key := fold.Loose.String(text)
	return d.spellings(func(l *layer, yield func(int)) {
		if number, ok := l.forward().get(key); ok {
			yield(number)
		}
	})
}

// SpellingsStarting returns the spellings of the words whose keys start with a prefix, which is loosely folded
// already, and are wanted. wanted must not keep the key that it is given.
func (d *Dictionary) SpellingsStarting(prefix string, wanted func(key []byte) bool) ([]Spelling, error) {
	return d.spellings(func(l *layer, yield func(int)) {
		p, ok := l.forward().extend(l.forward().root(), prefix)
		if !ok || l.words() == 0 {
			return
		}
		first, last := l.forward().valuesBelow(p)
		for number := first; number <= last; number++ {
			if key, _ := l.record(number); wanted(key) {
				yield(number)
			}
		}
	})
}

// SpellingsContaining returns the spellings of the words that contain a text, once both are loosely folded.
// It reads all the words.
func (d *Dictionary) SpellingsContaining(text string) ([]Spelling, error) {
	part := fold.Loose.Append(nil, []byte(text))
	return d.spellings(func(l *layer, yield func(int)) {
		records, offsets := l.all(recordsPart), &l.parts[offsetsPart]
		for next := 0; next < l.words(); {
			at := bytes.Index(records[offsets.uint32(next):], part)
			if at < 0 {
				return
			}
			at += offsets.uint32(next)
			number := next + sort.Search(l.words()-next, func(i int) bool { return offsets.uint32(next+i+1) > at })
			if key, _ := l.record(number); bytes.Contains(key, part) {
				yield(number)
			}
			next = number + 1
		}
	})
}

// spellings adds up what the layers say of the words that search yields, which it does in order. The result is
// sorted by key, and then by text.
func (d *Dictionary) spellings(search func(l *layer, yield func(number int))) (all []Spelling, err error) {
	defer recoverInto(&err)
	for _, l := range d.layers {
		search(l, func(number int) {
			record, _ := l.record(number)
			key := string(record)
			l.eachSpelling(number, func(text []byte, count int64) {
				s := Spelling{key, key, count}
				if string(text) != key {
					s.Text = string(text)
				}
				all = append(all, s)
			})
		})
	}
	if len(d.layers) > 1 {
		slices.SortFunc(all, func(a, b Spelling) int { return cmp.Or(strings.Compare(a.Key, b.Key), strings.Compare(a.Text, b.Text)) })
		for i := 1; i < len(all); i++ {
			if all[i].Text == all[i-1].Text {
				all[i].Count += all[i-1].Count
				all[i-1].Count = 0
			}
		}
	}
	return slices.DeleteFunc(all, func(s Spelling) bool { return s.Count <= 0 }), nil
}
