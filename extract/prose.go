package extract

import (
	"io"
	"slices"
	"strings"

	"github.com/concord-search/concord/index"
)

// prose writes marked-up text as lines: one for each paragraph, heading or table cell.
type prose struct {
	out     io.Writer
	buffer  []byte
	written int64
	err     error

	inLine  bool // The current line has text.
	spaced  bool // A space must come before any more text.
	marks   []index.Mark
	hasText bool
}

// flow adds text in which any run of white space stands for one space.
func (p *prose) flow(text []byte) {
	for _, b := range text {
		switch b {
		case ' ', '\t', '\n', '\r', '\f':
			p.spaced = p.inLine
		default:
			if p.spaced {
				p.buffer = append(p.buffer, ' ')
				p.spaced = false
			}
			p.buffer = append(p.buffer, b)
			p.inLine = true
			p.hasText = true
		}
	}
	p.spill()
}

// verbatim adds text as it is.
func (p *prose) verbatim(text string) {
	if text == "" {
		return
	}
	if p.spaced {
		p.buffer = append(p.buffer, ' ')
		p.spaced = false
	}
	p.buffer = append(p.buffer, text...)
	p.inLine = text[len(text)-1] != '\n'
	p.hasText = p.hasText || strings.TrimSpace(text) != ""
	p.spill()
}

// Write adds text as it is.
func (p *prose) Write(text []byte) (int, error) {
	p.verbatim(string(text))
	return len(text), p.err
}

// cell adds a cell of a sheet to the current line, which is its row. An empty cell is left out.
func (p *prose) cell(text string) {
	if text != "" && p.inLine {
		p.spaced = false
		p.buffer = append(p.buffer, '\t')
	}
	p.verbatim(text)
}

// endLine ends the current line, if it has begun.
func (p *prose) endLine() {
	p.spaced = false
	if p.inLine {
		p.buffer = append(p.buffer, '\n')
		p.inLine = false
	}
}

func (p *prose) offset() int64 { return p.written + int64(len(p.buffer)) }

// mark records the page and the section of the text that follows.
func (p *prose) mark(page int, section string) {
	p.marks = append(p.marks, index.Mark{Offset: p.offset(), Page: page, Section: section})
}

// beginSection marks the start of a section. It replaces a section that has had no text.
func (p *prose) beginSection(name string) {
	last := len(p.marks) - 1
	switch {
	case last >= 0 && p.marks[last].Offset == p.offset():
		p.marks[last].Section = name
	case last < 0 || p.marks[last].Section != name:
		p.mark(0, name)
	}
}

// renameSection gives the current section a name that has come to light since it began.
func (p *prose) renameSection(name string) { p.marks[len(p.marks)-1].Section = name }

func (p *prose) spill() {
	if len(p.buffer) >= 32<<10 {
		p.write()
	}
}

func (p *prose) write() {
	if p.err == nil {
		_, p.err = p.out.Write(p.buffer)
	}
	p.written = p.offset()
	p.buffer = p.buffer[:0]
}

func (p *prose) close() error {
	p.endLine()
	p.write()
	return p.err
}

// isBlank reports whether some texts have only white space.
func isBlank(texts ...string) bool {
	return !slices.ContainsFunc(texts, func(text string) bool { return strings.TrimSpace(text) != "" })
}
