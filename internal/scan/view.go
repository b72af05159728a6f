package scan

import (
	"bytes"
	"unicode/utf8"

	"github.com/concord-search/concord/internal/fold"
	"github.com/concord-search/concord/internal/position"
)

// A view is the text around a range, folded.
type view struct {
	Options
	original []byte
	base     int64 // the offset of original in the segment

	text     []byte // original, folded
	from, to int    // the part of text that comes from the range
	folded   fold.Text
}

// look returns a view with at least ahead folded bytes after the range, if there are that many.
func (w *Worker) look(own position.Span, ahead int, options Options) (*view, error) {
	v := &w.view
	v.Options = options
	var before, after int64 = 0, int64(ahead)
	if options.Mode != fold.Exact {
		// Room for the character after a match, and for one cut in two at the edge.
		ahead += fold.LongestFold + 2*utf8.UTFMax
		before, after = 2*utf8.UTFMax, int64(ahead+ahead/2)
	} else if options.WholeWords {
		before, after = utf8.UTFMax, after+utf8.UTFMax
	}
	for {
		var err error
		v.original, v.base, err = w.Read(own.From-before, own.To+after)
		if err != nil {
			return nil, err
		}
		if options.Mode == fold.Exact {
			v.text, v.from, v.to = v.original, int(own.From-v.base), int(own.To-v.base)
			return v, nil
		}
		atStart, atEnd := v.base == w.Bounds.From, v.base+int64(len(v.original)) == w.Bounds.To
		for n := 1; n < utf8.UTFMax && !atStart && !utf8.RuneStart(v.original[0]); n++ {
			v.original, v.base = v.original[1:], v.base+1
		}
		v.folded.Reset(v.original, options.Mode)
		v.text, v.from, v.to = v.folded.Folded, v.folded.Position(int(own.From-v.base)), v.folded.Position(int(own.To-v.base))
		switch {
		case v.from == v.to:
			return v, nil
		case v.from == 0 && !atStart: // all dropped so far: the range may begin inside a run
			before *= 4
		case len(v.text)-v.to < ahead && !atEnd:
			after *= 4
		default:
			return v, nil
		}
	}
}

// hit maps text[from:to] back to the segment, unless it may not be a match.
func (v *view) hit(from, to int) (Hit, bool) {
	if v.Mode != fold.Exact {
		if !v.folded.MayEndAt(to) {
			return Hit{}, false
		}
		from, to = v.folded.Span(from, to)
	}
	return Hit{Start: v.base + int64(from), End: v.base + int64(to)}, !v.WholeWords || fold.IsWholeWord(v.original, from, to)
}

// innerBytes appends a bit for each byte of text, which starts at v.from, that no whole
// word can touch.
func (v *view) innerBytes(inner []uint64, text []byte) []uint64 {
	for at := 0; at <= len(text); at += 64 {
		var block [64]byte
		copy(block[:], text[at:])
		alphanumeric, _ := fold.Classify(&block)
		if v.Mode != fold.Exact {
			alphanumeric &^= v.folded.Irregular(v.from + at)
		}
		inner = append(inner, alphanumeric)
	}
	return inner
}

// regularAround reports whether text[from:to] is whole characters that, like their
// neighbours, stand for one of their own kind each.
func (v *view) regularAround(from, to int) bool {
	const lastAndNext = 0b11
	return v.Mode != fold.Exact && from > 0 && to < len(v.text) && utf8.RuneStart(v.text[from]) && utf8.RuneStart(v.text[to]) &&
		(v.folded.Irregular(from-1)|v.folded.Irregular(to-1))&lastAndNext == 0
}

// repeats reports whether the pattern has the same hit from earlier in one character,
// as "s" has in "ß".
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
