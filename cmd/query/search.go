package main

import (
	"os"
	"time"

	"github.com/concord-search/concord/index"
	"github.com/concord-search/concord/internal/cli"
	"github.com/concord-search/concord/internal/cli/options"
	"github.com/concord-search/concord/internal/cli/output"
	"github.com/concord-search/concord/internal/engine/result"
)

// search prints the results, and then any warnings on stderr.
func (j *job) search() (found bool, err error) {
	q := j.Query
	stats := new(index.Stats)
	if j.Stats {
		q.Stats = stats
	}
	changes := changeWatch{enabled: len(j.paths) == 0, workers: q.Workers}
	var total int64
	switch {
	case j.Mode == options.FilesWithoutMatch:
		total, err = j.printUnmatched(q, &changes)
	case j.Quiet:
		total, err = j.findOne(q)
	case j.ByFile || j.Mode == options.FilesWithMatches:
		total, err = j.printDocuments(q, &changes)
	case j.Mode == options.Count:
		total, err = j.printCounts(q)
	default:
		total, err = j.printMatches(q, &changes)
	}
	if err != nil {
		return false, err
	}
	if err := j.out.Flush(); err != nil {
		return false, err
	}
	changes.warn()
	if j.files != nil {
		j.tellWhatWasRead(j.files.Report())
	}
	if j.Stats {
		sayStats(stats)
	}
	return total > 0, nil
}

func (j *job) printUnmatched(q index.Query, changes *changeWatch) (total int64, _ error) {
	for d, err := range j.corpus.Unmatched(j.ctx, q) {
		if err == nil {
			err = j.out.File(d)
		}
		if err != nil {
			return 0, err
		}
		changes.see(d)
		j.found[0]++
		total++
	}
	return total, nil
}

func (j *job) findOne(q index.Query) (int64, error) {
	q.Limit = 1
	q.OffsetsOnly = true
	for _, err := range j.corpus.Search(j.ctx, q) {
		return 1, err
	}
	return 0, nil
}

func (j *job) printMatches(q index.Query, changes *changeWatch) (total int64, err error) {
	var m index.Match // Declaring m outside the loop allocates it only once.
	for m, err = range j.corpus.Search(j.ctx, q) {
		if err == nil {
			err = j.out.Match(&m)
		}
		if err != nil {
			return 0, err
		}
		changes.see(m.Document)
		j.found[m.Pattern]++
		total++
	}
	return total, nil
}

func (j *job) printCounts(q index.Query) (total int64, err error) {
	counts, err := j.corpus.Count(j.ctx, q)
	counts = counts[:min(len(counts), result.AnsweredPatterns(&q))]
	for i := 0; i < len(counts) && err == nil; i++ {
		total += counts[i]
		j.found[i] = counts[i]
		err = j.out.Count(output.Count{Pattern: i, Count: counts[i]})
	}
	return total, err
}

func (j *job) printDocuments(q index.Query, changes *changeWatch) (total int64, _ error) {
	if j.Mode == options.FilesWithMatches && j.files != nil && q.Limit == 0 && (j.Query.Kind != index.Literal || j.Query.Loose || !cli.IsTerminal(os.Stdout)) {
		q.PerDocument = 1 // One match is enough to list a file, since no hint will compare totals.
	}
	for c, err := range j.corpus.CountByDocument(j.ctx, q) {
		if err != nil {
			return 0, err
		}
		isNew := changes.see(c.Document)
		if j.ByFile {
			err = j.out.Count(output.Count{Pattern: c.Pattern, Document: c.Document, Count: c.Count, Words: c.Words})
		} else if isNew {
			err = j.out.File(c.Document)
		}
		total += c.Count
		j.found[c.Pattern] += c.Count
		if err != nil {
			return 0, err
		}
	}
	return total, nil
}

func sayStats(stats *index.Stats) {
	command.Say("matcher %s; read %d of %d chunks, %d of %d bytes; %v", stats.Matcher,
		stats.ChunksRead, stats.Chunks, stats.BytesRead, stats.Bytes, stats.Elapsed.Round(time.Microsecond))
}
