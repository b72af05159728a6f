package suggest

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/concord-search/concord/index/api"
)

const (
	// keywordsWithin is how many bytes apart two keywords may be and still count as near each other.
	keywordsWithin = 400
	// mostWitnesses is how many of the other keywords, the rarest, have a say in a correction.
	mostWitnesses = 3
	// togetherCredit comes off the cost of a word that occurs near all the witnesses at once.
	togetherCredit = 6
	// priorUses is how many uses of a word it takes before its own company says as much as that of all the candidates.
	priorUses = 20
	// keywordMargin is how much more than the likeliest a replacement may cost, and still be worth a search.
	keywordMargin = 12
)

// correctKeywords corrects words that need not stand together, as those of a ranked query. Of the words that
// may have been meant, it prefers one that occurs near the others.
func (s *suggester) correctKeywords(tokens []token) (guesses []guess, _ error) {
	p := &phrase{suggester: s, tokens: tokens}
	unknown, err := p.lookUp()
	if err != nil {
		return nil, err
	}
	unknown = slices.DeleteFunc(unknown, p.isPrefix)
	if len(unknown) == 0 {
		return p.withKnownKeywordMended()
	}
	// Each correction is a witness for the next. A runner-up differs from the best guess in one word.
	choices := map[int][]keyword{}
	for _, place := range unknown {
		words, err := p.keywordsFor(place)
		if err != nil || len(words) == 0 {
			return nil, err
		}
		choices[place] = words
		p.tokens[place].word, p.counts[place] = words[0].text, words[0].count
		p.slip += words[0].slip
	}
	guesses = append(guesses, guess{text: join(p.tokens), slip: p.slip})
	for _, place := range unknown {
		best := choices[place][0]
		for _, w := range choices[place][1:] {
			guesses = append(guesses, guess{text: replaced(p.tokens, place, w.text), slip: p.slip - best.slip + w.slip, cost: w.cost - best.cost})
		}
	}
	return guesses, nil
}

// isPrefix reports whether a keyword stands for any word that starts with it.
func (p *phrase) isPrefix(place int) bool { return strings.HasPrefix(p.tokens[place].gap, "*") }

// withKnownKeywordMended returns the keywords as they are. Before that, if they are nowhere all together, it puts any
// that are so with one word replaced.
func (p *phrase) withKnownKeywordMended() (guesses []guess, _ error) {
	asTyped := guess{text: join(p.tokens)}
	suspects := p.witnesses(-1, mostWitnesses+1)
	if len(suspects) < mostWitnesses { // Two words meet by chance too often for that to be evidence.
		return []guess{asTyped}, nil
	}
	together, err := p.countNear([]string{p.tokens[suspects[0]].word}, suspects[1:])
	if err != nil || together[0] > 0 {
		return []guess{asTyped}, err
	}
	for _, place := range suspects {
		words, err := p.keywordsFor(place)
		if err != nil {
			return nil, err
		}
		itself := slices.IndexFunc(words, func(w keyword) bool { return w.slip == 0 })
		for _, w := range words[:max(itself, 0)] {
			if w.isTogether {
				guesses = append(guesses, guess{text: replaced(p.tokens, place, w.text), slip: w.slip, cost: w.cost - words[itself].cost})
			}
		}
	}
	if len(guesses) > 0 {
		asTyped.slip = punctuationSlip // A guess with no slip would come first, whatever its cost.
	}
	return append(guesses, asTyped), nil
}

// A keyword is a word that may have been meant. Its cost allows for the company that it keeps.
type keyword struct {
	guess
	count      int64
	isTogether bool // It occurs near all the witnesses at once.
}

