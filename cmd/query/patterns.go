package main

import (
	"errors"
	"fmt"
	"slices"

	"github.com/concord-search/concord/index"
)

// A patternList is one -e or -f, and where its patterns came from.
type patternList struct {
	pattern, path string
	isFile        bool

	first int   // the number of its first pattern
	lines []int // of each of its patterns
}

// takePatterns tells patterns from paths, and reads the lists.
func (s *settings) takePatterns(operands []string) error {
	wanted := 1
	if s.ladder {
		wanted = 2
	} else if s.frequencies || s.keywords {
		wanted = 0
	}
	s.paths = operands
	if len(s.lists) == 0 {
		if len(operands) < wanted {
			return fmt.Errorf("%s; see query --help", [...]string{1: "no pattern was given", 2: "--ladder needs two words"}[wanted])
		}
		s.query.Patterns, s.paths = operands[:wanted], operands[wanted:]
	}
	if err := s.checkSources(); err != nil {
		return err
	}
	for i := range s.lists {
		list := &s.lists[i]
		list.first, s.batch = len(s.query.Patterns), list.isFile || i > 0
		if !list.isFile {
			s.query.Patterns = append(s.query.Patterns, list.pattern)
			continue
		}
		err := s.readEntries(list.path, s.field, func(line int, text string) error {
			if len(s.query.Patterns) == index.MaxPatterns {
				return errors.New("a batch is limited to 1,000,000 patterns")
			}
			s.query.Patterns, list.lines = append(s.query.Patterns, text), append(list.lines, line)
			return nil
		})
		if err != nil {
			return err
		} else if len(list.lines) == 0 && !s.quiet {
			command.Say("%s has no patterns", listName(list.path))
		}
	}
	if s.ladder && len(s.query.Patterns) != 2 {
		return errors.New("--ladder needs two words")
	}
	return nil
}

func (s *settings) checkSources() error {
	readers := slices.Concat(s.paths, s.stopFiles, []string{s.dictionary})
	hasList := s.dictionary != "" || len(s.stopFiles) > 0
	for _, list := range s.lists {
		readers, hasList = append(readers, list.path), hasList || list.isFile
	}
	if len(slices.DeleteFunc(readers, func(path string) bool { return path != index.StdinPath })) > 1 {
		return errors.New("standard input (-) can be read only once")
	}
	for _, flag := range []string{"index", "with", "dictionary"} {
		if s.flags.Given(flag) && len(s.paths) > 0 {
			return fmt.Errorf("--%s cannot be used with a PATH such as %q; quote a pattern of several words", flag, s.paths[0])
		}
	}
	for _, flag := range []string{"raw", "hidden", "no-ignore", "follow", "dereference-recursive", "encoding"} {
		if s.flags.Given(flag) && len(s.paths) == 0 && (flag != "encoding" || !hasList) {
			return fmt.Errorf("--%s applies to PATHs; for the index, give it to indexer", flag)
		}
	}
	if s.field != "" && !slices.ContainsFunc(s.lists, func(list patternList) bool { return list.isFile }) {
		return errors.New("--field needs -f")
	}
	return s.reading.Validate()
}

// blame adds the file and line to an error about one pattern of a list.
func (s *settings) blame(err error) error {
	if refusal, ok := errors.AsType[*index.QueryError](err); ok {
		if place := s.placeOf(refusal.Pattern); place != "" {
			return fmt.Errorf("%s: %w", place, err)
		}
	}
	return err
}

// placeOf returns the file and line of a pattern, or "" if it is not from a list.
func (s *settings) placeOf(pattern int) string {
	for _, list := range s.lists {
		if n := pattern - list.first; n >= 0 && n < len(list.lines) {
			return fmt.Sprintf("%s, line %d", listName(list.path), list.lines[n])
		}
	}
	return ""
}
