package words

import (
	"math/bits"
	"slices"
	"unicode/utf8"

	"github.com/concord-search/concord/internal/algo/simd"
	"github.com/concord-search/concord/internal/text/fold"
)

// A Splitter cuts text into the words of a word list. Those are the tokens of
// [Tokens], except that two tokens joined by an apostrophe are one word, and
// that an invisible character does not split a word. The zero Splitter is
// ready, and is for one goroutine.
type Splitter struct {
	// Starts and Ends hold the bounds of the words of the last text, in order.
	Starts, Ends []int32

	// Both bitmaps have a bit for each byte. inside marks the bytes that are in
	// a word, and breaks marks those that cannot continue the word before them.
	inside, breaks []uint64
}

const zeroWidthSpace = 0x200B

// Split finds the words of a text that is shorter than 2 GiB.
func (s *Splitter) Split(text []byte) {
	blocks := len(text)/64 + 1
	s.inside, s.breaks = slices.Grow(s.inside[:0], blocks+1)[:blocks+1], slices.Grow(s.breaks[:0], blocks+1)[:blocks+1]
	clear(s.inside)
	clear(s.breaks)
	done := 0
	for i := range blocks {
		rest := text[64*i:]
		if len(rest) < 64 {
			rest = append(make([]byte, 0, 64), rest...)[:64]
		}
		alphanumeric, high := fold.Classify((*[64]byte)(rest))
		s.inside[i] |= alphanumeric
		for ; high != 0; high &= high - 1 {
			if at := 64*i + bits.TrailingZeros64(high); at >= done {
				done = s.addCharacter(text, at)
			}
		}
	}
	s.listEdges()
	s.joinAtApostrophes(text)
}

// SplitASCII finds the tokens of an ASCII text, as [Tokens] has them. It joins nothing at an apostrophe.
func (s *Splitter) SplitASCII(text []byte) {
	s.Starts, s.Ends = s.Starts[:0], s.Ends[:0]
	var carry uint64
	for at := 0; at <= len(text); at += 64 {
		var inside uint64
		if rest := text[at:]; len(rest) >= 64 {
			inside, _ = fold.Classify((*[64]byte)(rest))
		} else {
			var padded [64]byte
			copy(padded[:], rest)
			inside, _ = fold.Classify(&padded)
		}
		before := inside<<1 | carry
		carry = inside >> 63
		s.Starts = simd.AppendPositions(s.Starts, int32(at), inside&^before)
		s.Ends = simd.AppendPositions(s.Ends, int32(at), before&^inside)
	}
}

func has(bitmap []uint64, at int) bool { return at >= 0 && bitmap[at/64]>>(at%64)&1 != 0 }

func (s *Splitter) setInside(from, to int) {
	for at := from; at < to; at++ {
		s.inside[at/64] |= 1 << (at % 64)
	}
}

func (s *Splitter) setBreak(at int) { s.breaks[at/64] |= 1 << (at % 64) }

// addCharacter marks the non-ASCII character at text[at], and any following
// characters that belong to it. It returns where they end.
func (s *Splitter) addCharacter(text []byte, at int) int {
	r, size := utf8.DecodeRune(text[at:])
	end := at + size
	switch class := fold.ClassOf(r); {
	case class == fold.Unspaced:
		end = TokenEnd(text, at)
		s.setBreak(at)
		s.setBreak(end)
		s.setInside(at, end)
	case class == fold.Spaced && r != tatweel:
		s.setInside(at, end)
	case class != fold.Outside: // A mark is no word by itself if folding drops it.
		if has(s.inside, at-1) && !has(s.breaks, at) || !fold.IsDropped(r) {
			s.setInside(at, end)
		}
	case mayJoin(r) && has(s.inside, at-1) && !has(s.breaks, at):
		for end = at; mayJoin(r); r, size = utf8.DecodeRune(text[end:]) {
			end += size
		}
		if class := fold.ClassOf(r); class == fold.Spaced || class == fold.Mark {
			s.setInside(at, end)
		}
	}
	return end
}

// tatweel is a letter that only stretches the one before it, and that folding drops.
const tatweel = 0x0640

// mayJoin reports whether r is an invisible character that does not split the
// word around it.
func mayJoin(r rune) bool {
	const firstDash, lastQuote = 0x2010, 0x2027 // These are the commonest characters outside ASCII, so they are ruled out first.
	return (r < firstDash || r > lastQuote) && r != zeroWidthSpace && fold.IsInvisible(r) && !fold.IsWordRune(r)
}

func (s *Splitter) listEdges() {
	s.Starts, s.Ends = s.Starts[:0], s.Ends[:0]
	var carry uint64
	for i, inside := range s.inside {
		before := inside<<1 | carry
		carry = inside >> 63
		s.Starts = simd.AppendPositions(s.Starts, int32(64*i), inside&(^before|s.breaks[i]))
		s.Ends = simd.AppendPositions(s.Ends, int32(64*i), before&(^inside|s.breaks[i]))
	}
}

// joinAtApostrophes joins pairs of words that have only an apostrophe between
// them, from the left.
func (s *Splitter) joinAtApostrophes(text []byte) {
	starts, ends := s.Starts, s.Ends[:len(s.Starts)]
	kept := 0
	for i := 0; i < len(starts); i++ {
		starts[kept] = starts[i]
		if end := int(ends[i]); i+1 < len(starts) && (text[end] == '\'' || text[end] >= utf8.RuneSelf) {
			r, size := utf8.DecodeRune(text[end:])
			if fold.IsApostrophe(r) && int(starts[i+1]) == end+size && !has(s.breaks, end) && !has(s.breaks, end+size) {
				i++
			}
		}
		ends[kept] = ends[i]
		kept++
	}
	s.Starts, s.Ends = starts[:kept], ends[:kept]
}

// SafeCut returns the last place in text at which it can be cut without changing its words, or 0.
func SafeCut(text []byte) int {
	for end := len(text); end > 0; {
		r, size := utf8.DecodeLastRune(text[:end])
		end -= size
		class := fold.ClassOf(r)
		if class == fold.Unspaced || class == fold.Outside && r != utf8.RuneError && !fold.IsApostrophe(r) && !mayJoin(r) {
			return end
		}
	}
	return 0
}
