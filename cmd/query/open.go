package main

import (
	"fmt"
	"maps"
	"os"
	"os/signal"
	"path/filepath"
	"slices"
	"strings"
	"syscall"

	"github.com/concord-search/concord/index"
	"github.com/concord-search/concord/internal/cli"
	"github.com/concord-search/concord/internal/output"
	"github.com/concord-search/concord/matcher"
)

// open validates the query first, so that a bad one costs no indexing.
func (j *job) open() (err error) {
	if j.suggest || j.complete || j.ladder {
		err = j.suggestOptions().Validate(j.query.Patterns)
	} else {
		err = j.query.Validate()
	}
	switch {
	case err != nil || j.dictionary != "":
		return err
	case len(j.paths) == 0:
		j.index, err = index.Open(cli.IndexDir(j.indexDir))
		return err
	}
	ctx, stop := signal.NotifyContext(j.ctx, os.Interrupt, syscall.SIGTERM, syscall.SIGHUP) // to remove the temporary files
	defer stop()
	j.reading.Stdin, j.reading.SuffixArray = os.Stdin, new(j.query.Matcher == matcher.SuffixArray)
	var report *index.Report
	if j.index, report, err = index.OpenTemporary(ctx, j.paths, j.reading); err == nil {
		j.tellWhatWasRead(report)
	}
	return err
}

func (j *job) tellWhatWasRead(report *index.Report) {
	named, paths := map[string]bool{index.StdinPath: true}, output.FromHere()
	for _, path := range j.paths {
		absolute, _ := filepath.Abs(path) // the index has done this already
		named[absolute] = true
	}
	passedOver := map[index.SkipKind]int{}
	for _, skip := range report.Skipped {
		switch {
		case skip.Kind == index.NeedsExtractor && named[skip.Path]:
			command.Say("%s is %s; run indexer on it, then query", paths.Show(skip.Path), skip.Reason)
		case skip.Kind == index.Unreadable || named[skip.Path]:
			command.Say("cannot search %s: %s", paths.Show(skip.Path), skip.Reason)
		default:
			passedOver[skip.Kind]++
			continue
		}
		j.incomplete = true
	}
	if j.quiet {
		return
	}
	var notes []string
	for kind, what := range [...]string{
		index.Ignored: "hidden or ignored", index.Binary: "binary", index.NeedsExtractor: "that only indexer reads",
	} {
		if n := passedOver[index.SkipKind(kind)]; n > 0 {
			notes = append(notes, fmt.Sprint(n, " ", what))
		}
	}
	if notes != nil {
		command.Say("not searched: %s", strings.Join(notes, ", "))
	}
	for _, encoding := range slices.Sorted(maps.Keys(report.Guessed)) {
		command.Say("%s read as %s; --encoding overrides that", output.Plural(report.Guessed[encoding], "file"), encoding)
	}
}
