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

	mode     Mode
	original []byte
	pieces   []piece // ends with a piece of no bytes
	origins  []int32 // for mapped pieces, where the character behind each folded byte starts
	recent   int     // the piece last asked about
}

type piece struct {
	original, folded int32 // where it starts
	mapped           bool
}

// Reset folds original, which t keeps and which must be shorter than 2 GiB. The
// mode is Case or Loose.
func (t *Text) Reset(original []byte, mode Mode) {
	t.mode, t.original, t.recent = mode, original, 0
	t.Folded, t.pieces = slices.Grow(t.Folded[:0], len(original)+2*vectorSize), t.pieces[:0]
	for at := 0; ; {
		t.pieces = append(t.pieces, piece{original: int32(at), folded: int32(len(t.Folded))})
		if at == len(original) {
			break
		}
		t.Folded, at = mode.appendUpTo(t.Folded, original, at, min(at+pieceSize, len(original)))
	}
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
	if at < int(t.pieces[t.recent].folded) || at >= int(t.pieces[t.recent+1].folded) {
		t.recent = sort.Search(len(t.pieces), func(i int) bool { return int(t.pieces[i].folded) > at }) - 1
	}
	if !t.pieces[t.recent].mapped {
		t.mapPiece(t.recent)
	}
	return int(t.origins[at])
}

func (t *Text) mapPiece(n int) {
	if len(t.origins) < len(t.Folded) {
		t.origins = make([]int32, cap(t.Folded))
	}
	t.pieces[n].mapped = true
	out, end := int(t.pieces[n].folded), int(t.pieces[n+1].folded)
	for at := int(t.pieces[n].original); out < end; {
		last := lastByte(t.Folded[:out])
		size, added := 1, 1
		if b := t.original[at]; b < utf8.RuneSelf {
			if t.mode.continuesRun(last, looseASCII[b]) {
				added = 0
			}
		} else if r, n := utf8.DecodeRune(t.original[at:]); n > 1 {
			size, added = n, len(t.mode.after(last, r))
		}
		for range added {
			t.origins[out] = int32(at)
			out++
		}
		at += size
	}
}
