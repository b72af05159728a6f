package output

import (
	"fmt"
	"io"
	"strconv"
	"strings"

	"github.com/concord-search/concord/index"
)

// These terminal escape sequences (Select Graphic Rendition) give grep's colours.
const (
	matchColor  = "\x1b[1;31m"
	pathColor   = "\x1b[35m"
	numberColor = "\x1b[32m"
	faintColor  = "\x1b[2m"
	noColor     = "\x1b[0m"
)

const ellipsis = "…"

type plain struct {
	buffer
	isBare   bool            // The options add nothing to a match's place and line.
	document *index.Document // The document of the last match.
	path     string          // The path of that document, as it is printed.
	context  contextState
	measured numberedLine // The last line whose start was needed for a column in bytes.
	compared bool
}

// NewPlain returns a Printer that writes lines as grep does.
func NewPlain(out io.Writer, options Options) Printer {
	o := &options
	isBare := !o.Batch && !o.OnlyMatch && !o.Vimgrep && !o.Null && !o.Grouped && !o.Terminal && !o.Color && o.Before == 0 && o.After == 0
	return &plain{buffer: buffer{Options: options, out: out}, isBare: isBare}
}

func (p *plain) text(text string) {
	if p.Terminal || p.Color {
		p.bytes = appendPrintable(p.bytes, text)
	} else {
		p.bytes = append(p.bytes, text...)
	}
}

func (p *plain) colored(color, text string) {
	if p.Color {
		p.bytes = append(p.bytes, color...)
	}
	p.text(text)
	if p.Color {
		p.bytes = append(p.bytes, noColor...)
	}
}

func (p *plain) number(n int64, separator byte) {
	if p.Color {
		p.colored(numberColor, strconv.FormatInt(n, 10))
	} else {
		p.bytes = appendNumber(p.bytes, n)
	}
	p.bytes = append(p.bytes, separator)
}

func hasLineEnd(text string) bool {
	if len(text) <= 16 { // Calls would cost more than this loop.
		for i := range len(text) {
			if text[i] == '\n' || text[i] == '\r' {
				return true
			}
		}
		return false
	}
	return strings.IndexByte(text, '\n') >= 0 || strings.IndexByte(text, '\r') >= 0
}

// oneLine keeps a result that holds line ends to one line.
func oneLine(text string) string {
	if !hasLineEnd(text) {
		return text
	}
	return strings.Join(strings.FieldsFunc(text, func(r rune) bool { return r == '\r' || r == '\n' }), " ")
}

func (p *plain) show(d *index.Document) string {
	path := p.Paths.ShowDocument(d)
	if hasLineEnd(path) && !p.Null {
		return Printable(path)
	}
	return path
}

func (p *plain) label(pattern int) {
	if p.Batch {
		p.text(oneLine(p.Patterns[pattern]))
		p.bytes = append(p.bytes, '\t')
	}
}

// enter makes the document of a match the current one, and reports whether the document has changed.
func (p *plain) enter(d *index.Document) bool {
	isNew := p.document == nil || p.document.Path != d.Path
	if isNew {
		p.path = p.show(d)
	}
	p.document = d
	return isNew
}

// heading prints the line above a document's matches on a terminal. It has the path too, for an editor to open.
func (p *plain) heading(d *index.Document) {
	if d.Title != "" {
		p.colored(pathColor, oneLine(d.Title))
		p.bytes = append(p.bytes, "  "...)
		p.colored(faintColor, p.path)
	} else {
		p.colored(pathColor, p.path)
	}
	p.bytes = append(p.bytes, '\n')
}

// linePrefix starts a line of a match (with ':') or of context (with '-').
func (p *plain) linePrefix(line int64, separator byte) {
	if !p.Grouped {
		p.pathPrefix(p.path, separator)
	}
	if !p.NoLine {
		p.number(line, separator)
	}
}

func (p *plain) pathPrefix(path string, separator byte) {
	if p.Null {
		separator = 0
	}
	if !p.NoPath {
		p.colored(pathColor, path)
		p.bytes = append(p.bytes, separator)
	}
}

