package fold

import (
	"slices"
	"sort"
	"unicode/utf8"
)

// strideSize is how much of the original is folded again to map one position back.
const strideSize = 128

// A Text is a folded text that knows where each of its bytes came from. Folding
// is fast and mapping back is not, so only the strides asked about are mapped.
// The zero Text is ready for Reset, which reuses its memory.
type Text struct {
	// Folded is valid until the next Reset.
	Folded []byte

	mode      Mode
	original  []byte
	strides   []stride // The last stride is empty.
	strideAt  []int32  // strideAt[i] is the stride that holds Folded[i*strideSize].
	origins   []int32  // In a mapped stride, origins[i] is where the character behind Folded[i] starts.
	irregular []uint64 // This has a bit for each folded byte, up to the last that is set; see Irregular.
}

// A stride is about strideSize bytes of the original, and what they fold to.
type stride struct {
	original, folded int32 // Where the stride starts in each text.
	// uneven is set if some character has grown, or is not UTF-8. Otherwise, if the stride has kept its
	// size, so has each character.
	uneven bool
	mapped bool // Its part of Text.origins has been filled in.
}

// Reset folds original, which t keeps and which must be shorter than 2 GiB. The
// mode must not be Exact.
func (t *Text) Reset(original []byte, mode Mode) {
	t.mode = mode
	t.original = original
	t.irregular = t.irregular[:0]
	t.strideAt = t.strideAt[:0]
	t.Folded = slices.Grow(t.Folded[:0], len(original)+2*vectorSize)
	t.strides = t.strides[:0]
	for at := 0; ; {
		t.strides = append(t.strides, stride{original: int32(at), folded: int32(len(t.Folded))})
		if at == len(original) {
			break
		}
		t.Folded, at = mode.appendUpTo(t.Folded, original, at, min(at+strideSize, len(original)), t)
		for len(t.strideAt)*strideSize < len(t.Folded) {
			t.strideAt = append(t.strideAt, int32(len(t.strides)-1))
		}
	}
}

// setIrregular notes the bytes that an irregular character folded to, or its neighbours if it
// folded to nothing.
func (t *Text) setIrregular(from, to int) {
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

// Irregular returns a bit for each of the 64 folded bytes from at on. It is set if the byte comes
// from, or borders on, an irregular character: one that does not fold to a single character of
// its own kind, such as ß, ™ or a soft hyphen. Elsewhere, folded text has the same characters and
// the same edges of words as the original. That does not hold in mode Letters, which drops spaces.
func (t *Text) Irregular(at int) (mask uint64) {
	if word := at / 64; word < len(t.irregular) {
		mask = t.irregular[word] >> (at % 64)
		if word+1 < len(t.irregular) {
			mask |= t.irregular[word+1] << (64 - at%64)
		}
	}
	return mask
}

// Span returns the part of the original behind Folded[from:to], widened to whole characters,
// whole runs and the characters after them that loose folding drops.
func (t *Text) Span(from, to int) (start, end int) {
	start = t.Origin(from)
	last := t.Origin(to - 1)
	if t.mode == Letters { // The next folded byte may lie beyond any amount of punctuation.
		_, size := utf8.DecodeRune(t.original[last:])
		end = last + size
		for {
			r, size := utf8.DecodeRune(t.original[end:])
			if size <= 1 || Loose.lookUp(r).size() > 0 {
				return start, end
			}
			end += size
		}
	}
	for end = last; end == last; to++ {
		end = t.Origin(to)
	}
	return start, end
}

// MayEndAt reports whether a match may end before Folded[at].
func (t *Text) MayEndAt(at int) bool {
	if t.mode < Loose || at == len(t.Folded) || t.Folded[at] < utf8.RuneSelf {
		return true
	}
	before, _ := utf8.DecodeLastRune(t.Folded[:at])
	after, _ := utf8.DecodeRune(t.Folded[at:])
	return !splitsCharacter(before, after)
}

// IsInsideCharacter reports whether Folded[at] and the byte before it come from one character of the
// original, as the a and the e of æ do. No word has its edge there.
func (t *Text) IsInsideCharacter(at int) bool {
	if at == 0 || at == len(t.Folded) {
		return false
	}
	isPlain := utf8.RuneStart(t.Folded[at]) && t.Irregular(at)&1 == 0
	return !isPlain && t.Origin(at-1) == t.Origin(at)
}

// Position returns how many folded bytes come from characters that start before offset.
func (t *Text) Position(offset int) int {
	n := sort.Search(len(t.strides), func(i int) bool { return int(t.strides[i].original) >= offset })
	if n == 0 || n == len(t.strides) {
		return min(n, 1) * len(t.Folded)
	}
	return t.retrace(n-1, offset, nil)
}

// Origin returns where the character behind Folded[at] starts in the original.
func (t *Text) Origin(at int) int {
	if at == len(t.Folded) {
		return len(t.original)
	}
	n := int(t.strideAt[at/strideSize])
	for int(t.strides[n+1].folded) <= at {
		n++
	}
	switch p, next := t.strides[n], t.strides[n+1]; {
	case !p.uneven && next.folded-p.folded == next.original-p.original:
		at += int(p.original - p.folded)
		for !utf8.RuneStart(t.original[at]) {
			at--
		}
		return at
	case !p.mapped:
		t.mapStride(n)
	}
	return int(t.origins[at])
}

// mapStride fills in the origins of one stride.
func (t *Text) mapStride(n int) {
	if len(t.origins) < len(t.Folded) {
		t.origins = make([]int32, cap(t.Folded))
	}
	t.strides[n].mapped = true
	if t.mode != Loose || !t.mapLooseASCII(t.strides[n], t.strides[n+1]) {
		t.retrace(n, len(t.original), t.origins)
	}
}

// mapLooseASCII is a quicker mapStride for the usual stride, which has shrunk only by its runs of spaces and dashes.
// It reports false if the stride is not ASCII.
func (t *Text) mapLooseASCII(s, next stride) bool {
	origins := t.origins[s.folded:next.folded]
	last := lastByte(t.Folded[:s.folded])
	out := 0
	for i, b := range t.original[s.original:next.original] {
		if b >= utf8.RuneSelf {
			return false
		}
		b = looseASCII[b]
		if !Loose.continuesRun(last, b) {
			origins[out] = s.original + int32(i)
			out++
		}
		last = b
	}
	return true
}

// retrace folds again those characters of a stride that start before limit, and returns where they end in
// Folded. It notes the origin of each byte, unless origins is nil.
func (t *Text) retrace(n, limit int, origins []int32) (out int) {
	out, end := int(t.strides[n].folded), int(t.strides[n+1].folded)
	last := lastByte(t.Folded[:out])
	for at := int(t.strides[n].original); out < end && at < limit; {
		if b := t.original[at]; b < utf8.RuneSelf {
			if origins != nil {
				origins[out] = int32(at)
			}
			b = looseASCII[b]
			if b != last && t.mode != Letters || t.mode.keeps(last, b) { // The first test spares most calls.
				out++
			}
			at++
			last = b
			continue
		}
		r, size := utf8.DecodeRune(t.original[at:])
		added := 0
		if size > 1 {
			added = len(t.mode.after(last, r))
		} else if t.mode != Letters {
			added = 1
		}
		for i := 0; i < added && origins != nil; i++ {
			origins[out+i] = int32(at)
		}
		out += added
		at += size
		last = lastByte(t.Folded[:out])
	}
	return out
}
