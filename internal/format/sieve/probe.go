package sieve

import (
	"bytes"
	"encoding/binary"
	"iter"
	"slices"
	"unicode/utf8"

	"github.com/concord-search/concord/internal/text/fold"
)

// A Probe is the rows that a block must have for a pattern to start in it.
// One with no rows admits every block.
type Probe struct {
	rows []uint32
	// strict is the pattern if it is matched exactly or up to case. Only such a
	// pattern can use a sieve of edition 1: a loose match may hold characters
	// that today's folding drops but that edition 1 put in the signatures.
	strict []byte
}

// NewProbe returns the probe for a pattern that has been folded in mode.
func NewProbe(folded []byte, mode fold.Mode) Probe {
	if !utf8.Valid(folded) {
		return Probe{} // The pattern may match part of a character, and the whole character folds differently.
	}
	if mode == fold.Letters {
		return Probe{rows: appendLongRows(nil, folded[:min(len(folded), reach)], nil)}
	}
	var p Probe
	loose, unsure := folded, 0
	if mode < fold.Loose {
		p.strict = folded
		loose = fold.Loose.Append(nil, folded)
		// In the text a mark may follow the match, and turn its last letter from и into й.
		if fold.MayCompose(loose) {
			unsure = 1
		}
	}
	letters := fold.KeepLetters(loose)
	for part := range certainParts(letters[:len(letters)-unsure], mode) {
		p.rows = appendLongRows(p.rows, part, nil)
	}
	for part := range certainParts(loose[:len(loose)-unsure], mode) {
		p.rows = appendLongRows(appendShortRows(p.rows, part), part, isSymbol)
	}
	return p
}

// certainParts yields the parts of a folded pattern that the signature of a match's block is
// sure to cover. They lie within reach of its start. Where case is ignored they also leave out
// every ι, since that matches an iota subscript too, which signatures omit.
func certainParts(folded []byte, mode fold.Mode) iter.Seq[[]byte] {
	return func(yield func([]byte) bool) {
		for room := reach; room > 0 && len(folded) > 0; {
			var part []byte
			if mode == fold.Case {
				part, folded, _ = bytes.Cut(folded, []byte("ι"))
			} else {
				part, folded = folded, nil
			}
			if !yield(part[:min(len(part), room)]) {
				return
			}
			room -= len(part) + len("ι")
		}
	}
}

func gramAt(text []byte) uint32 {
	var gram [gramSize]byte
	copy(gram[:], text)
	return binary.LittleEndian.Uint32(gram[:])
}

// appendShortRows appends the row of every 3-gram of text.
func appendShortRows(rows []uint32, text []byte) []uint32 {
	rows = slices.Grow(rows, len(text))
	for ; len(text) >= gramSize-1; text = text[1:] {
		rows = append(rows, shortRow(gramAt(text)))
	}
	return rows
}

// appendLongRows appends the row of every 4-gram of text that holds a wanted byte. If wanted is
// nil, every byte is wanted.
func appendLongRows(rows []uint32, text []byte, wanted func(byte) bool) []uint32 {
	rows = slices.Grow(rows, len(text))
	for ; len(text) >= gramSize; text = text[1:] {
		if wanted == nil || slices.ContainsFunc(text[:gramSize], wanted) {
			rows = append(rows, longRow(gramAt(text)))
		}
	}
	return rows
}

// isSymbol reports whether b is anything but an ASCII letter, digit or space.
func isSymbol(b byte) bool { return b >= utf8.RuneSelf || b != ' ' && !fold.IsWordRune(rune(b)) }

// rowsFor returns the rows that are safe to ask of a sieve of some edition.
func (p Probe) rowsFor(edition int) []uint32 {
	switch edition {
	case fold.Edition:
		return p.rows
	case 1:
		loose := fold.LooseEdition1(p.strict)
		loose = loose[:min(len(loose), reach)]
		return appendLongRows(appendShortRows(nil, loose), loose, nil)
	}
	return nil
}
