package web

import (
	"slices"
	"strings"

	"github.com/concord-search/concord/fuzzy"
	"github.com/concord-search/concord/index"
	"github.com/concord-search/concord/internal/text/fold"
	"github.com/concord-search/concord/internal/text/stem"
)

// unmarkFunctionWords takes from some passages the marks of the function words that the request names.
func (c *call) unmarkFunctionWords(passages []index.Passage) error {
	languages := c.Words.StopLanguages
	for _, name := range languages {
		if err := stem.ValidateFunctionWords(name); err != nil {
			return badRequest("%v", err)
		}
	}
	words, err := stem.FunctionWords(languages, func() (*fuzzy.Dictionary, error) { return c.index.Dictionary(c.ctx) })
	if err != nil || len(words) == 0 {
		return err
	}
	isFunctionWord := map[string]bool{}
	for _, word := range words {
		isFunctionWord[fold.Loose.String(word)] = true
	}
	for i := range passages {
		passages[i].Marks = tellingMarks(&passages[i], isFunctionWord)
	}
	return nil
}

// tellingMarks leaves out the function words that stand by themselves or in a pair, unless there are no other marks.
// In a longer run of marked words they are part of what was asked for.
func tellingMarks(p *index.Passage, isFunctionWord map[string]bool) (kept [][2]int64) {
	const longRun = 3
	text := func(from, to int64) string { return p.Text[from-p.Start : to-p.Start] }
	isTelling := func(mark [2]int64) bool { return !isFunctionWord[fold.Loose.String(text(mark[0], mark[1]))] }
	for rest := p.Marks; len(rest) > 0; {
		size := 1
		for size < len(rest) && !strings.ContainsFunc(text(rest[size-1][1], rest[size][0]), fold.IsWordRune) {
			size++
		}
		if size >= longRun || slices.ContainsFunc(rest[:size], isTelling) {
			kept = append(kept, rest[:size]...)
		}
		rest = rest[size:]
	}
	if kept == nil {
		return p.Marks
	}
	return kept
}
