package output

import (
	"cmp"
	"encoding/binary"
	"io"
	"math"
	"math/bits"
	"strconv"
	"unicode"
	"unicode/utf8"

	"github.com/concord-search/concord/index"
)

// kwic prints matches as a concordance (key word in context), and other results as plain does.
type kwic struct {
	plain
	surroundings Surroundings
	scratch      []byte
}

// NewKWIC returns the Printer of a concordance: every match starts in one column, and
// its location ends the line.
func NewKWIC(out io.Writer, options Options) Printer {
	return &kwic{plain: plain{buffer: buffer{Options: options, out: out}}}
}

// The widths of a concordance, in columns.
const (
	usualSide, widestSide = 40, 60 // The context on the left. That on the right has keywordRoom more, and includes the match.
	keywordRoom           = 8
	placeGap              = 2
)

// widths returns the columns for the context on the left, and for the place. On a terminal, a whole line must fit.
func (k *kwic) widths() (side, place int) {
	if k.Width == 0 {
		return usualSide, math.MaxInt
	}
	const narrowestPlace, narrowestSide = 16, 4
	shared := k.Width - keywordRoom - placeGap
	side = min(max((shared-max(k.Width*3/10, narrowestPlace))/2, narrowestSide), widestSide)
	return side, max(shared-2*side, narrowestPlace)
}

func (k *kwic) Match(m *index.Match) error {
	side, placeWidth := k.widths()
	left, right, err := k.surroundings.read(m, int64(6*side))
	k.err = cmp.Or(k.err, err)
	if k.err != nil {
		return k.err
	}
	k.appendLeft(left, side)
	k.scratch = appendSqueezed(k.scratch[:0], []byte(m.Text))
	text := Printable(shorten(string(k.scratch)))
	if k.Width > 0 {
		text = keepStart(text, side+keywordRoom)
	}
	k.colored(matchColor, text)
	k.appendRight(right, max(side+keywordRoom-displayWidth(text), 0))
	k.appendPlace(m, placeWidth)
	return k.endLine()
}

// appendPlace appends where a match is. If that is too wide, it cuts the end of the section, and then the start of the path.
func (k *kwic) appendPlace(m *index.Match, columns int) {
	k.enter(m.Document)
	k.scratch = strconv.AppendInt(append(append(k.scratch[:0], k.path...), ':'), m.Line, 10)
	k.scratch = strconv.AppendInt(append(k.scratch, ':'), k.matchColumn(m), 10)
	place, section := string(k.scratch), placeOf(m.Page, m.Section)
	if k.Width > 0 {
		place = keepEnd(Printable(place), columns)
		section = keepStart(Printable(section), columns-displayWidth(place)-1)
	}
	if section != "" {
		place += " " + section
	}
	k.colored(faintColor, place)
}

// appendLeft appends as much of the end of text as fits in the given columns, padded on the left.
func (k *kwic) appendLeft(text []byte, columns int) {
	start, used := len(text), 0
	for at, width, beforeSpace := len(text), 0, false; at > 0; {
		// Most characters are printable ASCII, and each takes one column unless it is a repeated space.
		for at >= 8 && width+7 <= columns && !beforeSpace && arePlain(text[at-8:]) {
			at -= 7
			width += 7
			start, used = at, width
		}
		for ; at > 1 && width < columns && isPlain(text[at-1], text[at-2]) && !beforeSpace; at-- {
			width++
			start, used = at-1, width
		}
		r, size := utf8.DecodeLastRune(text[:at])
		own := shownWidth(r, size)
		isSpace := unicode.IsSpace(r)
		if isSpace && beforeSpace {
			own = 0
		}
		at -= size
		width += own
		beforeSpace = isSpace
		if width > columns {
			break
		} else if own > 0 { // A combining mark must not begin the line.
			start, used = at, width
		}
	}
	k.pad(columns - used)
	k.appendFitting(text[start:], used)
}

// appendRight appends as much of text as fits in the given columns, padded on the right, and then two spaces.
func (k *kwic) appendRight(text []byte, columns int) {
	k.pad(k.appendFitting(text, columns) + placeGap)
}

// appendFitting appends as much of text as fits, with control characters escaped and each run of
// white space made one space. It returns the number of columns left over.
func (k *kwic) appendFitting(text []byte, columns int) int {
	for afterSpace := false; len(text) > 0; {
		plain := 0
		for plain+7 <= columns && plain+8 <= len(text) && !afterSpace && arePlain(text[plain:]) {
			plain += 7
		}
		for plain < min(columns, len(text)-1) && !afterSpace && isPlain(text[plain], text[plain+1]) {
			plain++
		}
		k.bytes = append(k.bytes, text[:plain]...)
		text = text[plain:]
		columns -= plain
		r, size := utf8.DecodeRune(text)
		width := shownWidth(r, size)
		isSpace := unicode.IsSpace(r)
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
		text = text[size:]
		columns -= width
		afterSpace = isSpace
	}
	return columns
}

// isPlain reports whether b can be copied unchanged into one column: it is visible ASCII, or it is a
// space and the byte beside it is visible ASCII.
func isPlain(b, beside byte) bool {
	isVisible := func(b byte) uint { return (uint(b-'!') - ('~' - ' ')) >> (bits.UintSize - 1) }
	isSpace := (uint(b^' ') - 1) >> (bits.UintSize - 1) // A branch here would be mispredicted at every word.
	return isVisible(b)|isSpace&isVisible(beside) != 0
}

// arePlain reports whether eight bytes are all printable ASCII, with no two spaces together. If so,
// the first seven and the last seven each satisfy isPlain.
func arePlain(text []byte) bool {
	const ones, highBits = 0x0101010101010101, 0x8080808080808080
	word := binary.LittleEndian.Uint64(text)
	spaces := ^(word + (0x80-'!')*ones) // A high bit marks each byte that is a space or a control character.
	return (word|(word+ones)|^(word+(0x80-' ')*ones)|spaces&(spaces>>8))&highBits == 0
}

// shownWidth returns the columns that a character takes after [Printable] has escaped it.
func shownWidth(r rune, size int) int {
	switch {
	case unicode.IsSpace(r):
		return 1
	case size == 1 && (r == utf8.RuneError || isControl(r)):
		return len(`\xff`)
	case isControl(r):
		return len(`\uffff`)
	}
	return runeWidth(r)
}

func (k *kwic) pad(width int) {
	const spaces = "                                                                        "
	k.bytes = append(k.bytes, spaces[:width]...)
}
