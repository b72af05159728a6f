package extract

import (
	"fmt"
	"slices"
	"strings"
)

// losses gathers what the flaws of one document have cost, for its report.
type losses struct {
	named   []string
	unnamed int // A hostile document can have millions of flaws, so only the first few are named.
}

func (l *losses) add(loss string) {
	const mostNamed = 3
	loss = title(loss)
	switch {
	case slices.Contains(l.named, loss):
	case len(l.named) < mostNamed:
		l.named = append(l.named, loss)
	default:
		l.unnamed++
	}
}

// String returns the losses on one line, or "" if there are none.
func (l *losses) String() string {
	line := strings.Join(l.named, "; ")
	if l.unnamed > 0 {
		line += fmt.Sprintf("; and %d more", l.unnamed)
	}
	return line
}

// lose records that a flaw has cost a part of the document, as in "page 3 cannot be read".
// The reader then goes on with the rest.
func (j *job) lose(format string, args ...any) {
	j.losses.add(fmt.Sprintf(format, args...))
	j.result.Loss = j.losses.String()
}
