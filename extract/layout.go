package extract

import "bytes"

// longestAside is the most bytes of notes that wait for the end of their paragraph.
const longestAside = 1 << 20

// A layout puts an aside, which is a note or a text box, after the paragraph that it stands in, so that it does not
// cut a sentence in two.
type layout struct {
	body   *prose
	aside  prose
	held   bytes.Buffer
	asides int // This many asides are open.

	embedded []func(*prose) error // These read the charts and documents that wait as asides do.
	err      error                // It is a fatal error of one of them.
}

func newLayout(body *prose) *layout {
	l := &layout{body: body}
	l.aside.out = &l.held
	return l
}

func (l *layout) current() *prose {
	if l.asides > 0 && l.held.Len() < longestAside {
		return &l.aside
	}
	return l.body
}

func (l *layout) beginAside() {
	l.asides++
	l.aside.endLine()
}

func (l *layout) endAside() {
	l.aside.endLine()
	l.asides--
}

// endParagraph ends a line. Outside an aside, it then writes the asides that have waited.
func (l *layout) endParagraph() {
	l.current().endLine()
	if l.asides == 0 && l.aside.hasText {
		_ = l.aside.close() // It writes to memory, so it cannot fail.
		l.body.verbatim(l.held.String())
		l.held.Reset()
		l.aside.hasText = false
	}
	if l.asides == 0 {
		for _, read := range l.embedded {
			if l.err == nil {
				l.err = read(l.body)
			}
		}
		l.embedded = nil
	}
}

// afterParagraph has something that is embedded in the current paragraph read when that ends.
func (l *layout) afterParagraph(read func(*prose) error) {
	const mostWaiting = 1000
	if len(l.embedded) < mostWaiting {
		l.embedded = append(l.embedded, read)
	} else if l.err == nil {
		l.err = read(l.body)
	}
}

// finish adds the asides that still wait, even those that a flawed document has left open.
func (l *layout) finish() {
	l.asides = 0
	l.endParagraph()
}
