package main

import (
	"cmp"
	"errors"
	"strings"

	"github.com/concord-search/concord/index"
)

// wordSettings is the part of the command line that is for word lists.
type wordSettings struct {
	frequencies, collocates, keywords bool
	ngram, span, minCount             int
	stopFiles                         []string
}

func (s *settings) declareWords() {
	f := s.flags
	f.Heading("Word lists (50 rows, or --limit; 0 is all)")
	f.Bool(&s.frequencies, "--frequencies", "every word, commonest first; takes no pattern")
	f.Bool(&s.collocates, "--collocates", "the words that keep company with the pattern")
	f.Bool(&s.keywords, "--keywords", "the words that set the documents of -g apart")
	f.Int(&s.ngram, 1, "--ngram N", "runs of N words (up to 5) in place of words")
	f.Int(&s.span, 1, "--span N", "with --collocates: N words either side (default 5)")
	f.Int(&s.minCount, 0, "--min-count N", "only rows that count at least N")
	f.List(&s.stopFiles, "--stop FILE", "leave out the words of FILE")
}

func (s *settings) listsWords() bool { return s.frequencies || s.collocates || s.keywords }

func (s *settings) list() index.List {
	switch {
	case s.collocates:
		return index.Collocates
	case s.keywords:
		return index.Keywords
	}
	return index.Frequencies
}

// wordQueries returns a query for each pattern whose collocates are wanted, or else just one.
func (s *settings) wordQueries() (queries []index.WordQuery, _ error) {
	const usualLimit = 50
	q := index.WordQuery{
		List: s.list(), Ngram: s.ngram, Span: s.span, Globs: s.query.Globs,
		MinCount: int64(s.minCount), Limit: s.limit, Workers: s.query.Workers,
	}
	if !s.flags.Given("limit") {
		q.Limit = usualLimit
	}
	for _, path := range s.stopFiles {
		err := s.readEntries(path, "", func(_ int, text string) error {
			q.Stop = append(q.Stop, text)
			return nil
		})
		if err != nil {
			return nil, err
		}
	}
	if !s.collocates {
		return []index.WordQuery{q}, q.Validate()
	}
	q.Node = s.query
	q.Node.Limit = 0
	err := q.Node.Validate()
	for _, pattern := range s.query.Patterns {
		q.Node.Patterns = []string{pattern}
		queries, err = append(queries, q), cmp.Or(err, q.Validate())
	}
	return queries, err
}

func (j *job) printWords() (found bool, _ error) {
	for i, q := range j.wordLists {
		for w, err := range j.index.Words(j.ctx, q) {
			if refusal, ok := errors.AsType[*index.QueryError](err); ok && refusal.Pattern == 0 {
				refusal.Pattern = i
			} else if err == nil {
				err = j.out.Word(q.List, i, &w)
			}
			if err != nil {
				return false, err
			}
			found = true
		}
	}
	if !found && j.keywords && !j.quiet {
		command.Say("no word stands out; %s must take some documents, and leave others to compare them with", strings.Join(j.query.Globs, " "))
	}
	return found, nil
}
