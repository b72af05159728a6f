//go:build linux

package main

// This file makes the mistakes that the section "corrections" asks Concord to mend.

import (
	"math/rand/v2"
	"slices"
	"strings"
	"unicode"

	"github.com/concord-search/concord/internal/text/fold"
)

// A trial is what was typed, and the words that were meant.
type trial struct{ typed, meant string }

// A typist draws words and phrases from a text, and mistypes them. Each method that makes a trial returns the zero
// trial if what it drew is of no use.
type typist struct {
	rng      *rand.Rand
	fields   []string            // These are the pieces of the text between spaces, in lower case.
	places   map[string][]int    // These say where a field stands.
	mistakes map[string][]string // These are the real misspellings of a word.
	misspelt []string            // These words are in the text, and have misspellings.
}

// homophones are pairs of words that people take for each other.
const homophones = `their/there your/you to/too then/than form/from were/wear hear/here knew/new no/know right/write
	whole/hole see/sea would/wood peace/piece lose/loose quite/quiet passed/past weak/week threw/through made/maid
	sun/son meet/meat hour/our one/won course/coarse plain/plane rain/reign wait/weight dear/deer`

func newTypist(seed uint64, text string, misspellings []trial) *typist {
	t := &typist{rng: rand.New(rand.NewPCG(seed, 0)), places: map[string][]int{}, mistakes: map[string][]string{}}
	t.fields = strings.Fields(strings.ToLower(text))
	for i, field := range t.fields {
		t.places[field] = append(t.places[field], i)
	}
	for _, m := range misspellings {
		if t.mistakes[m.meant] == nil && t.places[m.meant] != nil {
			t.misspelt = append(t.misspelt, m.meant)
		}
		t.mistakes[m.meant] = append(t.mistakes[m.meant], m.typed)
	}
	return t
}

func oneOf[T any](rng *rand.Rand, items []T) T { return items[rng.IntN(len(items))] }

// wordsOf returns the words of a text, folded, with one space between them.
func wordsOf(text string) string {
	return strings.Join(strings.FieldsFunc(fold.Loose.String(text), func(r rune) bool { return !fold.IsWordRune(r) }), " ")
}

func isLetters(text string) bool {
	return !strings.ContainsFunc(text, func(r rune) bool { return !unicode.IsLetter(r) && r != ' ' })
}

// phraseWith draws three to six words around one, and types another in its place. The text has punctuation between
// them or not, as asked, and none is typed.
func (t *typist) phraseWith(word, typed string, isPunctuated bool) trial {
	if t.places[word] == nil {
		return trial{}
	}
	size := 3 + t.rng.IntN(4)
	place := t.rng.IntN(size)
	start := oneOf(t.rng, t.places[word]) - place
	if start < 0 || start+size > len(t.fields) {
		return trial{}
	}
	phrase := strings.TrimRight(strings.Join(t.fields[start:start+size], " "), ",;:.!?")
	words := strings.Fields(wordsOf(phrase))
	if isLetters(phrase) == isPunctuated || len(words) != size || words[place] != word {
		return trial{}
	}
	meant := strings.Join(words, " ")
	words[place] = typed
	return trial{strings.Join(words, " "), meant}
}

func (t *typist) misspelling() (word, typed string) {
	word = oneOf(t.rng, t.misspelt)
	return word, oneOf(t.rng, t.mistakes[word])
}

func (t *typist) rightPhrase() trial {
	word, _ := t.misspelling()
	return t.phraseWith(word, word, false)
}

func (t *typist) misspeltPhrase() trial {
	word, typed := t.misspelling()
	return t.phraseWith(word, typed, false)
}

func (t *typist) unpunctuatedPhrase() trial {
	word, typed := t.misspelling()
	return t.phraseWith(word, typed, true)
}

func (t *typist) realWord() trial {
	pair := strings.Split(oneOf(t.rng, strings.Fields(homophones)), "/")
	meant := t.rng.IntN(2)
	return t.phraseWith(pair[meant], pair[1-meant], false)
}

// wrongSpace drops a space of a phrase, or puts one inside a word.
func (t *typist) wrongSpace() trial {
	meant := t.rightPhrase().meant
	if meant == "" {
		return trial{}
	}
	words := strings.Fields(meant)
	i := t.rng.IntN(len(words) - 1)
	if letters := []rune(words[i]); t.rng.IntN(2) == 0 && len(letters) > 1 {
		cut := 1 + t.rng.IntN(len(letters)-1)
		words[i] = string(letters[:cut]) + " " + string(letters[cut:])
	} else {
		words = slices.Replace(words, i, i+2, words[i]+words[i+1])
	}
	return trial{strings.Join(words, " "), meant}
}

// keywords puts a misspelling among three long words that stand within 25 of its word.
func (t *typist) keywords() trial {
	const reach, leastLength = 25, 5
	word, typed := t.misspelling()
	at := oneOf(t.rng, t.places[word])
	near := t.fields[max(at-reach, 0):min(at+reach, len(t.fields))]
	words := []string{word}
	for _, i := range t.rng.Perm(len(near)) {
		if len(words) < 4 && len(near[i]) >= leastLength && isLetters(near[i]) && !slices.Contains(words, near[i]) {
			words = append(words, near[i])
		}
	}
	if len(words) < 4 {
		return trial{}
	}
	place := t.rng.IntN(len(words))
	words[0], words[place] = words[place], words[0]
	meant := strings.Join(words, " ")
	words[place] = typed
	return trial{strings.Join(words, " "), meant}
}

// mistypedPrefix types the first seven letters of a long word's misspelling, if its mistake is within six.
func (t *typist) mistypedPrefix() trial {
	word, typed := t.misspelling()
	if len(word) < 9 || len(typed) < 8 || strings.HasPrefix(word, typed[:6]) {
		return trial{}
	}
	return trial{typed[:7], word}
}

// phraseStart types two words, and three letters of a long third.
func (t *typist) phraseStart() trial {
	at := t.rng.IntN(len(t.fields) - 2)
	phrase, last := strings.Join(t.fields[at:at+3], " "), []rune(t.fields[at+2])
	if !isLetters(phrase) || len(last) < 6 {
		return trial{}
	}
	return trial{strings.TrimSuffix(phrase, string(last[3:])), phrase}
}

// russian returns a maker of trials that type a Russian word of five letters or more with other keys or letters.
func (t *typist) russian(spellings string) func() trial {
	spelling := strings.Split(spellings, " ")
	return func() trial {
		word := oneOf(t.rng, t.fields)
		var typed strings.Builder
		for _, r := range word {
			if r < 'а' || r > 'я' {
				return trial{}
			}
			typed.WriteString(spelling[r-'а'])
		}
		if len([]rune(word)) < 5 {
			return trial{}
		}
		return trial{typed.String(), word}
	}
}

// These give what is typed for each letter from а to я. The soft sign has no Latin letter in a passport.
const (
	onUSKeys    = "f , d u l t ; p b q r k v y j g h c n e a [ w x i o ] s m ' . z"
	inPassport  = "a b v g d e zh z i i k l m n o p r s t u f kh ts ch sh shch ie y  e iu ia"
	inChatStyle = "a b v g d e j z i y k l m n o p r s t u f h c 4 w sch ' i ' e ju ya"
)

// trials returns some different trials of one kind.
func trials(draw func() trial, count int) (all []trial) {
	isTyped := map[string]bool{"": true}
	for tries := 0; len(all) < count && tries < 200*count; tries++ {
		if next := draw(); !isTyped[next.typed] {
			isTyped[next.typed] = true
			all = append(all, next)
		}
	}
	return all
}
