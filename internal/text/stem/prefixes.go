package stem

import (
	"bytes"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/concord-search/concord/internal/text/fold"
)

// Stemming a whole dictionary for each query would take seconds. So only the words that start like the stem are
// stemmed, and this file says what "like" means in each language. All its texts are loosely folded.

// plainPrefixes returns the prefixes under which most of the words that have a stem are found. A stemmer mostly cuts
// a word short, but may also change the last letter that it leaves.
func (l *language) plainPrefixes(stem string) []string {
	const shortestRoot = 3 // A shorter prefix would mean stemming much of the dictionary.
	last, size := utf8.DecodeLastRuneInString(stem)
	root := stem[:len(stem)-size]
	switch length := utf8.RuneCountInString(stem); {
	case length < 2:
		return nil
	case l.code == "en":
		return append(withEach(root, englishRespellings(last), ""), stem)
	case length <= shortestRoot || l.code == "ru" || l.code == "ga":
		return []string{stem}
	}
	return []string{root}
}

// prefixes returns the plain prefixes, and those of the words that the stemmer changes further.
func (l *language) prefixes(stem string) []string {
	plain := l.plainPrefixes(stem)
	if plain == nil {
		return nil
	}
	var more []string
	switch l.code {
	case "ar":
		return arabicPrefixes(stem)
	case "ta":
		return tamilPrefixes(stem, plain[0])
	case "ga":
		return irishMutations(stem)
	case "en":
		more = respellEnd(stem, "ie", "ying")
	case "nl":
		more = dutchRespellings(stem)
	case "fr":
		more = respellEnd(stem, "i", "y", "iqu", "ic", "ent", "emment", "ant", "amment", "al", "aux")
	case "tr": // The last consonant of a stem is voiced before a vowel.
		more = respellEnd(stem, "p", "b", "t", "d", "k", "g")
	case "fi", "hu":
		more = withLastConsonantDoubled(stem)
	}
	return append(plain, slices.DeleteFunc(more, func(text string) bool { return strings.HasPrefix(text, plain[0]) })...)
}

// mayHaveStem rules out, more quickly than the stemmer can, some of the words that start like a stem.
func (l *language) mayHaveStem(word []byte, stem string) bool {
	if bytes.IndexByte(word, '\'') >= 0 {
		return false
	} else if l.code != "en" || len(word) <= len(stem)+1 {
		return true
	}
	ending := word[len(stem):]
	if ending[0] == word[len(stem)-1] && isEnglishEnding(ending[1:]) { // The consonant is doubled, as in hopping.
		return true
	}
	return word[len(stem)-1] != stem[len(stem)-1] || isEnglishEnding(ending)
}

// isEnglishEnding reports whether a text starts like something that the English stemmer takes off a word.
func isEnglishEnding(text []byte) bool {
	return slices.ContainsFunc(englishEndings, func(start string) bool { return len(text) >= len(start) && string(text[:len(start)]) == start })
}

var englishEndings = []string{
	"ed", "ee", "ef", "el", "em", "en", "er", "es", "ea", "ei", "eo", "ib", "ic", "ie", "if", "il", "in", "io", "is", "it", "iv", "iz",
	"ab", "al", "an", "at", "dly", "ful", "li", "ls", "ly", "ment", "ness", "or", "ous", "y",
}

// withEach returns a text for each of some parts, which have spaces between them, with that part in the middle.
func withEach(before, parts, after string) (texts []string) {
	for part := range strings.FieldsSeq(parts) {
		texts = append(texts, before+part+after)
	}
	return texts
}

// respellEnd takes pairs of endings. For each first ending that the stem has, it returns the stem with the second.
func respellEnd(stem string, pairs ...string) (texts []string) {
	for pair := range slices.Chunk(pairs, 2) {
		if root, ok := strings.CutSuffix(stem, pair[0]); ok {
			texts = append(texts, root+pair[1])
		}
	}
	return texts
}

// englishRespellings returns the letters that a word may have where its stem ends in last, as in
// happy, hoping, realization and ability.
func englishRespellings(last rune) string {
	switch last {
	case 'i':
		return "y"
	case 'e':
		return "i a"
	case 'l':
		return "i"
	}
	return ""
}

const vowels = "aeiouy"

// dutchRespellings undoes the stemmer's shortening of a long vowel, as in haal and hal, and its heid for heden.
func dutchRespellings(stem string) []string {
	texts := respellEnd(stem, "heid", "heden")
	if at := len(stem) - 2; strings.ContainsAny(stem[at:at+1], "aeou") {
		texts = append(texts, stem[:at+1]+stem[at:])
	}
	return texts
}

// withLastConsonantDoubled undoes the stemmer's shortening of a long consonant, as in Finnish illoin and ilo.
func withLastConsonantDoubled(stem string) []string {
	end := len(strings.TrimRight(stem, vowels))
	if end == 0 || stem[end-1] >= utf8.RuneSelf {
		return nil
	}
	return []string{stem[:end] + stem[end-1:]}
}

// irishMutations returns a stem with each of the changes that grammar makes to the start of an Irish word.
func irishMutations(stem string) []string {
	const pairs = "b:bh b:mb c:ch c:gc d:dh d:nd f:fh f:bhf g:gh g:ng m:mh p:ph p:bp s:sh s:ts t:th t:dt"
	texts := []string{stem}
	for pair := range strings.FieldsSeq(pairs) {
		if pair[0] == stem[0] {
			texts = append(texts, pair[2:]+stem[1:])
		}
	}
	if strings.ContainsAny(stem[:1], vowels) {
		texts = append(texts, withEach("", "h n t", stem)...)
	}
	return texts
}

// arabicPrefixes returns a stem with each of the conjunctions, prepositions, articles and marks of the future that
// the stemmer takes off the front of a word.
func arabicPrefixes(stem string) (texts []string) {
	if root, ok := strings.CutSuffix(stem, "ء"); ok && utf8.RuneCountInString(root) > 1 { // A last hamza may sit on any letter.
		stem = root
	}
	stems := []string{stem}
	if rest, ok := strings.CutPrefix(stem, "است"); ok { // The stemmer gives this start to every person of such a verb.
		stems = append(stems, withEach("", "يست تست نست", rest)...)
	}
	for _, s := range stems {
		for _, bare := range append(withEach("", "ال ب ك ل لل بال كال س", s), s) {
			texts = append(append(texts, bare), withEach("", "و ف ا", bare)...)
		}
	}
	return texts
}

// tamilPrefixes returns the start of a stem, alone and after each prefix that points or asks, as in அக்காரணி. The
// stemmer may respell the whole of the last syllable.
func tamilPrefixes(stem, start string) []string {
	const shortestStart = 3
	if letters := []rune(stem); len(letters) > shortestStart {
		start = string(letters[:max(len(letters)-2, shortestStart)])
	}
	texts := []string{start}
	for _, consonant := range "கசதபவநமயஙஞ" {
		texts = append(texts, withEach("", "அ இ உ எ", fold.Loose.String(string(consonant)+"்")+start)...)
	}
	return texts
}
