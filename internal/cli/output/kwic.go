package output

import (
	"cmp"
	"encoding/binary"
	"io"
	"math/bits"
	"strconv"
	"unicode"
	"unicode/utf8"

	"github.com/concord-search/concord/index"
)

// kwic prints matches as a concordance, and all else as plain does.
type kwic struct {
	plain
	surroundings Surroundings
	scratch      []byte
}

// NewKWIC returns the Printer of a concordance: every match starts in one column, and
// its place ends the line.
func NewKWIC(out io.Writer, options Options) Printer {
	return &kwic{plain: plain{buffer: buffer{Options: options, out: out}}}
}

func (k *kwic) Match(m *index.Match) error {
	side := 40
	if k.Width > 0 {
		side = min(max((k.Width-36)/2, 16), 60)
	}
	left, right, err := k.surroundings.read(m, int64(6*side))
	k.err = cmp.Or(k.err, err)
	if k.err != nil {
		return k.err
	}
	k.appendLeft(left, side)
	k.scratch = appendSqueezed(k.scratch[:0], []byte(m.Text))
	text := Printable(shorten(string(k.scratch)))
	k.colored(matchColor, text)
	k.appendRight(right, max(side+8-displayWidth(text), 0))

	k.enter(m.Document)
	k.scratch = strconv.AppendInt(append(append(k.scratch[:0], k.path...), ':'), m.Line, 10)
	k.scratch = strconv.AppendInt(append(k.scratch, ':'), m.Column, 10)
	if place := placeOf(m.Page, m.Section); place != "" {
		k.scratch = append(append(k.scratch, ' '), place...)
	}
	k.colored(faintColor, string(k.scratch))
	return k.endLine()
}

// appendLeft appends as much of the end of text as fits in some columns, with spaces before it.
func (k *kwic) appendLeft(text []byte, columns int) {
	start, used := len(text), 0
	for at, width, beforeSpace := len(text), 0, false; at > 0; {
		// Most characters are printable ASCII, and only a second space takes no column.
		for at >= 8 && width+7 <= columns && !beforeSpace && arePlain(text[at-8:]) {
			at, width = at-7, width+7
			start, used = at, width
		}
		for ; at > 1 && width < columns && isPlain(text[at-1], text[at-2]) && !beforeSpace; at-- {
			width++
			start, used = at-1, width
		}
		r, size := utf8.DecodeLastRune(text[:at])
		own, isSpace := shownWidth(r, size), unicode.IsSpace(r)
		if isSpace && beforeSpace {
			own = 0
		}
		at, width, beforeSpace = at-size, width+own, isSpace
		if width > columns {
			break
		} else if own > 0 { // a mark does not begin a line
			start, used = at, width
		}
	}
	k.pad(columns - used)
	k.appendFitting(text[start:], used)
}

// appendRight appends as much of text as fits in some columns, with spaces after it and two more.
func (k *kwic) appendRight(text []byte, columns int) { k.pad(k.appendFitting(text, columns) + 2) }

// appendFitting appends the start of text, printable and with its white space squeezed. It returns the columns that are left.
func (k *kwic) appendFitting(text []byte, columns int) int {
	for afterSpace := false; len(text) > 0; {
		plain := 0
		for plain+7 <= columns && plain+8 <= len(text) && !afterSpace && arePlain(text[plain:]) {
			plain += 7
		}
		for plain < min(columns, len(text)-1) && !afterSpace && isPlain(text[plain], text[plain+1]) {
			plain++
		}
		k.bytes, text, columns = append(k.bytes, text[:plain]...), text[plain:], columns-plain
		r, size := utf8.DecodeRune(text)
		width, isSpace := shownWidth(r, size), unicode.IsSpace(r)
		switch {
		case isSpace && afterSpace:
			width = 0
		case width > columns:
			return columns
		case isSpace:
			k.bytes = append(k.bytes, ' ')
		default:
			k.bytes = appendPrintable(k.bytes, string(text[:size]))
		}
		text, columns, afterSpace = text[size:], columns-width, isSpace
	}
	return columns
}

// isPlain reports whether b is shown as it is in one column, and leaves the byte beside it to be judged by itself.
func isPlain(b, beside byte) bool {
	isVisible := func(b byte) uint { return (uint(b-'!') - ('~' - ' ')) >> (bits.UintSize - 1) }
	isSpace := (uint(b^' ') - 1) >> (bits.UintSize - 1) // a branch on this would be mispredicted at every word
	return isVisible(b)|isSpace&isVisible(beside) != 0
}

// arePlain reports whether eight bytes are all printable ASCII, with no two spaces together. Then any seven
// are plain beside the eighth.
func arePlain(text []byte) bool {
	const ones, highBits = 0x0101010101010101, 0x8080808080808080
	word := binary.LittleEndian.Uint64(text)
	spaces := ^(word + (0x80-'!')*ones) // or anything lower
	return (word|(word+ones)|^(word+(0x80-' ')*ones)|spaces&(spaces>>8))&highBits == 0
}

// shownWidth returns the columns that a character takes once it is printable.
func shownWidth(r rune, size int) int {
	switch {
	case unicode.IsSpace(r):
		return 1
	case size == 1 && (r == utf8.RuneError || isObeyed(r)):
		return len(`\xff`)
	case isObeyed(r):
		return len(`\uffff`)
	}
	return runeWidth(r)
}

func (k *kwic) pad(width int) {
	const spaces = "                                                                        "
	k.bytes = append(k.bytes, spaces[:width]...)
}