// keywordsFor returns the words that may have been meant in one place, best first.
func (p *phrase) keywordsFor(place int) (words []keyword, _ error) {
	typed := p.tokens[place].word
	suggestions, err := p.words.Suggest(typed, p.distance, max(p.candidates(), replacementsEach))
	if err != nil {
		return nil, err
	}
	margin := float64(keywordMargin)
	if p.counts[place] > 0 {
		margin = togetherCredit // No dearer word could pass the one that was typed.
	}
	var texts []string
	for _, s := range suggestions {
		if g := newGuess(typed, s.Word, s.Slip); len(words) == 0 || g.cost <= words[0].cost+margin {
			words = append(words, keyword{guess: g, count: s.Count})
			texts = append(texts, s.Text)
		}
	}
	witnesses := p.witnesses(place, mostWitnesses)
	if len(words) < 2 || len(witnesses) == 0 {
		return words, nil
	}
	together, err := p.countNear(texts, witnesses)
	for i := range words {
		if words[i].isTogether = together[i] > 0; words[i].isTogether {
			words[i].cost -= togetherCredit * float64(len(witnesses)) / mostWitnesses
		}
	}
	// One witness at a time is weaker evidence, and costs more to find. It cannot overturn a word that the text has.
	if err == nil && p.counts[place] == 0 && !words[0].isTogether {
		err = p.hearEach(words, texts, witnesses)
	}
	slices.SortStableFunc(words, func(a, b keyword) int { return cmp.Compare(a.cost, b.cost) })
	return words, err
}

// hearEach adds to the cost of each word how unlikely it is to be near each witness. Those are taken for
// independent evidence, as in a naive Bayes classifier.
func (p *phrase) hearEach(words []keyword, texts []string, witnesses []int) error {
	for _, witness := range witnesses {
		near, err := p.countNear(texts, []int{witness})
		if err != nil {
			return err
		}
		meetings, uses := 0.5, 0.0
		for i, w := range words {
			meetings += float64(near[i])
			uses += float64(w.count)
		}
		for i := range words {
			words[i].cost -= math.Log((float64(near[i]) + priorUses*meetings/uses) / float64(words[i].count+priorUses))
		}
	}
	return nil
}

// witnesses returns the places of the rarest keywords that the text has, apart from one.
func (p *phrase) witnesses(except, limit int) (places []int) {
	for i, count := range p.counts {
		isExcluded := i > 0 && strings.HasSuffix(p.tokens[i-1].gap, " -")
		if i != except && count > 0 && !p.isPrefix(i) && !isExcluded {
			places = append(places, i)
		}
	}
	slices.SortStableFunc(places, func(a, b int) int { return cmp.Compare(p.counts[a], p.counts[b]) })
	return places[:min(len(places), limit)]
}

// countNear returns how often each word occurs near all the keywords in some places.
func (p *phrase) countNear(words []string, places []int) ([]int64, error) {
	q := p.loosely(0)
	q.Within = keywordsWithin
	for _, place := range places {
		q.AlsoNear = append(q.AlsoNear, p.tokens[place].word)
	}
	q.Near, q.AlsoNear = q.AlsoNear[0], q.AlsoNear[1:]
	return p.count(q, words)
}

// suggestKeywords returns the corrections of some keywords, each with the count of its rarest word.
func (s *suggester) suggestKeywords(typed string) (list []api.Suggestion, _ error) {
	guesses, err := s.correctKeywords(tokenize(typed))
	if err != nil {
		return nil, err
	}
	guesses = s.choose(typed, guesses)
	var words []string
	var owners []int // Each word has the place of its guess.
	for i, g := range guesses {
		for _, t := range tokenize(g.text) {
			if t.word != "" && !strings.HasPrefix(t.gap, "*") {
				words = append(words, t.word)
				owners = append(owners, i)
			}
		}
	}
	counts, err := s.count(s.flags, words)
	if err != nil {
		return nil, err
	}
	rarest := map[int]int64{}
	for i, owner := range owners {
		if least, isSet := rarest[owner]; !isSet || counts[i] < least {
			rarest[owner] = counts[i]
		}
	}
	for i, g := range guesses {
		if rarest[i] > 0 && len(list) < s.limit {
			list = append(list, api.Suggestion{Text: g.text, Count: rarest[i], Distance: Distance(typed, g.text)})
		}
	}
	return list, nil
}
