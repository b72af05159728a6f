// Query searches a Concord index, or files where they are.
// See query --help and docs/searching.md.
package main

import (
	"context"
	"errors"
	"io"
	"os"
	"runtime/debug"

	"github.com/concord-search/concord/fuzzy"
	"github.com/concord-search/concord/index"
	"github.com/concord-search/concord/internal/cli"
	"github.com/concord-search/concord/internal/cli/options"
	"github.com/concord-search/concord/internal/cli/output"
)

const command cli.Command = "query"

const nothingFound = 1

func main() { os.Exit(command.Run(run)) }

// collectLess makes the garbage collector wait longer, so that most runs end before its first
// cycle. Changing that setting briefly stops all goroutines, so a plain count in an index,
// which allocates little in any case, does not call this.
func collectLess() {
	if os.Getenv("GOGC") == "" {
		debug.SetGCPercent(400)
	}
}

// A job is one run of the command.
type job struct {
	*settings
	ctx context.Context
	out output.Printer

	corpus index.Corpus // It is the same as index or as files, or nil under --dictionary.
	index  index.Searcher
	files  *index.Files
	opened []io.Closer

	dictionary *fuzzy.Dictionary // The words of --dictionary, once they have been read.

	wordLists  []index.WordQuery
	found      []int64 // The number of results so far for each pattern, or in all if there is no pattern.
	incomplete bool    // Some file that was to be searched could not be read.
}

func run(args []string) (status int, err error) {
	s, err := parse(args)
	if err != nil {
		return 0, err
	}
	// Word lists and sorting keep much memory live, so a lazier collector would multiply their peak.
	if (s.Mode != options.Count || s.batch || len(s.paths) > 0) && !s.Mode.In(options.WordLists) && s.Query.Order == index.ByPosition {
		collectLess()
	}
	j := &job{settings: s, ctx: context.Background(), found: make([]int64, max(len(s.Query.Patterns), 1))}
	defer j.close()
	if err := j.open(); err != nil {
		return 0, j.withRemedy(s.blame(err))
	}
	j.out, err = s.printer()
	if err != nil {
		return 0, err
	}
	found, err := j.act()
	if _, refused := errors.AsType[*index.QueryError](err); refused {
		return 0, s.blame(err)
	}
	err = errors.Join(err, j.out.Flush())
	if err == nil {
		err = errors.Join(j.printHints(), j.out.Flush())
	}
	switch {
	case err != nil:
		return 0, err
	case j.incomplete && (!found || !s.Quiet):
		return cli.Failure, nil
	case !found:
		return nothingFound, nil
	}
	return 0, nil
}

func (j *job) act() (found bool, err error) {
	switch j.Mode {
	case options.Suggest, options.Complete:
		return j.printSuggestions()
	case options.Frequencies, options.Collocates, options.Keywords:
		return j.printWords()
	case options.Rank:
		return j.printRankings()
	case options.Ladder:
		return j.printLadder()
	case options.Compare:
		return j.printComparison()
	}
	return j.search()
}
