package output

import (
	"bytes"
	"cmp"
	"iter"
	"math"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/concord-search/concord/index"
	"github.com/concord-search/concord/internal/source/charset"
	"github.com/concord-search/concord/internal/text/position"
)

// Passage prints one line, or on a terminal a heading and a paragraph. Lines of context stand around that.
func (p *plain) Passage(pattern int, passage *index.Passage) error {
	if p.Grouped && p.document != nil {
		p.bytes = append(p.bytes, '\n')
	} else if p.document != nil && (p.Before > 0 || p.After > 0) {
		p.bytes = append(p.bytes, "--\n"...)
	}
	p.enter(passage.Document)
	p.context.horizon = math.MaxInt64
	if p.Grouped {
		p.passagePlace(pattern, passage)
		p.bytes = append(p.bytes, '\n')
	}
	if p.Before > 0 {
		p.linesBefore(passage)
	}
	if !p.Grouped {
		p.passagePlace(pattern, passage)
	}
	p.passageText(passage)
	if err := p.endLine(); err != nil || p.After == 0 {
		return err
	}
	p.linesAfter(passage)
	return p.err
}

func (p *plain) passagePlace(pattern int, passage *index.Passage) {
	if !p.Vimgrep {
		p.label(pattern)
	}
	if p.Grouped && passage.Document.Title != "" {
		p.colored(pathColor, oneLine(passage.Document.Title))
		p.bytes = append(p.bytes, "  "...)
	}
	p.pathPrefix(p.path, ':')
	if !p.NoLine {
		p.number(passage.Line, ':')
		p.number(p.column(passage.Line, passage.Column, passage.Start), ':')
	}
	if place := placeOf(passage.Page, passage.Section); place != "" {
		p.colored(faintColor, "["+place+"] ")
	}
}

// linesBefore prints the lines before a passage, and then what the passage leaves out of its first line.
func (p *plain) linesBefore(passage *index.Passage) {
	own := p.lineStart(passage.Start)
	line, start := passage.Line, own
	for ; passage.Line-line < int64(p.Before) && start > 0 && p.err == nil; line-- {
		start = p.lineStart(start - 1)
	}
	for ; line < passage.Line; line, start = line+1, p.nextLine(start) {
		p.contextLine(line, start)
	}
	from := max(own, passage.Start-longestContextLine)
	lead := strings.TrimPrefix(string(p.read(from, passage.Start)), charset.BOM)
	if from > own {
		lead = ellipsis + strings.ToValidUTF8(lead, "")
	}
	if strings.ContainsFunc(lead, isVisible) {
		p.linePrefix(line, '-')
		p.text(lead)
		_ = p.endLine() // Any error is kept in p.err.
	}
}

// linesAfter prints what a passage leaves out of its last line, and then the lines after it.
func (p *plain) linesAfter(passage *index.Passage) {
	last := position.Place{Line: passage.Line}
	last.Advance([]byte(passage.Text))
	rest := p.read(passage.End, passage.End+longestContextLine)
	if at := bytes.IndexFunc(rest[:position.LineEnd(rest, 0)], isVisible); at >= 0 {
		p.contextLine(last.Line, passage.End+int64(at))
	}
	start := p.nextLine(passage.End)
	for n := 0; n < p.After && start < passage.Document.Size && p.err == nil; n++ {
		p.contextLine(last.Line+1+int64(n), start)
		start = p.nextLine(start)
	}
}

func isVisible(r rune) bool { return !unicode.IsSpace(r) }

// passageText prints the text of a passage on one line, or on a terminal as a paragraph.
func (p *plain) passageText(passage *index.Passage) {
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
		case p.Grouped && column == 0:
			p.bytes = append(p.bytes, indent...)
			column = len(indent)
		case p.Grouped && column+1+size > width:
			p.bytes = append(p.bytes, "\n"+indent...)
			column = len(indent)
		case w.afterSpace:
			p.bytes = append(p.bytes, ' ')
			column++
		}
		marks = p.markedText(passage.Text[w.from:w.to], passage.Start+int64(w.from), marks)
		column += size
	}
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
