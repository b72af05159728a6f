package main

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"time"

	"github.com/concord-search/concord/index"
	"github.com/concord-search/concord/internal/cli"
	"github.com/concord-search/concord/internal/cli/output"
)

// summarize prints what an update has done. It names every failure, even under --quiet.
func (s *settings) summarize(r *index.Report, elapsed time.Duration) {
	paths := output.FromHere()
	for _, damage := range r.Repaired {
		command.Say("repaired: %v", damage)
	}
	for _, skip := range r.Skipped {
		if skip.Kind == index.Unreadable {
			command.Say("cannot read %s: %s", paths.Show(skip.Path), skip.Reason)
		}
	}
	s.sayFlaws(r)
	sayEmbedFailure(r)
	if s.quiet {
		return
	}
	ifNoFiles := "nothing to do"
	if r.Embedded > 0 {
		ifNoFiles = "done"
		command.Say("fetched %s", output.Plural(r.Embedded, "vector"))
	}
	if r.MigratedFrom != 0 {
		ifNoFiles = "done"
		command.Say("migrated the index from format %d to format %d; earlier releases cannot read it", r.MigratedFrom, r.Index.Format)
	}
	command.Say("%s in %v", counted([]amount{
		{r.Added, "added"}, {r.Changed, "changed"}, {r.Removed, "removed"}, {r.Unchanged, "unchanged"},
	}, ifNoFiles), elapsed.Round(time.Millisecond))
	if len(r.Skipped) > 0 {
		command.Say("skipped %s; see indexer --list", output.Skips(r.Skipped, index.Binary, index.Unreadable, index.Ignored))
	}
	sayHowItWasRead(r)
	command.Say("%s holds %s, %s of text in %s", paths.Show(s.dir),
		output.Plural(r.Index.Documents, "document"), output.Size(r.Index.TextBytes), output.Size(r.Index.IndexBytes))
}

func (s *settings) sayFlaws(r *index.Report) {
	paths := output.FromHere()
	for _, flaw := range r.Flaws {
		command.Say("read only part of %s: %s", paths.Show(flaw.Path), flaw.Loss)
	}
	if err := cli.UnusedFields(s.options.Records, r); err != nil {
		command.Say("%v", err)
	}
}

func sayHowItWasRead(r *index.Report) {
	if len(r.Guessed) > 0 {
		var guesses []amount
		for _, encoding := range slices.Sorted(maps.Keys(r.Guessed)) {
			guesses = append(guesses, amount{r.Guessed[encoding], encoding})
		}
		command.Say("guessed encodings: %s; --encoding overrides that", counted(guesses, ""))
	}
	if r.Strays > 0 {
		command.Say("stray bytes in %s; see indexer --list", output.Plural(r.Strays, "file"))
	}
	if len(r.Doubtful) > 0 {
		command.Say("%s", output.Doubts(r.Doubtful))
	}
	if r.Escaped > 0 {
		command.Say("%s", output.Escaped(r.Escaped))
	}
	if r.Scans > 0 {
		command.Say("left out %s; --ocr reads them", output.Plural(r.Scans, "scanned page"))
	}
	if r.Images > 0 {
		command.Say("left out %s; --ocr reads any text in them", output.Plural(r.Images, "image"))
	}
}

type amount struct {
	n    int
	what string
}

// counted lists the amounts that are not 0. If all are 0, it returns none.
func counted(amounts []amount, none string) string {
	var parts []string
	for _, a := range amounts {
		if a.n > 0 {
			parts = append(parts, fmt.Sprint(a.n, " ", a.what))
		}
	}
	if parts == nil {
		return none
	}
	return strings.Join(parts, ", ")
}
