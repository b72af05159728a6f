package output

import (
	"cmp"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/concord-search/concord/index"
)

// Passage prints one line, or on a terminal a heading and a paragraph.
func (p *plain) Passage(pattern int, passage *index.Passage) error {
	if p.Grouped && p.document != nil {
		p.bytes = append(p.bytes, '\n')
	}
	p.enter(passage.Document)
	p.label(pattern)
	p.pathPrefix(p.path, ':')
	p.number(passage.Line, ':')
	p.number(passage.Column, ':')
	if place := placeOf(passage.Page, passage.Section); place != "" {
		p.colored(faintColor, "["+place+"] ")
	}
	const indent, usualWidth, widestReadable = "  ", 80, 100
	width := min(cmp.Or(p.Width, usualWidth), widestReadable)
	column := 0
	for i, w := range splitPassage(passage) {
		size := displayWidth(Printable(w.text()))
		switch {
		case p.Grouped && (i == 0 || column+1+size > width):
			p.bytes = append(p.bytes, "\n"+indent...)
			column = len(indent)
		case w.afterSpace:
			p.bytes = append(p.bytes, ' ')
			column++
		}
		for _, part := range w.parts {
			if part.marked {
				p.colored(matchColor, part.text)
			} else {
				p.text(part.text)
			}
		}
		column += size
	}
	return p.endLine()
}

// An unbroken is a run of text that must stay on one line when a passage is wrapped.
type unbroken struct {
	afterSpace bool
	parts      []markedText
}

type markedText struct {
	text   string
	marked bool
}

func (u unbroken) text() string {
	var text strings.Builder
	for _, part := range u.parts {
		text.WriteString(part.text)
	}
	return text.String()
}

// splitPassage cuts a passage at white space, and before each wide letter, since the scripts that
// have wide letters put no spaces between words.
func splitPassage(p *index.Passage) (all []unbroken) {
	marks := p.Marks
	afterSpace := false
	for at := 0; at < len(p.Text); {
		r, size := utf8.DecodeRuneInString(p.Text[at:])
		for len(marks) > 0 && marks[0][1] <= p.Start+int64(at) {
			marks = marks[1:]
		}
		next := markedText{p.Text[at : at+size], len(marks) > 0 && marks[0][0] <= p.Start+int64(at)}
		at += size
		if unicode.IsSpace(r) {
			afterSpace = true
			continue
		}
		if afterSpace || all == nil || runeWidth(r) == 2 && unicode.IsLetter(r) {
			all = append(all, unbroken{afterSpace: afterSpace})
			afterSpace = false
		}
		u := &all[len(all)-1]
		if last := len(u.parts) - 1; last >= 0 && u.parts[last].marked == next.marked {
			u.parts[last].text += next.text
		} else {
			u.parts = append(u.parts, next)
		}
	}
	return all
}
