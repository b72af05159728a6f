package main

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"os"

	"github.com/concord-search/concord/index"
	"github.com/concord-search/concord/internal/cli/options"
	"github.com/concord-search/concord/internal/text/stem"
)

func (s *settings) list() index.List {
	switch s.Mode {
	case options.Collocates:
		return index.Collocates
	case options.Keywords:
		return index.Keywords
	}
	return index.Frequencies
}

// wordQueries returns one query for each pattern under --collocates, and a single query for the other lists.
func (s *settings) wordQueries() (queries []index.WordQuery, _ error) {
	q := s.Words
	q.List = s.list()
	for _, name := range s.StopFiles {
		if err := s.addStop(&q, name); err != nil {
			return nil, err
		}
	}
	if s.Mode != options.Collocates {
		return []index.WordQuery{q}, q.Validate()
	}
	q.Node = s.Query
	q.Node.Limit = 0
	err := q.Node.Validate()
	for _, pattern := range s.Query.Patterns {
		q.Node.Patterns = []string{pattern}
		queries = append(queries, q)
		err = cmp.Or(err, q.Validate())
	}
	return queries, err
}

// addStop adds the words of a file to the stop words. If there is no such file, the name is that of a language.
// A folder does not count, since texts are often kept in one that is named after their language.
func (s *settings) addStop(q *index.WordQuery, name string) error {
	info, err := os.Stat(name)
	isMissing := errors.Is(err, fs.ErrNotExist) && name != index.StdinPath
	if stem.ValidateFunctionWords(name) == nil && (isMissing || err == nil && info.IsDir()) {
		q.StopLanguages = append(q.StopLanguages, name)
		return nil
	} else if isMissing {
		return fmt.Errorf("--stop: %q is neither a file nor a language; the languages are auto, %s", name, stem.Names())
	}
	return s.readEntries(name, "", func(_ int, text string) error {
		q.Stop = append(q.Stop, text)
		return nil
	})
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
			j.found[i]++
		}
	}
	return found, nil
}
