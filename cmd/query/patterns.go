package main

import (
	"errors"
	"fmt"
	"slices"

	"github.com/concord-search/concord/index"
	"github.com/concord-search/concord/internal/cli/options"
)

// A patternList is one -e or -f flag. It remembers where its patterns came from, for error messages.
type patternList struct {
	options.PatternSource

	first int   // The position of the list's first pattern in Query.Patterns.
	lines []int // The line of the file on which each pattern stands.
}

// takePatterns divides the operands into patterns and paths, and reads the files of patterns.
func (s *settings) takePatterns(operands []string) error {
	wanted := 1
	if s.Mode == options.Ladder {
		wanted = 2
	} else if s.Mode.In(options.Frequencies | options.Keywords) {
		wanted = 0
	}
	for _, source := range s.PatternSources {
		s.lists = append(s.lists, patternList{PatternSource: source})
	}
	s.paths = operands
	if len(s.lists) == 0 {
		if len(operands) < wanted {
			return fmt.Errorf("%s; see query --help", [...]string{1: "no pattern was given", 2: "--ladder needs two words"}[wanted])
		}
		s.Query.Patterns, s.paths = operands[:wanted], operands[wanted:]
	}
	if s.fallsBackOnStdin() {
		s.paths = []string{index.StdinPath}
		s.stdinIsImplied = true
	}
	if err := s.checkSources(); err != nil {
		return err
	}
	for i := range s.lists {
		list := &s.lists[i]
		list.first = len(s.Query.Patterns)
		s.batch = list.IsFile || i > 0
		if !list.IsFile {
			s.Query.Patterns = append(s.Query.Patterns, list.Pattern)
			continue
		}
		err := s.readEntries(list.Path, s.Field, func(line int, text string) error {
			if len(s.Query.Patterns) == index.MaxPatterns {
				return errors.New("a batch is limited to 1,000,000 patterns")
			}
			s.Query.Patterns = append(s.Query.Patterns, text)
			list.lines = append(list.lines, line)
			return nil
		})
		if err != nil {
			return err
		} else if len(list.lines) == 0 && !s.Quiet {
			command.Say("%s has no patterns", listName(list.Path))
		}
	}
	if s.Mode == options.Ladder && len(s.Query.Patterns) != 2 {
		return errors.New("--ladder needs two words")
	}
	return nil
}

func (s *settings) checkSources() error {
	hasList := s.Dictionary != "" || len(s.StopFiles) > 0 || slices.ContainsFunc(s.lists, func(list patternList) bool { return list.IsFile })
	if s.stdinReaders() > 1 {
		return errors.New("standard input (-) can be read only once")
	}
	if len(s.paths) > 0 {
		if flag := s.GivenOnlyFor(options.Index); flag != "" {
			return fmt.Errorf("--%s cannot be used with a PATH such as %q; quote a pattern of several words", flag, s.paths[0])
		}
		return s.Reading.Validate()
	}
	flag := s.GivenOnlyFor(options.Paths)
	if flag == "" && s.Given("encoding") && !hasList {
		flag = "encoding"
	}
	if flag != "" {
		return fmt.Errorf("--%s applies to PATHs; for the index, give it to indexer", flag)
	}
	return s.Reading.Validate()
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
			return fmt.Sprintf("%s, line %d", listName(list.Path), list.lines[n])
		}
	}
	return ""
}
