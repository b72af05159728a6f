package scan

import (
	"bytes"
	"unicode/utf8"

	"github.com/concord-search/concord/internal/source/charset"
	"github.com/concord-search/concord/internal/text/fold"
	"github.com/concord-search/concord/internal/text/position"
)

// IsWholeLine reports whether the bytes of a hit are exactly those of a line.
func (w *Worker) IsWholeLine(h Hit) (bool, error) {
	text, base, err := w.Read(h.Start-int64(len(charset.BOM)), h.End+1)
	return err == nil && isWholeLine(text, int(h.Start-base), int(h.End-base), base == w.Bounds.From, fold.Exact), err
}

// isWholeLine reports whether text[from:to] is within one line, and the rest of that line is nothing that the mode
// can see. The text must reach that far each way. If atStart is set, it begins its document.
func isWholeLine(text []byte, from, to int, atStart bool, mode fold.Mode) bool {
	for mode >= fold.Loose && from > 0 && !isLineEnd(text[from-1]) {
		_, size := utf8.DecodeLastRune(text[:from])
		if blankSize(text[from-size:from], mode) == 0 {
			return false
		}
		from -= size
	}
	for mode >= fold.Loose && to < len(text) && !isLineEnd(text[to]) {
		size := blankSize(text[to:], mode)
		if size == 0 {
			return false
		}
		to += size
	}
	startsLine := from > 0 && isLineEnd(text[from-1]) || atStart && (from == 0 || bytes.Equal(text[:from], []byte(charset.BOM)))
	return startsLine && (to == len(text) || isLineEnd(text[to])) && position.LineEnd(text[:to], from) == to
}

func isLineEnd(b byte) bool { return b == '\n' || b == '\r' }

// blankSize returns the size of the first character of text if it folds to a space or to nothing, or else 0.
func blankSize(text []byte, mode fold.Mode) int {
	if mode == fold.Loose && text[0] > ' ' && text[0] < utf8.RuneSelf {
		return 0
	}
	var buffer [2 * fold.LongestFold]byte
	_, size := utf8.DecodeRune(text)
	if folded := mode.Append(buffer[:0], text[:size]); len(folded) > 0 && string(folded) != " " {
		return 0
	}
	return size
}
