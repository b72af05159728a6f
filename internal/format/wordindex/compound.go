package wordindex

// This file finds the stretches in which a word can stand whole, without a pass over all the keys.
//
// Nearly all of them have that word for their key, or add an ending such as 's to it. A part lists the others, such as
// "o'clock", once more after its last block of keys: a byte that is 1, and then for each its count, its size and its
// text. If they are too many to be worth that, the list is left out, with its first byte.

import (
	"bytes"
	"encoding/binary"
	"slices"

	"github.com/concord-search/concord/internal/format/wire"
	"github.com/concord-search/concord/internal/text/fold"
	"github.com/concord-search/concord/internal/text/words"
)

// mostCompoundsSize is the most bytes in the list of one part.
const mostCompoundsSize = 96 << 10

// isEnding reports whether a folded word is one that English puts after an apostrophe.
func isEnding(word []byte) bool {
	return slices.Contains([]string{"s", "t", "d", "m", "ll", "re", "ve"}, string(word))
}

// isCompound reports whether a stretch is other than one token, with or without an apostrophe and an ending.
func isCompound(stretch, key []byte) bool {
	if words.IsSimple(stretch, key) {
		return false
	}
	wordKey, ending, _ := bytes.Cut(key, []byte("'"))
	word := stretch[:words.TokenEnd(stretch, 0)]
	rest := bytes.ToLower(stretch[len(word):])
	rest = bytes.TrimPrefix(bytes.TrimPrefix(rest, []byte("'")), []byte("’"))
	return !isEnding(ending) || !bytes.Equal(rest, ending) || !bytes.Equal(fold.Loose.Append(nil, word), wordKey) || !words.IsSimple(word, wordKey)
}

// encodeCompounds returns the list of the compound stretches, given the count of each stretch.
func (e *encoder) encodeCompounds(counts []uint32) []byte {
	list := []byte{1}
	for number, count := range counts {
		meaning := e.meanings[number]
		if count == 0 || meaning&isComplex == 0 {
			continue
		}
		if stretch := e.table.Text(uint32(number)); isCompound(stretch, e.table.Text(e.complex[meaning&^isComplex].key)) {
			list = binary.AppendUvarint(list, uint64(count))
			list = append(binary.AppendUvarint(list, uint64(len(stretch))), stretch...)
		}
		if len(list) > mostCompoundsSize {
			return nil
		}
	}
	return list
}

// CanFindWhole reports whether [Cursor.EachHolding] can be asked for a loosely folded word.
func CanFindWhole(word []byte) bool {
	first, _, _ := bytes.Cut(word, []byte("'"))
	// Under folding, a mark on a letter of a script without spaces may become a word of its own.
	return !isEnding(first) && !bytes.HasPrefix(word, []byte("ι"))
}

// ListsCompounds reports whether [Cursor.EachHolding] can be asked of the part.
func (p *Part) ListsCompounds(r Reader) (bool, error) {
	var c Cursor
	c.Range(r, p, 0, 0)
	return c.err == nil && c.table.field(p.blocks, keysField) < p.pieceSize(keysPiece), c.err
}

// EachHolding yields once, with its count, each stretch of a part in which any of some words may stand whole, and some
// others. The words are loosely folded, sorted and different.
func (c *Cursor) EachHolding(r Reader, p *Part, wanted [][]byte, yield func(stretch []byte, count int64)) error {
	if c.Range(r, p, 0, 0); c.err != nil {
		return c.err
	}
	list, err := p.read(r, keysPiece, c.table.field(p.blocks, keysField), p.pieceSize(keysPiece))
	if err != nil {
		return err
	}
	for d := (entryDecoder{data: list, at: 1}); d.at < len(list); {
		count := d.number()
		stretch := d.bytes(d.number())
		if d.failed {
			return wire.ErrMalformed
		}
		yield(stretch, int64(count))
	}
	var stretch []byte
	for _, word := range wanted {
		if first, _, hasEnding := bytes.Cut(word, []byte("'")); hasEnding {
			if _, isCovered := slices.BinarySearchFunc(wanted, first, bytes.Compare); isCovered {
				continue
			}
		}
		// An apostrophe sorts before every letter and digit, so the keys with an ending follow the word closely.
		end := append(slices.Clip(word), '\''+1)
		for c.Seek(r, p, word); c.Next() && bytes.Compare(c.Key, end) < 0; {
			for i := range c.Spellings {
				s := &c.Spellings[i]
				if stretch = s.Append(stretch[:0], c.Key); s.Use&AsStretch != 0 && !isCompound(stretch, c.Key) {
					yield(stretch, s.Count)
				}
			}
		}
		if c.err != nil {
			return c.err
		}
	}
	return nil
}
