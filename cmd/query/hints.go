package main

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"slices"

	"github.com/concord-search/concord/index"
	"github.com/concord-search/concord/internal/cli"
	"github.com/concord-search/concord/internal/cli/options"
	"github.com/concord-search/concord/internal/cli/output"
	"github.com/concord-search/concord/internal/engine/hint"
)

// wantsHints reports whether the mode has hints, and the user has not turned them off.
func (s *settings) wantsHints() bool {
	return !s.Quiet && !s.NoSuggest && !s.Mode.In(options.Ladder|options.Compare)
}

func (j *job) attempt() index.Attempt {
	onTerminal := cli.IsTerminal(os.Stdout)
	return index.Attempt{
		Task: j.task(), Query: j.Query, Distance: j.Suggest.Distance, Found: j.found, Batch: j.batch, Verbatim: j.Given("fixed-strings"),
		Thorough: onTerminal, UnreadPipe: onTerminal && j.index != nil && j.leavesPipeUnread(),
		Paths: j.paths, Reading: j.Reading, Dictionary: j.dictionary, Spell: options.AsFlag,
	}
}

func (s *settings) task() index.Task {
	switch s.Mode {
	case options.FilesWithoutMatch:
		return index.UnmatchedTask
	case options.Rank:
		return index.RankTask
	case options.Frequencies:
		return index.FrequenciesTask
	case options.Collocates:
		return index.CollocatesTask
	case options.Keywords:
		return index.KeywordsTask
	case options.Suggest:
		return index.SuggestTask
	case options.Complete:
		return index.CompleteTask
	}
	return index.SearchTask
}

// withRemedy adds a hint to the error of PATHs that could not be opened, since an error is one line.
func (j *job) withRemedy(err error) error {
	if remedy := hint.Unquoted(j.attempt()); remedy != "" && j.wantsHints() && errors.Is(err, fs.ErrNotExist) {
		return fmt.Errorf("%w; %s", err, remedy)
	}
	return err
}

// printHints prints the hints on stderr. Under --json, the corrections that need no other flag are records instead.
func (j *job) printHints() error {
	if !j.wantsHints() {
		return nil
	}
	if slices.Contains(j.found, 0) {
		collectLess()
	}
	attempt := j.attempt()
	hints, err := index.Hints(j.ctx, j.corpus, attempt)
	if j.JSON && j.Mode.In(options.Searching) {
		var suggestions []index.Suggestion
		suggestions, hints = hint.Suggestions(hints, attempt)
		for _, s := range suggestions {
			err = cmp.Or(err, j.out.Suggestion(0, s))
		}
	}
	for _, h := range hints {
		err = cmp.Or(err, j.printHint(h))
	}
	return err
}

func (j *job) printHint(h index.Hint) error {
	if h.Cause == index.CauseScattered && cli.IsTerminal(os.Stdout) && cli.IsTerminal(os.Stderr) && j.ensureIndex() {
		q := j.rankQuery(j.Query.Patterns[0])
		q.ByDocument, q.NoSieve = false, false
		passage, err := hint.ClosePassage(j.ctx, j.index, q)
		if err != nil {
			return err
		} else if passage != nil {
			command.Say("--rank finds passages that have some of these words; the first is")
			out := output.NewPlain(os.Stderr, j.outputOptions())
			return cmp.Or(out.Passage(0, passage), out.Flush())
		}
	}
	if place := j.placeOf(h.Pattern); place != "" {
		h.Message = place + ": " + h.Message
	}
	command.Say("%s", h.Message)
	return nil
}

// ensureIndex reports whether there is an index to rank with. If there is none, it builds a
// temporary one of the PATHs, provided that they are small and can be read again.
func (j *job) ensureIndex() bool {
	if j.index != nil {
		return true
	}
	isPipe := func(path string) bool {
		info, err := os.Stat(path)
		return err != nil || path == index.StdinPath || !info.IsDir() && !info.Mode().IsRegular()
	}
	if slices.ContainsFunc(j.paths, isPipe) || !hint.AreSmall(j.files.Documents(j.ctx)) {
		return false
	}
	_, err := j.openTemporary()
	return err == nil
}
