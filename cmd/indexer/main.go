// Indexer builds a Concord index and keeps it up to date.
// See indexer --help and docs/indexing.md.
package main

import (
	"context"
	"errors"
	"os"
	"os/signal"
	"runtime/debug"
	"slices"
	"syscall"
	"time"

	"github.com/concord-search/concord/extract"
	"github.com/concord-search/concord/index"
	"github.com/concord-search/concord/internal/cli"
	"github.com/concord-search/concord/internal/source/embedhttp"
	"github.com/concord-search/concord/internal/source/extractproc"
	"github.com/concord-search/concord/store"
)

const command cli.Command = "indexer"

// someUnread is the exit status when a file, or a part of one, could not be read, or some vectors could not be had.
const someUnread = 1

func main() {
	if os.Getenv("GOMEMLIMIT") == "" && os.Getenv("GOGC") == "" {
		// The heap is mostly buffers, so a collection costs less than touching fresh memory.
		debug.SetGCPercent(33)
		debug.SetMemoryLimit(350 << 20) // Only a build of suffix arrays comes near this limit.
	}
	os.Exit(command.Run(run))
}

func run(args []string) (status int, err error) {
	extractor := extract.New()
	defer extractor.Close()
	if slices.Equal(args, []string{extractproc.Flag}) {
		return 0, extractproc.Serve(context.Background(), os.Stdin, os.Stdout, extractor.Extract, embedhttp.FromEnvironment(embedhttp.ForQueries).Embed)
	}
	s, err := parse(args)
	if err != nil {
		return 0, err
	}
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	defer stop()
	context.AfterFunc(ctx, stop) // A second Ctrl-C then ends the process at once.
	s.options.Extractor = extractor.Extract
	extractor.Recognised = s.ocrProgress()
	if ocr := s.options.OCR; ocr != nil && *ocr != "" {
		if err := extractor.CheckOCR(ctx, *ocr); err != nil {
			return 0, err
		}
	}
	if err := s.connectEmbedder(); err != nil {
		return 0, err
	}
	if s.text {
		return s.printText(ctx)
	}
	if s.writes() {
		status, err = s.write(ctx)
		if err != nil {
			return 0, err
		}
	}
	if s.inspects() {
		err = s.inspect(ctx)
	}
	return status, err
}

func (s *settings) write(ctx context.Context) (status int, err error) {
	if err := s.checkTarget(); err != nil {
		return 0, err
	}
	w, err := index.OpenWriter(s.dir)
	if err != nil {
		return 0, err
	}
	defer func() { err = errors.Join(err, w.Close()) }()
	if s.watch {
		return 0, s.keepFresh(ctx, w)
	}
	report, elapsed, err := s.update(ctx, w)
	if err != nil {
		return 0, err
	}
	s.summarize(report, elapsed)
	return s.statusOf(report), nil
}

func (s *settings) statusOf(report *index.Report) int {
	if cli.UnusedFields(s.options.Records, report) != nil {
		return someUnread
	}
	if report.EmbedError != nil || len(report.Flaws) > 0 || slices.ContainsFunc(report.Skipped, func(skip index.Skip) bool { return skip.Kind == index.Unreadable }) {
		return someUnread
	}
	return 0
}

// checkTarget keeps a command that can only fail from leaving a new directory behind.
func (s *settings) checkTarget() error {
	ix, err := index.Open(s.dir)
	if err == nil {
		return ix.Close()
	} else if !errors.Is(err, store.ErrNotFound) {
		return nil // The writer repairs what it can, and reports the rest.
	}
	for i := 0; i < len(s.paths) && !s.remove; i++ {
		_, err = os.Stat(s.paths[i])
		if err == nil {
			break
		}
	}
	return err
}

func (s *settings) update(ctx context.Context, w *index.Writer) (report *index.Report, elapsed time.Duration, err error) {
	options := s.options
	began := time.Now()
	bar := newProgress()
	defer bar.clear()
	if !s.quiet && cli.IsTerminal(os.Stderr) {
		options.Progress = bar.show
	}
	embedding := &embedProgress{before: bar, isQuiet: s.quiet}
	defer embedding.clear()
	options.EmbedProgress = embedding.show
	if s.remove {
		report, err = w.Remove(ctx, s.paths, options)
	} else {
		report, err = w.Update(ctx, s.paths, options)
	}
	if ctx.Err() != nil && embedding.hasBegun() {
		embedding.clear()
		command.Say("the text is indexed, and the vectors so far are kept; run indexer again for the rest")
	}
	return report, time.Since(began), err
}
