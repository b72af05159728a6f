package main

import (
	"io"
	"os"
	"strings"

	"golang.org/x/term"

	"github.com/concord-search/concord/index"
	"github.com/concord-search/concord/internal/cli"
	"github.com/concord-search/concord/internal/cli/output"
)

func (s *settings) outputOptions() output.Options {
	options := output.Options{
		Patterns: s.query.Patterns, Batch: s.batch && !s.query.Invert, Distance: s.flags.Given("edits"), Paths: output.FromHere(),
		Terminal: cli.IsTerminal(os.Stdout), Before: s.before, After: s.after,
		OnlyMatch: s.onlyMatch, WholeLines: s.query.Invert, NoPath: s.noPath, Null: s.null,
	}
	// Emacs runs a search on a terminal of its own, and looks for a path on every line.
	inEmacs := os.Getenv("TERM") == "emacs-grep" || strings.Contains(os.Getenv("INSIDE_EMACS"), "compile")
	options.Grouped = options.Terminal && !inEmacs && !s.noPath && !s.null
	wanted := s.color == "always" || s.color == "auto" && options.Terminal && os.Getenv("NO_COLOR") == "" && os.Getenv("TERM") != "dumb"
	options.Color = wanted && (cli.EnableColor(os.Stdout) || s.color == "always")
	if options.Terminal {
		options.Width, _, _ = term.GetSize(int(os.Stdout.Fd())) // 0 if it will not say
	}
	return options
}

func (s *settings) printer() (output.Printer, error) {
	options := s.outputOptions()
	switch {
	case s.quiet:
		return output.NewPlain(io.Discard, options), nil
	case s.json:
		return output.NewJSON(os.Stdout, options), nil
	case s.csv:
		return output.NewCSV(os.Stdout, options, s.printSample)
	case s.kwic:

		return output.NewKWIC(os.Stdout, options), nil
	}
	return output.NewPlain(os.Stdout, options), nil
}

// printSample prints an empty result of the kind that the flags ask for.
func (s *settings) printSample(p output.Printer) error {
	switch {
	case s.suggest || s.complete:
		return p.Suggestion(0, index.Suggestion{})
	case s.listsWords():
		return p.Word(s.list(), 0, new(index.Word))
	case s.rank:
		return p.Passage(0, &index.Passage{Document: new(index.Document)})
	case s.ladder:
		return p.Step("")
	case s.compare:
		return p.Comparison(output.Comparison{})
	case s.byFile:
		return p.Count(output.Count{Document: new(index.Document)})
	case s.count:
		return p.Count(output.Count{})
	case s.filesOnly || s.unmatched:
		return p.File(new(index.Document))
	}
	return p.Match(&index.Match{Document: new(index.Document)})
}
