package main

import (
	"cmp"
	"errors"
	"fmt"
	"strings"

	"github.com/concord-search/concord/index"
	"github.com/concord-search/concord/internal/base/fanout"
	"github.com/concord-search/concord/internal/cli/output"
)

func (s *settings) rankQuery(text string) index.RankQuery {
	q := s.Rank
	q.Text = text
	return q
}

func (s *settings) validateRanking() error {
	for i, text := range s.Query.Patterns {
		err := new(s.rankQuery(text)).Validate()
		if refusal, ok := errors.AsType[*index.QueryError](err); ok && refusal.Pattern == 0 {
			refusal.Pattern = i
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// A patternRanking is the result of one query of a batch.
type patternRanking struct {
	index.Ranking
	pattern int
	stats   index.Stats
}

// printRankings ranks for each pattern. If there are enough patterns, each worker takes whole
// queries, so that the workers never wait for each other.
func (j *job) printRankings() (found bool, err error) {
	changes := changeWatch{enabled: len(j.paths) == 0, workers: j.Query.Workers}
	workers := min(fanout.Workers(j.Query.Workers), len(j.Query.Patterns))
	// Queries differ much in their cost. With several in a task, a worker can get well ahead of one that is slow.
	perTask := min(1+len(j.Query.Patterns)/(16*workers), 6)
	tasks := (len(j.Query.Patterns) + perTask - 1) / perTask
	err = fanout.Ordered(j.ctx, workers, tasks, func(_, task int, send func([]patternRanking) error) (err error) {
		rankings := make([]patternRanking, min(perTask, len(j.Query.Patterns)-task*perTask))
		for i := range rankings {
			r := &rankings[i]
			r.pattern = task*perTask + i
			q := j.rankQuery(j.Query.Patterns[r.pattern])
			q.Workers = fanout.Workers(q.Workers) / workers
			q.Stats = &r.stats
			if r.Ranking, err = j.index.Rank(j.ctx, q); err != nil {
				return err
			}
		}
		return send(rankings)
	}, func(rankings []patternRanking) (err error) {
		for i := 0; i < len(rankings) && err == nil; i++ {
			found = found || len(rankings[i].Passages) > 0
			j.found[rankings[i].pattern] = int64(len(rankings[i].Passages))
			err = j.printRanking(&rankings[i], &changes)
		}
		return err
	})
	if err := cmp.Or(err, j.out.Flush()); err != nil {
		return false, err
	}
	changes.warn()
	return found, nil
}

func (j *job) printRanking(r *patternRanking, changes *changeWatch) error {
	for _, c := range r.Corrections {
		if !j.Quiet {
			command.Say("%s is not in the text; taking %s", c.Typed, someOf(c.Words))
		}
	}
	for i := range r.Passages {
		if err := j.out.Passage(r.pattern, &r.Passages[i]); err != nil {
			return err
		}
		changes.see(r.Passages[i].Document)
	}
	if r.UnembeddedBytes > 0 && r.pattern == 0 && !j.Quiet {
		command.Say("%s of the text has no vectors yet, and was not searched by meaning; indexer fetches them", output.Size(r.UnembeddedBytes))
	}
	if !j.Stats {
		return nil
	}
	err := j.out.Flush()
	sayStats(&r.stats)
	if len(r.Passages) > 0 {
		var parts []string
		for _, share := range r.Passages[0].Shares {
			parts = append(parts, fmt.Sprintf("%s %.2f", share.Reason, share.Points))
		}
		command.Say("top score %.2f: %s", r.Passages[0].Score, strings.Join(parts, ", "))
	}
	return err
}

// someOf lists the first few of the words that stand for another.
func someOf(words []string) string {
	const most = 6
	if len(words) <= most {
		return strings.Join(words, " or ")
	}
	return fmt.Sprintf("%s or %d more", strings.Join(words[:most-1], " or "), len(words)-most+1)
}
