package output

import (
	"cmp"
	"fmt"
	"io"
	"strings"
	"unicode/utf8"

	"github.com/concord-search/concord/index"
	"github.com/concord-search/concord/internal/charset"
)

// kwic prints matches as a concordance, and all else as plain does.
type kwic struct{ plain }

// NewKWIC returns the Printer of a concordance: every match starts in one column, and
// its place ends the line.
func NewKWIC(out io.Writer, options Options) Printer {
	return &kwic{plain{buffer: buffer{Options: options, out: out}}}
}

// Around returns up to reach bytes either side of a match. It goes on across line
// ends, and makes each run of white space one space.
func Around(m *index.Match, reach int64) (before, after string, err error) {
	left, leftErr := readText(m.Document, m.Start-reach, m.Start)
	right, rightErr := readText(m.Document, m.End, m.End+reach)
	isCut := func(r rune) bool { return r == utf8.RuneError }
	before = strings.TrimPrefix(strings.TrimLeftFunc(string(left), isCut), charset.BOM)
	return squeezeSpace(before), squeezeSpace(strings.TrimRightFunc(string(right), isCut)), cmp.Or(leftErr, rightErr)
}

func squeezeSpace(text string) string {
	squeezed := strings.Join(strings.Fields("."+text+"."), " ")
	return squeezed[1 : len(squeezed)-1]
}

func (k *kwic) Match(m *index.Match) error {
	side := 40
	if k.Width > 0 {
		side = min(max((k.Width-36)/2, 16), 60)
	}
	before, after, err := Around(m, int64(6*side))
	k.err = cmp.Or(k.err, err)
	if k.err != nil {
		return k.err
	}
	before, after = Printable(before), Printable(after)
	text := Printable(shorten(squeezeSpace(m.Text)))
	for room := displayWidth(before); room > side || before != "" && startsWithMark(before); {
		r, size := utf8.DecodeRuneInString(before)
		before, room = before[size:], room-runeWidth(r)
	}
	room := side + 8 - displayWidth(text)
	for at, r := range after {
		if runeWidth(r) > max(room, 0) {
			after = after[:at]
			break
		}
		room -= runeWidth(r)
	}
	k.text(strings.Repeat(" ", side-displayWidth(before)) + before)
	k.colored(matchColor, text)
	k.text(after + strings.Repeat(" ", max(room, 0)+2))
	k.enter(m.Document)
	k.colored(faintColor, strings.TrimSpace(fmt.Sprintf("%s:%d:%d %s", k.path, m.Line, m.Column, placeOf(m.Page, m.Section))))
	return k.endLine()
}
