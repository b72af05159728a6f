package suggest

import (
	"cmp"
	"math"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/concord-search/concord/fuzzy"
	"github.com/concord-search/concord/internal/text/fold"
	"github.com/concord-search/concord/internal/text/words"
)

const (
	spaceSlip = 6 // This is the cost, on the scale of package typo, of a space too many or too few.
	humpSlip  = 1 // This is the cost of a missing space before a capital, as in GreenIsland.
	dashSlip  = 2 // This is the cost of a space for a dash, or a dash for a space.

	replacementsEach = 12 // Each word of a phrase gets this many replacements.
	maxPhrases       = 96 // At most this many phrases are searched for at once.
)

// A token is a word, which may be empty, and the gap between it and the next word.
type token struct{ word, gap string }

func tokenize(text string) (tokens []token) {
	for text != "" {
		end := 0
		for end < len(text) {
			r, size := utf8.DecodeRuneInString(text[end:])
			next, _ := utf8.DecodeRuneInString(text[end+size:])
			if !words.Joins(r) && (end == 0 || !fold.IsApostrophe(r) || !words.Joins(next)) {
				break
			}
			end += size
		}
		gap := strings.IndexFunc(text[end:], words.Joins)
		if gap < 0 {
			gap = len(text) - end
		}
		tokens = append(tokens, token{text[:end], text[end : end+gap]})
		text = text[end+gap:]
	}
	return tokens
}

// splits returns the best few ways to read word as two.
func (c *corrector) splits(word string) (guesses []guess, err error) {
	for at, r := range word {
		left, leftErr := c.dictionary.Lookup(word[:at])
		if leftErr != nil {
			return nil, leftErr
		} else if left.Count == 0 {
			continue
		}
		right, rightErr := c.dictionary.Lookup(word[at:])
		if rightErr != nil {
			return nil, rightErr
		} else if right.Count == 0 {
			continue
		}
		slip := float64(spaceSlip)
		if last, _ := utf8.DecodeLastRuneInString(word[:at]); unicode.IsLower(last) && unicode.IsUpper(r) {
			slip = humpSlip
		}
		// Until a search gives the count, suppose that a few uses of the rarer word are beside the other.
		likely := int64(math.Pow(float64(min(left.Count, right.Count)), 0.7))
		guesses = append(guesses, c.rate(fuzzy.Word{Text: word[:at] + " " + word[at:], Count: likely}, slip))
	}
	slices.SortStableFunc(guesses, byCost)
	return guesses[:min(len(guesses), 3)], nil
}

// An option is a replacement for one token, or for two.
type option struct {
	guess
	tokens      int
	changeKnown bool // The option changes a word that the dictionary has.
}

// options lists what may be put for each token, with its gap. A word that the dictionary knows
// is seldom the mistake, and may have thousands of neighbours. So the changes to such words are
// left out, and their places are returned in known, for a second round.
func (c *corrector) options(tokens []token) (all [][]option, known []int, _ error) {
	all = make([][]option, len(tokens))
	for i, t := range tokens {
		word, err := c.dictionary.Lookup(t.word)
		if err != nil {
			return nil, nil, err
		}
		all[i] = []option{{guess: guess{text: t.word + t.gap}, tokens: 1}}
		if word.Count > 0 {
			known = append(known, i)
		} else {
			if first, _ := utf8.DecodeRuneInString(t.word); unicode.IsLetter(first) {
				all[i][0].cost = 2 * spaceSlip // An unknown word is unlikely to be found as it is.
			}
			changes, err := c.changes(t, false)
			if err != nil {
				return nil, nil, err
			}
			all[i] = append(all[i], changes...)
		}
		if i+1 < len(tokens) && t.word != "" {
			joins, err := c.joins(t, tokens[i+1])
			if err != nil {
				return nil, nil, err
			}
			all[i] = append(all[i], joins...)
		}
	}
	return all, known, nil
}

// changes returns other words, and pairs of words, for one token.
func (c *corrector) changes(t token, known bool) (options []option, _ error) {
	replacements, err := c.replacements(t.word, fuzzy.Plausible, replacementsEach)
	if err != nil {
		return nil, err
	}
	splits, err := c.splits(t.word)
	if known && len(replacements) > 0 {
		replacements = replacements[1:] // The first is the word itself.
	}
	for rank, g := range append(replacements, splits...) {
		// The boldest changes wait for the second round, as do those to known words.
		g.text += t.gap
		g.cost = g.slip + float64(min(rank, 6))/2
		options = append(options, option{g, 1, known || rank >= 3 && rank < len(replacements)})
	}
	return options, err
}

// joins returns other ways to put two words together.
func (c *corrector) joins(t, next token) (options []option, err error) {
	other := map[string]string{" ": "-", "-": " "}[t.gap]
	if other == "" {
		return nil, nil
	}
	options = append(options, option{guess{t.word + other, dashSlip, dashSlip}, 1, true})
	if t.gap == " " { // A comma is easily forgotten.
		options = append(options, option{guess{t.word + ", ", spaceSlip, spaceSlip}, 1, true})
	}
	joined, err := c.replacements(t.word+next.word, 1, 2)
	for _, g := range joined {
		slip := g.slip + dashSlip
		options = append(options, option{guess{g.text + next.gap, slip, slip}, 2, g.slip > 0})
	}
	return options, err
}

// combine joins an option for each token into phrases by beam search, and returns the cheapest phrases. Each
// changes something, and changes exactly knownChanges words that the dictionary knows.
func combine(tokens []token, options [][]option, knownChanges int) (phrases []guess) {
	type partial struct {
		guess
		changes int
	}
	upTo := make([][]partial, len(tokens)+1)
	upTo[0] = []partial{{}}
	prune := func(partials []partial) []partial {
		slices.SortStableFunc(partials, func(a, b partial) int { return cmp.Compare(a.cost, b.cost) })
		return partials[:min(len(partials), maxPhrases)]
	}
	for i := range tokens {
		for _, p := range prune(upTo[i]) {
			for _, c := range options[i] {
				next := partial{guess{p.text + c.text, p.slip + c.slip, p.cost + c.cost}, p.changes}
				if c.changeKnown {
					next.changes++
				}
				if next.changes <= knownChanges {
					upTo[i+c.tokens] = append(upTo[i+c.tokens], next)
				}
			}
		}
	}
	for _, p := range prune(upTo[len(tokens)]) {
		if p.changes == knownChanges && p.slip > 0 {
			phrases = append(phrases, p.guess)
		}
	}
	return phrases
}
