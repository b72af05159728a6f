package extract

import (
	"bytes"
	"hash/maphash"
	"math/bits"
	"slices"
	"unicode"
	"unicode/utf8"
)

// alternatives removes the text that the parts of a multipart/alternative repeat. A paragraph is left out if an
// earlier alternative has the same words in the same order, however they are wrapped, quoted or emphasised. In any
// doubt, and past the limits below, a paragraph is kept.
type alternatives struct {
	current [][]byte // This is the text that the current alternative has kept.
	size    int      // This many bytes of text have been remembered.
	begun   int      // This many alternatives have begun.

	earlier tokenIndex
	links   map[string]bool // These are the links of the earlier alternatives.
}

const (
	mostRemembered   = 2 * sampleSize
	mostAlternatives = 16
	effortPerToken   = 64
)

var tokenSeed = maphash.MakeSeed()

// next begins another alternative.
func (a *alternatives) next() {
	a.begun++
	if a.begun > mostAlternatives {
		return
	}
	tokens := a.earlier.tokens
	for _, text := range a.current {
		more, links := tokenize(text)
		tokens = append(tokens, more...)
		if a.links == nil {
			a.links = map[string]bool{}
		}
		for _, link := range links {
			a.links[link] = true
		}
	}
	a.current = nil
	a.earlier = newTokenIndex(tokens)
}

// withoutShared returns the paragraphs of text that no earlier alternative has. In rendered HTML each line is a paragraph.
func (a *alternatives) withoutShared(text []byte, isHTML bool) []byte {
	if a.links != nil {
		text = a.filter(splitParagraphs(text, isHTML))
	}
	a.size += len(text)
	if a.size <= mostRemembered {
		a.current = append(a.current, text)
	}
	return text
}

func (a *alternatives) filter(paragraphs [][]byte) []byte {
	type candidate struct {
		index  int
		tokens []uint64
	}
	var candidates []candidate
	for i, paragraph := range paragraphs {
		tokens, links := tokenize(paragraph)
		if !slices.ContainsFunc(links, func(link string) bool { return !a.links[link] }) {
			candidates = append(candidates, candidate{i, tokens})
			a.earlier.effort += effortPerToken * len(tokens)
		}
	}
	// Long paragraphs go first, or a heading could take the words that one of them needs.
	slices.SortStableFunc(candidates, func(x, y candidate) int { return len(y.tokens) - len(x.tokens) })
	for _, c := range candidates {
		if len(c.tokens) == 0 || a.earlier.match(c.tokens) {
			paragraphs[c.index] = nil
		}
	}
	return bytes.Join(paragraphs, nil)
}

// A tokenIndex finds runs of tokens. It is a chained hash table of their positions, which count from 1 so that 0 ends a chain.
type tokenIndex struct {
	tokens  []uint64
	matched []bool // A token is matched only once, so that a refrain keeps its count.
	buckets []struct{ first, length int32 }
	chain   []int32 // For each token, this is the position of the next in its bucket.
	effort  int     // This many more tokens may be compared.
}

func newTokenIndex(tokens []uint64) tokenIndex {
	x := tokenIndex{tokens: tokens, matched: make([]bool, len(tokens)), chain: make([]int32, len(tokens))}
	x.buckets = make([]struct{ first, length int32 }, 1<<bits.Len(uint(len(tokens))))
	for i, token := range slices.Backward(tokens) {
		bucket := &x.buckets[x.bucketOf(token)]
		x.chain[i] = bucket.first
		bucket.first = int32(i + 1)
		bucket.length++
	}
	return x
}

func (x *tokenIndex) bucketOf(token uint64) uint64 { return token & uint64(len(x.buckets)-1) }

