package main

import (
	"io"
	"os"
	"strings"

	"golang.org/x/term"

	"github.com/concord-search/concord/index"
	"github.com/concord-search/concord/internal/cli"
	"github.com/concord-search/concord/internal/cli/options"
	"github.com/concord-search/concord/internal/cli/output"
	"github.com/concord-search/concord/internal/engine/result"
)

func (s *settings) outputOptions() output.Options {
	findsLines := result.FindsLines(&s.Query)
	opts := output.Options{
		Patterns: s.Query.Patterns, Batch: s.batch && !findsLines, Distance: s.Given("edits"), Paths: output.FromHere(),
		Terminal: cli.IsTerminal(os.Stdout), Before: s.Before, After: s.After,
		OnlyMatch: s.OnlyMatch, Lines: findsLines,
		NoPath: s.NoPath, NoLine: s.NoLine, NoColumn: s.NoLine || s.Query.Lines, Vimgrep: s.Vimgrep, Null: s.Null,
	}
	// Emacs runs a search on a terminal of its own, and looks for a path on every line.
	inEmacs := os.Getenv("TERM") == "emacs-grep" || strings.Contains(os.Getenv("INSIDE_EMACS"), "compile")
	opts.Grouped = opts.Terminal && !inEmacs && !s.Vimgrep && !s.NoPath && !s.Null
	wanted := s.Color == "always" || s.Color == "auto" && opts.Terminal && os.Getenv("NO_COLOR") == "" && os.Getenv("TERM") != "dumb"
	opts.Color = wanted && (cli.EnableColor(os.Stdout) || s.Color == "always")
	if opts.Terminal {
		opts.Width, _, _ = term.GetSize(int(os.Stdout.Fd())) // The width stays 0 if the terminal does not report it.
	}
	return opts
}

func (s *settings) printer() (output.Printer, error) {
	opts := s.outputOptions()
	switch {
	case s.Quiet:
		return output.NewPlain(io.Discard, opts), nil
	case s.JSON:
		return output.NewJSON(os.Stdout, opts), nil
	case s.CSV:
		return output.NewCSV(os.Stdout, opts, s.printSample)
	case s.KWIC:
		return output.NewKWIC(os.Stdout, opts), nil
	}
	return output.NewPlain(os.Stdout, opts), nil
}

// printSample prints an empty result of the mode's kind, from which the CSV printer takes its header.
func (s *settings) printSample(p output.Printer) error {
	switch s.Mode {
	case options.Suggest, options.Complete:
		return p.Suggestion(0, index.Suggestion{})
	case options.Frequencies, options.Collocates, options.Keywords:
		return p.Word(s.list(), 0, new(index.Word))
	case options.Rank:
		return p.Passage(0, &index.Passage{Document: new(index.Document)})
	case options.Ladder:
		return p.Step("")
	case options.Compare:
		return p.Comparison(output.Comparison{})
	case options.Count:
		if s.ByFile {
			return p.Count(output.Count{Document: new(index.Document)})
		}
		return p.Count(output.Count{})
	case options.FilesWithMatches, options.FilesWithoutMatch:
		return p.File(new(index.Document))
	}
	return p.Match(&index.Match{Document: new(index.Document)})
}
