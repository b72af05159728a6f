package clause

import (
	"bytes"
	"slices"
	"unicode/utf8"

	"github.com/concord-search/concord/internal/text/fold"
	"github.com/concord-search/concord/internal/text/words"
)

// A Phrase is the text of a condition. It matches the same letters and digits in whole words, whatever stands
// between them, except that a number keeps its points and a word its signs. A starred word matches any word that
// starts so.
type Phrase struct {
	// Head is the text that was typed before the first star, or all of it. Every match starts with its letters.
	Head    string
	HasStar bool

	words  []phraseWord
	breaks []int // These are the numbers of the letters and digits that come before each break in a number.
}

// A phraseWord is one token of a phrase.
type phraseWord struct {
	text      []byte
	signs     Signs
	point     byte // This is the point that follows it inside a number, or 0.
	isStarred bool
}

// NewPhrase returns the phrase that was typed as a text.
func NewPhrase(typed string) *Phrase {
	p := &Phrase{Head: typed}
	text := fold.Loose.Append(nil, []byte(typed))
	letters := 0
	for start, end := range words.Tokens(text) {
		w := phraseWord{text[start:end], SignsOf(text, start, end), pointAt(text, end), IsStarred(text, start, end)}
		p.words = append(p.words, w)
		if letters += end - start; isBreak(text, end) {
			p.breaks = append(p.breaks, letters)
		}
		if w.isStarred && !p.HasStar {
			p.HasStar = true
			p.Head = beforeStar(typed, bytes.Count(text[:end], []byte("*")))
		}
	}
	return p
}

// beforeStar returns the start of a text that has so many stars, up to the next star.
func beforeStar(text string, stars int) string {
	for at, r := range text {
		if stars -= bytes.Count(fold.Loose.Append(nil, []byte(string(r))), []byte("*")); stars < 0 {
			return text[:at]
		}
	}
	return text
}

// isBreak reports whether something other than a point parts two digits at text[at], as in 2020-1-12 or 1,000.
func isBreak(text []byte, at int) bool {
	next := nextLetter(text, at)
	return at < next && next < len(text) && isDigit(text[at-1]) && isDigit(text[next]) && pointAt(text, at) == 0
}

// nextLetter returns the offset of the first letter, digit or mark from at on, or the length of the text.
func nextLetter(text []byte, at int) int {
	if n := bytes.IndexFunc(text[at:], fold.IsWordRune); n >= 0 {
		return at + n
	}
	return len(text)
}

// Match reports whether the phrase starts at text[start], and where it ends. The text is loosely folded. Unless the
// phrase has a star, the caller sees to it that the match is whole words.
func (p *Phrase) Match(text []byte, start int) (end int, ok bool) {
	if p.HasStar && !fold.MayStartWord(text, start) || isDecimalPoint(text, start-1) {
		return 0, false
	}
	m := phraseMatch{text: text, at: start}
	for i := range p.words {
		if !m.takeWord(&p.words[i], i == len(p.words)-1) {
			return 0, false
		}
	}
	// A number may be typed or written without its breaks, but not with others.
	hasSameBreaks := len(p.breaks) == 0 || len(m.breaks) == 0 || slices.Equal(p.breaks, m.breaks)
	return m.at, hasSameBreaks && (!p.HasStar || fold.MayEndWord(text, m.at))
}

// isDecimalPoint reports whether a number goes on across text[at]. At the edge of a phrase a comma or a colon is
// as likely to part two numbers.
func isDecimalPoint(text []byte, at int) bool { return pointAt(text, at) == '.' }

// A phraseMatch is how far a phrase has been matched in a text.
type phraseMatch struct {
	text    []byte
	at      int
	letters int // This counts the bytes of the phrase's words that have been matched.
	breaks  []int
}

// takeWord matches the next word of a phrase.
func (m *phraseMatch) takeWord(w *phraseWord, isLast bool) bool {
	start := nextLetter(m.text, m.at)
	for i := 0; i < len(w.text); {
		if i > 0 && (pointAt(m.text, m.at) != 0 || isName(signAfter(m.text[m.at:]))) {
			return false
		} else if m.letters > 0 && isBreak(m.text, m.at) {
			m.breaks = append(m.breaks, m.letters)
		}
		_, size := utf8.DecodeRune(w.text[i:])
		if m.at = nextLetter(m.text, m.at); !bytes.HasPrefix(m.text[m.at:], w.text[i:i+size]) {
			return false
		}
		i += size
		m.at += size
		m.letters += size
	}
	signs := SignsOf(m.text, start, m.at)
	switch {
	case !signs.Has(w.signs):
		return false
	case w.isStarred:
		for !fold.MayEndWord(m.text, m.at) || pointAt(m.text, m.at) != 0 || pointAt(m.text, m.at-1) != 0 {
			_, size := utf8.DecodeRune(m.text[m.at:])
			m.at += size
		}
		return true
	case isName(signs.After) && w.signs.After == "":
		return false
	case isLast:
		return !isDecimalPoint(m.text, m.at)
	}
	return pointAt(m.text, m.at) == w.point
}