// match looks for a run that has not been matched yet, by way of its rarest token, and marks it.
func (x *tokenIndex) match(run []uint64) bool {
	rarest := 0
	for i, token := range run {
		if x.buckets[x.bucketOf(token)].length < x.buckets[x.bucketOf(run[rarest])].length {
			rarest = i
		}
	}
	for link := &x.buckets[x.bucketOf(run[rarest])].first; *link != 0 && x.effort > 0; {
		at := int(*link) - 1
		if x.matched[at] {
			*link = x.chain[at]
			continue
		}
		start := at - rarest
		same := 0
		for start >= 0 && same < len(run) && start+same < len(x.tokens) && !x.matched[start+same] && x.tokens[start+same] == run[same] {
			same++
		}
		x.effort -= 1 + same
		if same == len(run) {
			for i := range run {
				x.matched[start+i] = true
			}
			return true
		}
		link = &x.chain[at]
	}
	return false
}

// splitParagraphs cuts text after each line, or else after each blank line.
func splitParagraphs(text []byte, atEachLine bool) (paragraphs [][]byte) {
	start, end := 0, 0
	for line := range bytes.Lines(text) {
		end += len(line)
		if atEachLine || end == len(text) || len(bytes.Trim(line, "> \t\r\n")) == 0 {
			paragraphs = append(paragraphs, text[start:end])
			start = end
		}
	}
	return paragraphs
}

// tokenize hashes the words and signs of text. It returns links separately, since plain text spells out those that
// HTML hides.
func tokenize(text []byte) (tokens []uint64, links []string) {
	tokens = make([]uint64, 0, len(text)/4)
	for len(text) > 0 {
		r, size := utf8.DecodeRune(text)
		switch {
		case r == ' ':
		case r == 'h' && (bytes.HasPrefix(text, []byte("http://")) || bytes.HasPrefix(text, []byte("https://"))),
			r == 'm' && bytes.HasPrefix(text, []byte("mailto:")):
			size = lengthWhile(text, func(r rune) bool { return r > ' ' && r <= '~' && !bytes.ContainsRune([]byte(`<>()[]"`), r) })
			size = len(bytes.TrimRight(text[:size], ".,;!?*"))
			links = append(links, string(text[:size]))
		case isOfSpacedWord(r):
			size = wordLength(text)
			tokens = append(tokens, maphash.Bytes(tokenSeed, text[:size]))
		case !isDecoration(r):
			tokens = append(tokens, uint64(r))
		}
		text = text[size:]
	}
	return tokens, links
}

func lengthWhile(text []byte, holds func(rune) bool) int {
	if end := bytes.IndexFunc(text, func(r rune) bool { return !holds(r) }); end >= 0 {
		return end
	}
	return len(text)
}

func wordLength(text []byte) int {
	for i, b := range text {
		if b >= utf8.RuneSelf {
			return i + lengthWhile(text[i:], isOfSpacedWord)
		} else if !isASCIIAlphanumeric(b) {
			return i
		}
	}
	return len(text)
}

func isASCIIAlphanumeric(b byte) bool { return '0' <= b && b <= '9' || 'a' <= b|0x20 && b|0x20 <= 'z' }

// isOfSpacedWord reports whether r can be part of a word that spaces delimit. It is false for the scripts that wrap at
// any character, so each of their characters is a token.
func isOfSpacedWord(r rune) bool {
	if r < utf8.RuneSelf {
		return isASCIIAlphanumeric(byte(r))
	}
	return unicode.In(r, unicode.L, unicode.M, unicode.N) && !unicode.In(r, unicode.Han, unicode.Hiragana, unicode.Katakana, unicode.Thai)
}

// isDecoration reports whether plain text and HTML may differ in a character and still say the same.
func isDecoration(r rune) bool {
	switch r {
	case ' ', '*', '_', '/', '>', '<', '#', '|', '-', '=', '~', '`', '[', ']', '(', ')', '"', '\'', '•', '·', '‘', '’', '“', '”', '–', '—':
		return true
	}
	return unicode.IsSpace(r) || r >= utf8.RuneSelf && unicode.Is(unicode.Cf, r)
}
