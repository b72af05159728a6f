package scan

import (
	"bytes"
	"unicode/utf8"

	"github.com/concord-search/concord/internal/text/fold"
	"github.com/concord-search/concord/internal/text/position"
)

// A view is a range of text with enough of its surroundings to judge the matches that start in it. It has both
// the original and the folded text.
type view struct {
	Options
	original []byte
	base     int64 // This is the offset of original in the Text.

	text     []byte // This is original, folded.
	from, to int    // text[from:to] comes from the range itself.
	atStart  bool   // The text reaches the start of the bounds.
	atEnd    bool   // The text reaches their end.
	folded   fold.Text
}

// look returns the view of a range, with at least ahead folded bytes after it if the bounds
// have that many. Folding can shrink text to next to nothing, so it may read several times.
func (w *Worker) look(own position.Span, ahead int, options Options) (*view, error) {
	return w.lookAround(own, 0, ahead, options)
}

// lookAround is look with more than behind folded bytes before the range as well.
func (w *Worker) lookAround(own position.Span, behind, ahead int, options Options) (*view, error) {
	v := &w.view
	v.Options = options
	var before, after int64 = 0, int64(ahead)
	if options.Mode != fold.Exact {
		// Room for the character after a match, and for one cut in two at the edge.
		ahead += fold.LongestFold + 2*utf8.UTFMax
		before, after = 2*utf8.UTFMax, int64(ahead+ahead/2)
	}
	if options.WholeWords || options.WholeLines {
		before, after = fold.WordContext, after+utf8.UTFMax
	}
	for before += int64(2 * behind); ; {
		var err error
		v.original, v.base, err = w.Read(own.From-before, own.To+after)
		if err != nil {
			return nil, err
		}
		own = w.Bounds.Clamp(own.From, own.To) // The end of the text may only now have been found.
		v.atStart = v.base == w.Bounds.From
		v.atEnd = v.base+int64(len(v.original)) == w.Bounds.To
		if options.Mode == fold.Exact {
			v.text, v.from, v.to = v.original, int(own.From-v.base), int(own.To-v.base)
			return v, nil
		}
		for n := 1; n < utf8.UTFMax && !v.atStart && !utf8.RuneStart(v.original[0]); n++ {
			v.original, v.base = v.original[1:], v.base+1
		}
		v.folded.Reset(v.original, options.Mode)
		v.text, v.from, v.to = v.folded.Folded, v.folded.Position(int(own.From-v.base)), v.folded.Position(int(own.To-v.base))
		switch {
		case v.from == v.to && behind == 0:
			return v, nil
		case v.from <= behind && !v.atStart && options.Mode == fold.Loose: // Folding dropped all the text before the range, which may begin inside a run.
			before *= 4
		case v.from < 2 && !v.atStart && options.WholeLines: // One folded byte may be the space that indents a line.
			before *= 4
		case len(v.text)-v.to < ahead && !v.atEnd:
			after *= 4
		default:
			return v, nil
		}
	}
}

// offset returns the offset in the Text of the character that text[at] comes from.
func (v *view) offset(at int) int64 {
	if v.Mode != fold.Exact {
		at = v.folded.Origin(at)
	}
	return v.base + int64(at)
}

// index returns how much of text comes from before an offset.
func (v *view) index(offset int64) int {
	at := int(min(max(offset-v.base, 0), int64(len(v.original))))
	if v.Mode != fold.Exact {
		return v.folded.Position(at)
	}
	return at
}

// hit maps text[from:to] back to the original. It reports false if a match may not end there,
// or is not the whole word or line that it must be.
func (v *view) hit(from, to int) (Hit, bool) {
	if v.Mode != fold.Exact {
		if !v.folded.MayEndAt(to) || v.WholeWords && (v.folded.IsInsideCharacter(from) || v.folded.IsInsideCharacter(to)) {
			return Hit{}, false
		}
		from, to = v.folded.Span(from, to)
	}
	if v.WholeLines && !isWholeLine(v.original, from, to, v.atStart, v.Mode) {
		return Hit{}, false
	}
	return Hit{Start: v.base + int64(from), End: v.base + int64(to)}, !v.WholeWords || fold.IsWholeWord(v.original, from, to)
}

// innerBytes appends a bit for each byte of text, which starts at v.from. The bit is set if the
// byte is certainly part of a word, so that a whole word can neither end before it nor start
// after it. That is true of an ASCII letter or digit, unless its neighbour is of another script.
func (v *view) innerBytes(inner []uint64, text []byte) []uint64 {
	isHigh := func(at int) uint64 {
		if at < 0 || at >= len(text) {
			return 0
		}
		return uint64(text[at] >> 7)
	}
	for at := 0; at <= len(text); at += 64 {
		var block [64]byte
		copy(block[:], text[at:])
		alphanumeric, high := fold.Classify(&block)
		alphanumeric &^= high<<1 | isHigh(at-1) | high>>1 | isHigh(at+64)<<63
		if v.Mode != fold.Exact {
			alphanumeric &^= v.folded.Irregular(v.from + at)
		}
		inner = append(inner, alphanumeric)
	}
	return inner
}

// regularAround reports whether the edges of text[from:to] can be judged from the folded text
// alone. They can if the characters on both sides of each edge are regular; see [fold.Text.Irregular].
func (v *view) regularAround(from, to int) bool {
	const lastAndNext = 0b11
	return v.Mode != fold.Exact && v.showsWords() && from > 0 && to < len(v.text) && utf8.RuneStart(v.text[from]) && utf8.RuneStart(v.text[to]) &&
		(v.folded.Irregular(from-1)|v.folded.Irregular(to-1))&lastAndNext == 0
}

// repeats reports whether an earlier occurrence of the pattern gives the same hit. That happens
// when both lie within one character, as the two of "s" do in "ß", which folds to "ss".
func (v *view) repeats(h Hit, from int, pattern []byte) bool {
	for at := from - 1; v.Mode != fold.Exact && at >= 0 && v.base+int64(v.folded.Origin(at)) == h.Start; at-- {
		if bytes.HasPrefix(v.text[at:], pattern) {
			if earlier, ok := v.hit(at, at+len(pattern)); ok && earlier == h {
				return true
			}
		}
	}
	return false
}

// showsWords reports false if whole words are wanted but folding has dropped the spaces between them.
func (o Options) showsWords() bool { return !o.WholeWords || o.Mode != fold.Letters }
