package main

import (
	"cmp"

	"github.com/concord-search/concord/fuzzy"
	"github.com/concord-search/concord/index"
	"github.com/concord-search/concord/internal/engine/suggest"
)

func (s *settings) suggestOptions() index.SuggestOptions {
	options := index.SuggestOptions{Limit: cmp.Or(s.limit, 5), Globs: s.query.Globs, Workers: s.query.Workers}
	if s.flags.Given("distance") {
		options.Distance = &s.distance
	}
	return options
}

func (j *job) printSuggestions() (found bool, err error) {
	lists, err := j.suggestions()
	for pattern, list := range lists {
		for i := 0; i < len(list) && err == nil; i++ {
			found, err = true, j.out.Suggestion(pattern, list[i])
		}
	}
	return found, err
}

func (j *job) suggestions() (lists [][]index.Suggestion, err error) {
	options := j.suggestOptions()
	var each func(text string) ([]index.Suggestion, error)
	switch {
	case j.dictionary != "":
		dictionary, err := j.words()
		if err != nil {
			return nil, err
		}
		each = func(text string) ([]index.Suggestion, error) { return j.fromDictionary(dictionary, text, options) }
	case j.complete:
		each = func(text string) ([]index.Suggestion, error) { return index.Complete(j.ctx, j.index, text, options) }
	default:
		return index.Suggest(j.ctx, j.index, j.query.Patterns, options)
	}
	for _, text := range j.query.Patterns {
		list, err := each(text)
		if err != nil {
			return nil, err
		}
		lists = append(lists, list)
	}
	return lists, nil
}

func (j *job) fromDictionary(d *fuzzy.Dictionary, text string, options index.SuggestOptions) (list []index.Suggestion, err error) {
	var words []fuzzy.Word
	if j.complete {
		words, err = d.Complete(text, options.Limit)
	} else {
		var suggestions []fuzzy.Suggestion
		suggestions, err = d.Suggest(text, *cmp.Or(options.Distance, new(fuzzy.Plausible)), options.Limit)
		for _, s := range suggestions {
			words = append(words, s.Word)
		}
	}
	for _, word := range words {
		list = append(list, index.Suggestion{Text: word.Text, Count: word.Count, Distance: suggest.Distance(text, word.Text)})
	}
	return list, err
}

func (j *job) words() (*fuzzy.Dictionary, error) {
	if j.dictionary != "" {
		return readDictionary(j.dictionary, j.reading.Encoding)
	}
	return j.index.Dictionary(j.ctx)
}

func (j *job) printLadder() (found bool, err error) {
	dictionary, err := j.words()
	if err != nil {
		return false, err
	}
	from, to := j.query.Patterns[0], j.query.Patterns[1]
	chain, err := dictionary.Ladder(j.ctx, from, to)
	if err == nil && chain == nil && !j.quiet {
		command.Say("no ladder leads from %s to %s", from, to)
	}
	for i := 0; i < len(chain) && err == nil; i++ {
		err = j.out.Step(chain[i].Text)
	}
	return chain != nil, err
}
