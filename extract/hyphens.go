package extract

import (
	"strings"
	"unicode"
	"unicode/utf8"
)

// A hyphenJoiner mends words that are hyphenated at the end of a line, or of a page.
type hyphenJoiner struct {
	held string // It holds a hyphen and a line end, until the next character shows what they mean.
	last rune
	word []rune // These are the letters before the hyphen.
	// compounds has the pairs of words that the document joins with a hyphen within a line.
	compounds map[string]bool
}

// writePages writes pages as one text, and rejoins the words that are split across lines.
func writePages(text *prose, pages []string, numbered bool) {
	lines := hyphenJoiner{compounds: map[string]bool{}}
	for _, page := range pages {
		for before, after, ok := strings.Cut(page, "-"); ok; before, after, ok = strings.Cut(after, "-") {
			if second := firstWord(after); second != "" {
				lines.compounds[strings.ToLower(before[len(strings.TrimRightFunc(before, unicode.IsLetter)):]+"-"+second)] = true
			}
		}
	}
	for n, page := range pages {
		if numbered {
			text.mark(n+1, "")
		}
		text.verbatim(lines.join(page + "\n"))
	}
	text.verbatim(lines.held)
}

func firstWord(text string) string {
	return text[:len(text)-len(strings.TrimLeftFunc(text, unicode.IsLetter))]
}

func (h *hyphenJoiner) join(page string) string {
	const pdfiumHyphen, pdfiumHyphenToo = '\x02', '\ufffe' // PDFium puts these where it has joined lines itself.
	const softHyphen = '\u00ad'
	var text strings.Builder
	for at, r := range page {
		isHyphen := r == '-' || r == '\u2010' || r == softHyphen
		switch {
		case r == pdfiumHyphen || r == pdfiumHyphenToo:
			h.held = "-\n"
			continue
		case h.held == "" && isHyphen && unicode.IsLetter(h.last), h.held != "" && (r == '\n' || r == ' '):
			h.held += string(r)
			continue
		case !strings.Contains(h.held, "\n"):
			text.WriteString(h.held)
		case unicode.IsLower(h.last) && !unicode.IsLower(r) || !unicode.IsLetter(r), // "Anglo-Saxon" keeps its hyphen.
			h.compounds[strings.ToLower(string(h.word)+"-"+firstWord(page[at:]))]:
			hyphen, _ := utf8.DecodeRuneInString(h.held)
			text.WriteRune(hyphen)
		}
		if h.held != "" || !unicode.IsLetter(h.last) {
			h.word = h.word[:0]
		}
		h.held = ""
		h.last = r
		h.word = append(h.word, r)
		text.WriteRune(r)
	}
	return text.String()
}
