package output

import (
	"cmp"
	"iter"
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
	if p.Grouped && passage.Document.Title != "" {
		p.colored(pathColor, oneLine(passage.Document.Title))
		p.bytes = append(p.bytes, "  "...)
	}
	p.pathPrefix(p.path, ':')
	p.number(passage.Line, ':')
	p.number(passage.Column, ':')
	if place := placeOf(passage.Page, passage.Section); place != "" {
		p.colored(faintColor, "["+place+"] ")
	}
	const indent, usualWidth, widestReadable = "  ", 80, 100
	width := min(cmp.Or(p.Width, usualWidth), widestReadable)
	column := 0
	marks := passage.Marks
	for w := range unbrokenRuns(passage.Text) {
		var size int
		if p.Grouped {
			size = displayWidth(Printable(passage.Text[w.from:w.to]))
		}
		switch {
		case p.Grouped && (column == 0 || column+1+size > width):
			p.bytes = append(p.bytes, "\n"+indent...)
			column = len(indent)
		case w.afterSpace:
			p.bytes = append(p.bytes, ' ')
			column++
		}
		marks = p.markedText(passage.Text[w.from:w.to], passage.Start+int64(w.from), marks)
		column += size
	}
	return p.endLine()
}

// markedText prints some text that starts at an offset, with its marks in colour. It returns the marks that are left.
func (p *plain) markedText(text string, start int64, marks [][2]int64) [][2]int64 {
	for len(marks) > 0 && marks[0][0] < start+int64(len(text)) {
		from, to := max(marks[0][0]-start, 0), min(marks[0][1]-start, int64(len(text)))
		if from < to {
			p.text(text[:from])
			p.colored(matchColor, text[from:to])
			text, start = text[to:], start+to
		}
		if marks[0][1] > start {
			break
		}
		marks = marks[1:]
	}
	p.text(text)
	return marks
}

// An unbroken is a run of text that must stay on one line when a passage is wrapped.
type unbroken struct {
	from, to   int
	afterSpace bool
}

// unbrokenRuns cuts a text at white space, and before each wide letter, since the scripts that
// have wide letters put no spaces between words.
func unbrokenRuns(text string) iter.Seq[unbroken] {
	return func(yield func(unbroken) bool) {
		var run unbroken
		for at := 0; at < len(text); {
			r, size := utf8.DecodeRuneInString(text[at:])
			isSpace := unicode.IsSpace(r)
			if run.from < at && (isSpace || r >= utf8.RuneSelf && runeWidth(r) == 2 && unicode.IsLetter(r)) {
				run.to = at
				if !yield(run) {
					return
				}
				run = unbroken{from: at}
			}
			if at += size; isSpace {
				run = unbroken{from: at, afterSpace: true}
			}
		}
		if run.to = len(text); run.from < run.to {
			yield(run)
		}
	}
}
