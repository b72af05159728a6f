package output

import (
	"github.com/concord-search/concord/index"
	"github.com/concord-search/concord/internal/source/charset"
)

// A numberedLine says where one line of a document starts.
type numberedLine struct {
	path          string
	number, start int64
}

// matchColumn returns the column to print for a match in the current document.
func (p *plain) matchColumn(m *index.Match) int64 {
	if p.Vimgrep && !m.CutBefore {
		return int64(len(m.Before)) + 1
	}
	return p.column(m.Line, m.Column, m.Start)
}

// column returns the column to print for an offset in the current document, given its line and its column in
// characters. Vim counts bytes, in a buffer that has no byte order mark. In a pipe the start of a long line may
// be gone, and Vim cannot open a pipe anyway, so there the column stays as it is.
func (p *plain) column(line, column, offset int64) int64 {
	if !p.Vimgrep || p.document.Path == index.StdinPath {
		return column
	}
	if p.measured.path != p.document.Path || p.measured.number != line { // A long line is measured once for all its matches.
		p.context.horizon = max(p.context.horizon, offset)
		p.measured = numberedLine{p.document.Path, line, p.lineStart(offset)}
		if line == 1 && string(p.read(0, int64(len(charset.BOM)))) == charset.BOM {
			p.measured.start = int64(len(charset.BOM))
		}
	}
	return max(offset-p.measured.start, 0) + 1
}
