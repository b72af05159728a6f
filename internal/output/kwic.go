package output

import (
	"cmp"
	"io"
	"strconv"
	"unicode/utf8"

	"github.com/concord-search/concord/index"
)

// kwic prints matches as a concordance, and all else as plain does.
type kwic struct {
	plain
	surroundings Surroundings
	match        []byte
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
	// A little text mostly fills the line. It takes more in other scripts, or past much white space.
	var before, after string
	for _, reach := range [...]int{side + 20, 6 * side} {
		left, right, err := k.surroundings.Around(m, int64(reach))
		k.err = cmp.Or(k.err, err)
		if k.err != nil {
			return k.err
		}
		before, after = Printable(string(left)), Printable(string(right))
		if displayWidth(before) > side && displayWidth(after) > side+8 {
			break
		}
	}
	k.match = appendSqueezed(k.match[:0], []byte(m.Text))
	text := Printable(shorten(string(k.match)))
	width := displayWidth(before)
	for width > side || before != "" && startsWithMark(before) {
		r, size := utf8.DecodeRuneInString(before)
		before, width = before[size:], width-runeWidth(r)
	}
	room := side + 8 - displayWidth(text)
	for at, r := range after {
		if runeWidth(r) > max(room, 0) {
			after = after[:at]
			break
		}
		room -= runeWidth(r)
	}
	k.pad(side - width)
	k.bytes = append(k.bytes, before...)
	k.colored(matchColor, text)
	k.bytes = append(k.bytes, after...)
	k.pad(max(room, 0) + 2)
	k.enter(m.Document)
	k.match = strconv.AppendInt(append(append(k.match[:0], k.path...), ':'), m.Line, 10)
	k.match = strconv.AppendInt(append(k.match, ':'), m.Column, 10)
	if place := placeOf(m.Page, m.Section); place != "" {
		k.match = append(append(k.match, ' '), place...)
	}
	k.colored(faintColor, string(k.match))
	return k.endLine()
}

func (k *kwic) pad(width int) {
	const spaces = "                                                                        "
	k.bytes = append(k.bytes, spaces[:width]...)
}
