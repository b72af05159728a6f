package rank

import (
	"math"
	"math/bits"
	"slices"

	"github.com/concord-search/concord/internal/algo/simd"
)

// A formTable finds the terms of a model in ASCII text with one look at each token. That is quicker than a pass
// for each needle, unless the needles are few.
type formTable struct {
	terms set // These are the terms that it finds: those that have forms.
	// first has, for the hash of a token, the place in forms of the first form with that hash, counted from 1.
	first [1 << formHashBits]uint16
	forms []form
}

const formHashBits = 11

// A form is a folded word that is a hit of a term.
type form struct {
	text  string
	term  uint8
	sense uint8
	next  uint16 // This is the place of the next form with the same hash, counted from 1; or 0.
}

func formHash(first, middle, last byte, size int) uint32 {
	return (uint32(first) | uint32(middle)<<8 | uint32(last)<<16 | uint32(size)<<24) * 0x9E3779B1 >> (32 - formHashBits)
}

func newFormTable(m *model) *formTable {
	table := new(formTable)
	for number, t := range slices.Backward(m.terms) { // The hits at one token must be found in the order of their terms.
		if t.forms == nil || len(table.forms)+len(t.forms) >= math.MaxUint16 {
			continue
		}
		table.terms |= 1 << number
		for text, sense := range t.forms {
			if text != "" && m.weights[number].gains[sense] > 0 {
				first := &table.first[formHash(text[0], text[len(text)/2], text[len(text)-1], len(text))]
				table.forms = append(table.forms, form{text, uint8(number), sense, *first})
				*first = uint16(len(table.forms))
			}
		}
	}
	return table
}

// findTerms adds the hits of some terms that are not phrases, and returns those that have any. If byNeedles is set,
// it does not use the table of forms, so that an exhaustive search can check that table.
func (f *finder) findTerms(m *model, terms set, byNeedles bool) (found set) {
	const fewTerms = 2
	listed := terms & m.forms.terms
	if !byNeedles && bits.OnesCount64(uint64(listed)) > fewTerms && simd.FirstHigh(f.folded, 0) == len(f.folded) {
		found = f.findForms(m.forms, listed)
		terms &^= listed
	}
	for number := range terms.all() {
		if f.find(number, m.terms[number], m.weights[number].gains) {
			found |= 1 << number
		}
	}
	return found
}

// findForms adds the hits of some terms of a table, in order. The text is ASCII.
func (f *finder) findForms(table *formTable, terms set) (found set) {
	text := f.folded
	f.tokens.SplitASCII(text)
	ends := f.tokens.Ends[:len(f.tokens.Starts)]
	for i, start := range f.tokens.Starts {
		token := text[start:ends[i]]
		for place := table.first[formHash(token[0], token[len(token)/2], token[len(token)-1], len(token))]; place != 0; {
			form := &table.forms[place-1]
			if terms.has(int(form.term)) && form.text == string(token) {
				f.hits = append(f.hits, hit{from: int(start), to: int(ends[i]), term: int(form.term), sense: form.sense, token: i})
				found |= 1 << form.term
			}
			place = form.next
		}
	}
	f.numbered = len(f.hits)
	return found
}