// appendBare is a quicker Match for the usual one in a pipe, which needs nothing but its place and its line. It
// reports false if the match is not of that kind.
func (p *plain) appendBare(m *index.Match) bool {
	if !p.isBare || m.Document != p.document || m.CutBefore || m.CutAfter || m.Page > 0 || m.Section != "" || len(m.Text) > shownEnds || hasLineEnd(m.Text) {
		return false
	}
	line := p.bytes
	if !p.NoPath {
		line = append(append(line, p.path...), ':')
	}
	if !p.NoLine {
		line = append(appendNumber(line, m.Line), ':')
	}
	if !p.NoColumn {
		line = append(appendNumber(line, m.Column), ':')
	}
	p.bytes = append(append(append(line, m.Before...), m.Text...), m.After...)
	return true
}

func (p *plain) Match(m *index.Match) error {
	if p.appendBare(m) {
		return p.endLine()
	}
	p.finishContext(m)
	first := p.document == nil
	if p.enter(m.Document) && p.Grouped {
		if !first {
			p.bytes = append(p.bytes, '\n')
		}
		p.heading(m.Document)
	}
	p.beginContext(m)
	if !p.Vimgrep {
		p.label(m.Pattern)
	}
	p.linePrefix(m.Line, ':')
	if !p.NoColumn {
		p.number(p.matchColumn(m), ':')
	}
	if p.OnlyMatch {
		p.colored(matchColor, oneLine(m.Text))
		return p.endLine()
	}
	if place := placeOf(m.Page, m.Section); place != "" {
		p.colored(faintColor, "["+place+"] ")
	}
	if m.CutBefore {
		p.text(ellipsis)
	}
	p.text(m.Before)
	if p.Lines {
		p.text(m.Text)
	} else {
		p.colored(matchColor, shorten(oneLine(m.Text)))
	}
	p.text(m.After)
	if m.CutAfter {
		p.text(ellipsis)
	}
	return p.endLine()
}

// placeOf returns the page or section of a result, if it has one.
func placeOf(page int, section string) string {
	if page > 0 {
		return "page " + strconv.Itoa(page)
	}
	return section
}

// shownEnds is how much is printed of each end of a very long match.
const shownEnds = 400

// shorten leaves out the middle of a very long match.
func shorten(text string) string {
	if len(text) <= 2*shownEnds+len(ellipsis) {
		return text
	}
	return strings.ToValidUTF8(text[:shownEnds], "") + ellipsis + strings.ToValidUTF8(text[len(text)-shownEnds:], "")
}

func (p *plain) Count(c Count) error {
	if c.Document != nil {
		p.label(c.Pattern)
		p.pathPrefix(p.show(c.Document), ':')
	}
	p.bytes = strconv.AppendInt(p.bytes, c.Count, 10)
	if p.Batch && c.Document == nil {
		p.bytes = append(p.bytes, '\t')
		p.text(oneLine(p.Patterns[c.Pattern]))
	}
	return p.endLine()
}

func (p *plain) File(d *index.Document) error {
	p.colored(pathColor, p.show(d))
	if p.Null {
		return p.endWith(0)
	}
	return p.endLine()
}

func (p *plain) Suggestion(pattern int, s index.Suggestion) error {
	p.label(pattern)
	p.text(s.Text)
	p.bytes = strconv.AppendInt(append(p.bytes, '\t'), s.Count, 10)
	return p.endLine()
}

func (p *plain) Word(list index.List, pattern int, w *index.Word) error {
	p.label(pattern)
	p.text(w.Text)
	p.bytes = strconv.AppendInt(append(p.bytes, '\t'), w.Count, 10)
	if list == index.Frequencies {
		p.bytes = strconv.AppendInt(append(p.bytes, '\t'), w.Documents, 10)
	} else {
		p.bytes = fmt.Appendf(p.bytes, "\t%d\t%.2f", w.Total, w.Score)
	}
	return p.endLine()
}

func (p *plain) Step(word string) error {
	p.text(word)
	return p.endLine()
}

func (p *plain) Comparison(c Comparison) error {
	if !p.compared {
		p.bytes = fmt.Appendf(p.bytes, "%-15s %12s %13s %10s\n", "matcher", "count", "time", "speed")
		p.compared = true
	}
	p.bytes = fmt.Appendf(p.bytes, "%-15s %12d %10.3f ms %9.2fx", c.Matcher, c.Count, c.Seconds*1000, c.Speed)
	return p.endLine()
}

func (p *plain) Flush() error {
	p.finishContext(nil)
	return p.buffer.Flush()
}
