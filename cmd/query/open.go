package main

import (
	"maps"
	"os"
	"os/signal"
	"slices"
	"syscall"

	"github.com/concord-search/concord/index"
	"github.com/concord-search/concord/internal/cli"
	"github.com/concord-search/concord/internal/cli/options"
	"github.com/concord-search/concord/internal/cli/output"
	"github.com/concord-search/concord/internal/source/extractproc"
	"github.com/concord-search/concord/internal/source/fspath"
	"github.com/concord-search/concord/matcher"
)

// open opens the index or the files to search, unless --dictionary replaces them. It validates
// the query first, so that a bad one costs no reading.
func (j *job) open() (err error) {
	switch {
	case j.Mode.In(options.Spelling):
		err = j.Suggest.Validate(j.Query.Patterns)
	case j.Mode.In(options.WordLists):
		j.wordLists, err = j.wordQueries()
	case j.Mode == options.Rank:
		err = j.validateRanking()
	default:
		err = j.Query.Validate()
	}
	extractor := new(extractproc.Client)
	j.Reading.Stdin = os.Stdin
	j.Reading.Extractor = extractor.Extract
	j.Rank.Embedder = extractor.Embed
	j.opened = append(j.opened, extractor)
	if err == nil && j.stdinIsImplied {
		if j.Reading.Stdin, err = peekAtStdin(); j.Reading.Stdin == nil {
			j.paths = nil // An empty pipe is mostly an accident of how query was started, so the missing index is the error.
		}
	}
	switch {
	case err != nil || j.Dictionary != "":
		return err
	case len(j.paths) == 0:
		return j.use(index.OpenAll(append([]string{cli.IndexDir(j.IndexDir)}, j.With...)...))
	case j.needsIndex():
		report, err := j.openTemporary()
		if err == nil {
			j.tellWhatWasRead(report)
		}
		return err
	}
	j.files, err = index.OpenFiles(j.ctx, j.paths, j.Reading)
	if err == nil {
		j.corpus = j.files
		j.opened = append(j.opened, j.files)
		j.files.OnWait(func() { _ = j.out.Drain() }) // The printer reports any error with the next result.
	}
	return err
}

// needsIndex reports whether PATHs must be indexed for the job, because it uses the sieve or goes
// through the text many times.
func (s *settings) needsIndex() bool {
	return !s.Mode.In(options.Searching) || s.Query.Matcher == matcher.SuffixArray || s.KWIC && s.Query.Order != index.ByPosition
}

func (j *job) use(ix *index.Index, err error) error {
	if err == nil {
		j.corpus = ix
		j.index = ix
		j.opened = append(j.opened, ix)
	}
	return err
}

func (j *job) openTemporary() (*index.Report, error) {
	// A signal must end the indexing and not the process, or the temporary files would stay.
	ctx, stop := signal.NotifyContext(j.ctx, os.Interrupt, syscall.SIGTERM, syscall.SIGHUP)
	defer stop()
	j.Reading.SuffixArray = new(j.Query.Matcher == matcher.SuffixArray)
	ix, report, err := index.OpenTemporary(ctx, j.paths, j.Reading)
	return report, j.use(ix, err)
}

func (j *job) close() {
	for _, each := range j.opened {
		_ = each.Close() // Nothing was written, so a failure loses nothing.
	}
}

// readsEveryFile reports whether the job cannot end early, or pass over some of the files.
func (j *job) readsEveryFile() bool { return !j.Quiet && j.Query.Limit == 0 && len(j.Query.Globs) == 0 }

func (j *job) tellWhatWasRead(report *index.Report) {
	named := map[string]bool{index.StdinPath: true}
	paths := output.FromHere()
	for _, path := range j.paths {
		absolute, _ := fspath.Absolute(path) // The same call succeeded when the paths were opened.
		named[absolute] = true
	}
	var passedOver []index.Skip
	for _, skip := range report.Skipped {
		switch {
		case skip.Kind == index.NeedsExtractor && named[skip.Path]:
			command.Say("%s is %s; install indexer, which reads it", paths.Show(skip.Path), skip.Reason)
		case skip.Kind == index.Unreadable || named[skip.Path]:
			command.Say("cannot search %s: %s", paths.Show(skip.Path), skip.Reason)
		default:
			passedOver = append(passedOver, skip)
			continue
		}
		j.incomplete = true
	}
	for _, flaw := range report.Flaws {
		command.Say("searched only part of %s: %s", paths.Show(flaw.Path), flaw.Loss)
		j.incomplete = true
	}
	if err := cli.UnusedFields(j.Reading.Records, report); err != nil && j.readsEveryFile() {
		command.Say("%v", err)
		j.incomplete = true
	}
	if j.Quiet {
		return
	}
	if report.Escaped > 0 && j.Reading.Raw == nil {
		command.Say("%s", output.Escaped(report.Escaped))
	}
	if len(passedOver) > 0 {
		command.Say("not searched: %s", output.Skips(passedOver, index.Ignored, index.Binary, index.NeedsExtractor))
	}
	if slices.ContainsFunc(passedOver, func(skip index.Skip) bool { return skip.Kind == index.NeedsExtractor }) {
		command.Say("documents need the indexer of this release, beside query or on the PATH")
	}
	if report.Scans > 0 {
		command.Say("not searched: %s; indexer --ocr reads them", output.Plural(report.Scans, "scanned page"))
	}
	if len(report.Doubtful) > 0 {
		command.Say("%s", output.Doubts(report.Doubtful))
	}
	for _, encoding := range slices.Sorted(maps.Keys(report.Guessed)) {
		command.Say("%s read as %s; --encoding overrides that", output.Plural(report.Guessed[encoding], "file"), encoding)
	}
}
