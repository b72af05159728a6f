package words

import (
	"math/bits"
	"slices"
	"unicode/utf8"

	"github.com/concord-search/concord/internal/algo/simd"
	"github.com/concord-search/concord/internal/text/fold"
)

// A Batch is some consecutive stretches of a text. It is valid only during the call that it is passed to.
type Batch struct {
	Text         []byte // It has the capacity for 16 bytes to be loaded from the start of any stretch.
	Base         int64  // The offset of Text in the whole text.
	Starts, Ends []int32
	// End is the offset up to which the text has been dealt with. No stretch reaches across it.
	End int64
}

// A Scanner cuts a text into stretches as it arrives, in the same way whatever the pieces in which it does.
// It is for one goroutine.
type Scanner struct {
	// Use is called with the stretches, in order.
	Use func(*Batch)
	// Skip, unless nil, is called in the place of Use with a range that holds a stretch longer than MaxStretch.
	Skip func(from, to int64)

	batch       Batch // Its Text holds what has yet to be cut.
	isSkipping  bool
	skippedFrom int64
}

// scanStep is how much is cut at once. The text and its stretches then stay in the processor's cache.
const scanStep = 32 << 10

// Write adds to the text. It never fails.
func (s *Scanner) Write(text []byte) (int, error) {
	for piece := range slices.Chunk(text, scanStep) {
		s.batch.Text = append(s.batch.Text, piece...)
		if len(s.batch.Text) >= scanStep {
			s.scan(stretchLookAhead)
		}
	}
	return len(text), nil
}

// Flush cuts the rest of the text, which has ended. Another text may follow, whose offsets go on from there.
func (s *Scanner) Flush() {
	s.scan(0)
}

// scan passes on the stretches that end at least some bytes before the text does, and drops the text that it has done with.
func (s *Scanner) scan(margin int) {
	b := &s.batch
	for {
		if s.isSkipping {
			end := slices.IndexFunc(b.Text, func(c byte) bool { return runEnders[c] })
			if end < 0 && margin > 0 {
				s.drop(len(b.Text))
				return
			} else if end < 0 {
				end = len(b.Text)
			}
			s.drop(end)
			if s.Skip != nil {
				s.Skip(s.skippedFrom, b.Base)
			}
		}
		b.Text = slices.Grow(b.Text, shortStretch)
		var done int
		done, s.isSkipping = b.cut(len(b.Text) - margin)
		b.End = b.Base + int64(done)
		s.Use(b)
		s.drop(done)
		s.skippedFrom = b.Base
		if !s.isSkipping {
			return
		}
	}
}

func (s *Scanner) drop(size int) {
	s.batch.Text = append(s.batch.Text[:0], s.batch.Text[size:]...)
	s.batch.Base += int64(size)
}

// cut lists the stretches that end by limit. It returns where the first other one starts, and whether that is too long.
func (b *Batch) cut(limit int) (done int, isOverlong bool) {
	b.Starts, b.Ends = b.Starts[:0], b.Ends[:0]
	for done = b.cutASCII(0, limit); done < limit; done = b.cutASCII(done, limit) {
		own, size := roleAt(b.Text[done:])
		if own == separator || own == apostrophe {
			done += size
			continue
		}
		end := stretchEnd(b.Text, done)
		if end-done > MaxStretch && done+MaxStretch < limit {
			return done, true
		} else if end > limit {
			break
		}
		b.Starts, b.Ends = append(b.Starts, int32(done)), append(b.Ends, int32(end))
		done = end
	}
	return done, false
}

// cutASCII is the fast path of cut. It looks at 64 bytes at a time for runs of ASCII letters and digits. Nearly
// every run is a stretch, since the byte after it cannot join it to another. It returns where it met anything else.
func (b *Batch) cutASCII(from, limit int) int {
	text := b.Text
	for from+64 < limit && text[from] < utf8.RuneSelf {
		alphanumeric, high := fold.Classify((*[64]byte)(text[from:]))
		size := min(bits.TrailingZeros64(high), 63)
		alphanumeric &= 1<<size - 1
		first := len(b.Starts)
		b.Starts = simd.AppendPositions(b.Starts, int32(from), alphanumeric&^(alphanumeric<<1))
		b.Ends = simd.AppendPositions(b.Ends, int32(from), alphanumeric<<1&^alphanumeric)
		next := from + size
		for i, end := range b.Ends[first:] {
			if !runEnders[text[end]] {
				next = int(b.Starts[first+i])
				b.Starts, b.Ends = b.Starts[:first+i], b.Ends[:first+i]
				if next == from || !isAlphanumeric(text[end]) {
					return next
				}
				break // The run goes on in the next 64 bytes.
			}
		}
		from = next
	}
	return from
}

// runEnders is true of the bytes that are separators whatever surrounds them. Those are 0xFF, and the ASCII
// characters other than letters, digits, apostrophes and the signs of base64.
var runEnders = func() (table [256]bool) {
	for b := range byte(utf8.RuneSelf) {
		table[b] = !isInBase64(b) && b != '\'' && b != '`'
	}
	table[0xFF] = true
	return table
}()
