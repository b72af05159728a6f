package fold

import (
	"slices"
	"sort"
	"unicode/utf8"
)

// pieceSize is how much of the original is walked to map one position back.
const pieceSize = 128

// A Text is a folded text that knows where each of its bytes came from. Folding
// is fast and mapping back is not, so only the pieces asked about are mapped.
// The zero Text is ready for Reset, which reuses its memory.
type Text struct {
	// Folded is valid until the next Reset.
	Folded []byte

	mode      Mode
	original  []byte
	pieces    []piece  // ends with a piece of no bytes
	pieceAt   []int32  // the piece that holds every pieceSize-th folded byte
	origins   []int32  // for mapped pieces, where the character behind each folded byte starts
	irregular []uint64 // a bit for each folded byte, as far as any is set
}

type piece struct {
	original, folded int32 // where it starts
	ascii, mapped    bool
}

// Reset folds original, which t keeps and which must be shorter than 2 GiB. The
// mode is Case or Loose.
func (t *Text) Reset(original []byte, mode Mode) {
	t.mode, t.original, t.irregular, t.pieceAt = mode, original, t.irregular[:0], t.pieceAt[:0]
	t.Folded, t.pieces = slices.Grow(t.Folded[:0], len(original)+2*vectorSize), t.pieces[:0]
	for at := 0; ; {
		t.pieces = append(t.pieces, piece{original: int32(at), folded: int32(len(t.Folded)), ascii: true})
		if at == len(original) {
			break
		}
		t.Folded, at = mode.appendUpTo(t.Folded, original, at, min(at+pieceSize, len(original)), t)
		for len(t.pieceAt)*pieceSize < len(t.Folded) {
			t.pieceAt = append(t.pieceAt, int32(len(t.pieces)-1))
		}
	}
}

// markIrregular marks what a character folded to, or its neighbours if that is nothing.
func (t *Text) markIrregular(from, to int) {
	if from == to {
		from, to = max(from-1, 0), to+1
	}
	for at := from; at < to; at++ {
		for at/64 >= len(t.irregular) {
			t.irregular = append(t.irregular, 0)
		}
		t.irregular[at/64] |= 1 << (at % 64)
	}
}

// Irregular returns a bit for each of the 64 folded bytes from at on that comes from, or
// borders on, a character that does not fold to one of its own kind: ß, ™ or a soft
// hyphen. Elsewhere folded text has the same words and characters as the original.
func (t *Text) Irregular(at int) (mask uint64) {
	if word := at / 64; word < len(t.irregular) {
		mask = t.irregular[word] >> (at % 64)
		if word+1 < len(t.irregular) {
			mask |= t.irregular[word+1] << (64 - at%64)
		}
	}
	return mask
}

// Span returns the part of the original behind Folded[from:to], widened to whole
// characters, whole runs and the dropped characters that follow.
func (t *Text) Span(from, to int) (start, end int) {
	start = t.Origin(from)
	last := t.Origin(to - 1)
	for end = last; end == last; to++ {
		end = t.Origin(to)
	}
	return start, end
}

// MayEndAt reports whether a match may end before Folded[at].
func (t *Text) MayEndAt(at int) bool {
	if t.mode != Loose || at == len(t.Folded) || t.Folded[at] < utf8.RuneSelf {
		return true
	}
	before, _ := utf8.DecodeLastRune(t.Folded[:at])
	after, _ := utf8.DecodeRune(t.Folded[at:])
	return !splitsCharacter(before, after)
}

// Position returns how many folded bytes come from characters that start before offset.
func (t *Text) Position(offset int) int {
	n := sort.Search(len(t.pieces), func(i int) bool { return int(t.pieces[i].original) >= offset })
	if n == 0 || n == len(t.pieces) {
		return min(n, 1) * len(t.Folded)
	}
	position := int(t.pieces[n-1].folded)
	for position < int(t.pieces[n].folded) && t.Origin(position) < offset {
		position++
	}
	return position
}

// Origin returns where the character behind Folded[at] starts in the original.
func (t *Text) Origin(at int) int {
	if at == len(t.Folded) {
		return len(t.original)
	}
	n := int(t.pieceAt[at/pieceSize])
	for int(t.pieces[n+1].folded) <= at {
		n++
	}
	switch p, next := t.pieces[n], t.pieces[n+1]; {
	case p.ascii && next.folded-p.folded == next.original-p.original:
		return at + int(p.original-p.folded)
	case !p.mapped:
		t.mapPiece(n)
	}
	return int(t.origins[at])
}

func (t *Text) mapPiece(n int) {
	if len(t.origins) < len(t.Folded) {
		t.origins = make([]int32, cap(t.Folded))
	}
	t.pieces[n].mapped = true
	out, end := int(t.pieces[n].folded), int(t.pieces[n+1].folded)
	origins, last := t.origins[:end], lastByte(t.Folded[:out])
	for at := int(t.pieces[n].original); out < end; {
		if b := t.original[at]; b < utf8.RuneSelf {
			origins[out], b = int32(at), looseASCII[b]
			if !t.mode.continuesRun(last, b) {
				out++
			}
			at, last = at+1, b
			continue
		}
		r, size := utf8.DecodeRune(t.original[at:])
		added := 1
		if size > 1 {
			added = len(t.mode.after(last, r))
		}
		for range added {
			origins[out] = int32(at)
			out++
		}
		at, last = at+size, lastByte(t.Folded[:out])
	}
}
