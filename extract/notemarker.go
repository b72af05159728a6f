package extract

import (
	"bytes"
	"path"
	"strings"
	"unicode"
	"unicode/utf8"
)

// markerSigns is the evidence that some elements hold the marker of a footnote.
type markerSigns struct {
	isLink     bool // An element links to a place in the same book.
	leavesPage bool // An element links to another file of the same book, if only to its start.
	isRaised   bool
	isNamed    bool // An element's role, type or class says that it refers to a note.
}

// linkSigns returns the signs of a link, given its target and the attributes that say what it is.
func linkSigns(target string, labels ...string) markerSigns {
	label := strings.ToLower(strings.Join(labels, " "))
	return markerSigns{
		leavesPage: strings.Contains(path.Ext(target), "htm") && !strings.Contains(target, "://"),
		isLink:     strings.Contains(target, "#") && !strings.Contains(target, "://"),
		isNamed:    strings.Contains(label, "note") || strings.Contains(label, "fnanchor") || strings.Contains(label, "fnref") || strings.Contains(label, "backlink"),
	}
}

// A markerFilter passes text on without the markers of footnotes, so that "mill¹ stood" reads "mill stood". It holds
// back the text of each link and superscript until the element ends. Only text that looks like a marker is ever
// dropped, so a link made of words stays, and so does the 2 of m², which is not a link.
type markerFilter struct {
	emit func(text []byte)

	depth int // It is the depth of the outermost element whose text is held, or 0.
	signs markerSigns
	held  []byte

	tail     []byte // These are the last few bytes that were passed on in this line.
	mustPart bool   // A marker has just ended, so a word that follows must not join the one before.
}

// enter notes that an element has started. The depth counts the open elements, including that one.
func (f *markerFilter) enter(depth int, signs markerSigns) {
	if signs == (markerSigns{}) {
		return
	} else if f.depth == 0 {
		f.depth = depth
	}
	f.signs.isLink = f.signs.isLink || signs.isLink
	f.signs.leavesPage = f.signs.leavesPage || signs.leavesPage
	f.signs.isRaised = f.signs.isRaised || signs.isRaised
	f.signs.isNamed = f.signs.isNamed || signs.isNamed
}

// leave notes that elements have ended, and that depth of them are still open.
func (f *markerFilter) leave(depth int) {
	if depth >= f.depth {
		return
	}
	marker := string(bytes.TrimSpace(f.held))
	// A note often starts with its own number, as a link back, with no space after it.
	isLabel := len(f.tail) == 0 && f.signs.isLink && isNumeral(marker)
	isDropped := f.isMarker(marker)
	if isDropped && len(marker) < len(f.held) {
		f.held = append(f.held[:0], ' ')
	} else if isDropped {
		f.held = f.held[:0]
	}
	f.release()
	f.mustPart = f.mustPart || isDropped || isLabel
}

func (f *markerFilter) isMarker(text string) bool {
	if !f.signs.isLink && !f.signs.isNamed && (!f.signs.leavesPage || !f.signs.isRaised) {
		return false
	}
	const brackets = "[]()（）〔〕【】{}"
	labels := strings.FieldsFunc(text, func(r rune) bool { return unicode.IsSpace(r) || strings.ContainsRune(brackets+",;.-–", r) })
	isSure := f.signs.isNamed || f.signs.isRaised
	isBracketed := strings.HasPrefix(text, "[") && strings.HasSuffix(text, "]")
	for _, label := range labels {
		if !isNumeral(label) && (!isSure && !isBracketed || !isLetterLabel(label)) {
			return false
		}
	}
	return len(labels) > 0 && (isSure || isBracketed || f.followsWord())
}

// isNumeral reports whether a label is a short number, or made of the signs that stand for one.
func isNumeral(label string) bool {
	const longest = 4
	return label != "" && utf8.RuneCountInString(label) <= longest &&
		strings.TrimFunc(label, func(r rune) bool {
			return unicode.IsNumber(r) || strings.ContainsRune("*∗†‡§¶‖↩↑^\ufe0e", r)
		}) == ""
}

// isLetterLabel reports whether a label is like "a", "iv", "n2" or the "note" of "note 3".
func isLetterLabel(label string) bool {
	letters := strings.ToLower(strings.TrimFunc(label, unicode.IsNumber))
	return utf8.RuneCountInString(letters) == 1 || strings.Trim(letters, "ivx") == "" || letters == "note" || letters == "fn"
}

// followsWord reports whether the held text touches a word, or the punctuation after one. A reference
// such as "p.12" or "§3" does not.
func (f *markerFilter) followsWord() bool {
	const longestAbbreviation = 3
	const wordJoiners = "\u2060\ufeff" // They keep a marker on the line of its word.
	word := bytes.TrimRight(f.tail, `,.;:!?"'”’»)`+wordJoiners)
	letters := utf8.RuneCount(word[len(bytes.TrimRightFunc(word, unicode.IsLetter)):])
	first, _ := utf8.DecodeRune(f.held)
	return !unicode.IsSpace(first) && letters > 0 && (letters > longestAbbreviation || !bytes.HasSuffix(f.tail, []byte(".")))
}

func (f *markerFilter) text(text []byte) {
	const longestMarker = 48
	const longestIndented = 512 // Markup that is indented puts much white space around a marker.
	if f.depth > 0 && len(f.held)+len(text) <= longestIndented && len(bytes.TrimSpace(f.held))+len(bytes.TrimSpace(text)) <= longestMarker {
		f.held = append(f.held, text...)
		return
	}
	f.release()
	f.pass(text)
}

// endLine passes on what is held, since no marker spans two lines.
func (f *markerFilter) endLine() {
	f.release()
	f.tail = f.tail[:0]
}

func (f *markerFilter) release() {
	f.pass(f.held)
	f.held = f.held[:0]
	f.depth, f.signs = 0, markerSigns{}
}

func (f *markerFilter) pass(text []byte) {
	if len(text) == 0 {
		return
	}
	if f.mustPart {
		last, _ := utf8.DecodeLastRune(f.tail)
		if first, _ := utf8.DecodeRune(text); isInSpacedWord(last) && isInSpacedWord(first) {
			f.emit([]byte(" "))
		}
		f.mustPart = false
	}
	f.emit(text)
	const tailSize = 16
	if len(f.tail) > 0 || len(bytes.TrimSpace(text)) > 0 {
		f.tail = append(f.tail, text[max(len(text)-tailSize, 0):]...)
		f.tail = append(f.tail[:0], f.tail[max(len(f.tail)-tailSize, 0):]...)
	}
}

func isInSpacedWord(r rune) bool {
	return (unicode.IsLetter(r) || unicode.IsDigit(r)) && !unicode.In(r, unicode.Han, unicode.Hiragana, unicode.Katakana, unicode.Hangul, unicode.Thai)
}
