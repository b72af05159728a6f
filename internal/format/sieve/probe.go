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
	// The rows for a sieve of an earlier edition are worked out from these two.
	folded []byte
	mode   fold.Mode
}

// NewProbe returns the probe for a pattern that has been folded in mode.
func NewProbe(folded []byte, mode fold.Mode) Probe {
	if !utf8.Valid(folded) {
		return Probe{} // The pattern may match part of a character, and the whole character folds differently.
	}
	loose := folded
	if mode < fold.Loose {
		loose = fold.Loose.Append(nil, folded)
	}
	return Probe{rows: rowsOf(loose, mode, doubtIn(mode)), folded: folded, mode: mode}
}

// rowsOf returns the rows of a pattern that is matched in mode, given the pattern as signatures fold it.
func rowsOf(loose []byte, mode fold.Mode, doubt doubt) (rows []uint32) {
	letters, unsure := loose, 0
	if mode != fold.Letters {
		letters = fold.KeepLetters(loose)
	}
	// In the text a mark may follow the match, and turn its last letter from и into й.
	if mode < fold.Loose && fold.MayCompose(loose) {
		unsure = 1
	}
	for part := range certainParts(letters[:len(letters)-unsure], doubt) {
		rows = appendLongRows(rows, part, nil)
	}
	if mode == fold.Letters {
		return rows
	}
	for part := range certainParts(loose[:len(loose)-unsure], doubt) {
		rows = appendLongRows(appendShortRows(rows, part), part, isSymbol)
	}
	return rows
}

// A doubt is some characters of a pattern that a signature may hold in another form.
type doubt struct {
	characters string
	size       int // This is the most bytes that the other form has.
}

var (
	// Where case is ignored, ι matches an iota subscript too, which signatures omit.
	iotas = doubt{"ι", len("ι")}
	// A folded digit matches the digits of every script, which edition 2 left as they were.
	digits = doubt{"0123456789", utf8.UTFMax}
)

// doubtIn returns what a mode puts in doubt, whatever the edition.
func doubtIn(mode fold.Mode) doubt {
	if mode == fold.Case {
		return iotas
	}
	return doubt{}
}

// certainParts yields the parts of a folded pattern that the signature of a match's block is
// sure to cover. They lie within reach of its start, and leave out the characters in doubt.
func certainParts(folded []byte, doubt doubt) iter.Seq[[]byte] {
	return func(yield func([]byte) bool) {
		for room := reach; room > 0 && len(folded) > 0; {
			end := bytes.IndexAny(folded, doubt.characters)
			if end < 0 {
				end = len(folded)
			}
			if !yield(folded[:min(end, room)]) {
				return
			}
			_, size := utf8.DecodeRune(folded[end:])
			folded = folded[end+size:]
			room -= end + doubt.size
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
	isStrict := p.mode < fold.Loose
	switch {
	case edition == fold.Edition:
		return p.rows
	case edition == 2 && isStrict:
		return rowsOf(fold.LooseEdition2(p.folded), p.mode, doubtIn(p.mode))
	case edition == 2:
		return rowsOf(p.folded, p.mode, digits)
	case edition == 1 && isStrict: // A loose match may hold characters that are dropped now, but that edition 1 signed.
		loose := fold.LooseEdition1(p.folded)
		loose = loose[:min(len(loose), reach)]
		return appendLongRows(appendShortRows(nil, loose), loose, nil)
	}
	return nil
}
