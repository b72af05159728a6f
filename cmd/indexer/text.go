package main

import (
	"context"
	"io"
	"math"
	"os"

	"github.com/concord-search/concord/index"
	"github.com/concord-search/concord/internal/cli"
	"github.com/concord-search/concord/internal/cli/output"
)

// printText prints the text of each document as it would be indexed. It adds a line end between two documents that
// would run together.
func (s *settings) printText(ctx context.Context) (status int, _ error) {
	s.options.Stdin = os.Stdin
	files, err := index.OpenFiles(ctx, s.paths, s.options)
	if err != nil {
		return 0, err
	}
	defer files.Close()
	out := &lineEnder{Writer: os.Stdout}
	copyText := func(text io.Reader) error {
		_, err := io.Copy(out, text)
		return err
	}
	if cli.IsTerminal(os.Stdout) {
		copyText = func(text io.Reader) error { return output.CopyPrintable(out, text) }
	}
	for d, err := range files.Documents(ctx) {
		if err == nil && out.inLine {
			_, err = io.WriteString(out, "\n")
		}
		if err == nil {
			err = copyText(io.NewSectionReader(d, 0, math.MaxInt64))
		}
		if err != nil {
			return 0, err
		}
	}
	report := files.Report()
	for _, skip := range report.Skipped {
		if skip.Kind == index.Unreadable || skip.Kind == index.Binary && !s.quiet {
			command.Say("cannot read %s: %s", output.FromHere().Show(skip.Path), skip.Reason)
		}
	}
	s.sayFlaws(report)
	if !s.quiet {
		sayHowItWasRead(report)
	}
	return s.statusOf(report), nil
}

// A lineEnder remembers whether the last line written to it is unfinished.
type lineEnder struct {
	io.Writer
	inLine bool
}

func (w *lineEnder) Write(p []byte) (int, error) {
	if len(p) > 0 {
		w.inLine = p[len(p)-1] != '\n'
	}
	return w.Writer.Write(p)
}
