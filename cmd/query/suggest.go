package main

import (
	"cmp"
	"slices"

	"github.com/concord-search/concord/fuzzy"
	"github.com/concord-search/concord/index"
	"github.com/concord-search/concord/internal/cli/options"
	"github.com/concord-search/concord/internal/engine/suggest"
)

func (j *job) printSuggestions() (found bool, err error) {
	lists, err := j.suggestions()
	for pattern, list := range lists {
		j.found[pattern] = int64(len(list))
		for i := 0; i < len(list) && err == nil; i++ {
			found = true
			err = j.out.Suggestion(pattern, list[i])
		}
	}
	return found, err
}

func (j *job) suggestions() (lists [][]index.Suggestion, err error) {
	var each func(text string) ([]index.Suggestion, error)
	switch {
	case j.Dictionary != "":
		dictionary, err := j.words()
		if err != nil {
			return nil, err
		}
		j.dictionary = dictionary
		each = func(text string) ([]index.Suggestion, error) { return j.fromDictionary(dictionary, text) }
	case j.Mode == options.Complete:
		each = func(text string) ([]index.Suggestion, error) { return index.Complete(j.ctx, j.index, text, j.Suggest) }
	default:
		return index.Suggest(j.ctx, j.index, j.Query.Patterns, j.Suggest)
	}
	for _, text := range j.Query.Patterns {
		list, err := each(text)
		if err != nil {
			return nil, err
		}
		lists = append(lists, list)
	}
	return lists, nil
}

func (j *job) fromDictionary(d *fuzzy.Dictionary, text string) (list []index.Suggestion, err error) {
	var suggestions []fuzzy.Suggestion
	switch distance := *cmp.Or(j.Suggest.Distance, new(fuzzy.Plausible)); {
	case j.Mode != options.Complete:
		suggestions, err = d.Suggest(text, distance, j.Suggest.Limit)
	case distance > 1:
		err = suggest.ValidateCompletion(text, j.Suggest)
	default:
		suggestions, err = d.CompleteMistyped(text, j.Suggest.Limit)
		suggestions = slices.DeleteFunc(suggestions, func(s fuzzy.Suggestion) bool { return distance < 1 && s.Distance > 0 })
	}
	for _, s := range suggestions {
		list = append(list, index.Suggestion{Text: s.Text, Count: s.Count, Distance: suggest.Distance(text, s.Text)})
	}
	return list, err
}

func (j *job) words() (*fuzzy.Dictionary, error) {
	if j.Dictionary != "" {
		return readDictionary(j.Dictionary, j.Reading.Encoding)
	}
	return j.index.Dictionary(j.ctx)
}

func (j *job) printLadder() (found bool, err error) {
	dictionary, err := j.words()
	if err != nil {
		return false, err
	}
	from, to := j.Query.Patterns[0], j.Query.Patterns[1]
	chain, err := dictionary.Ladder(j.ctx, from, to)
	if err == nil && chain == nil && !j.Quiet {
		command.Say("no ladder leads from %s to %s", from, to)
	}
	for i := 0; i < len(chain) && err == nil; i++ {
		err = j.out.Step(chain[i].Text)
	}
	return chain != nil, err
}
