package index

import (
	"cmp"
	"context"
	"time"

	"github.com/concord-search/concord/internal/rank"
	"github.com/concord-search/concord/internal/stem"
)

// MaxPassageSize is the most bytes in a [Passage].
const MaxPassageSize = rank.MaxPassage

// A RankQuery asks for the passages that answer some words best.
type RankQuery struct {
	// Text is the words. None is required, and each matches loosely and in all its forms. One that
	// the index lacks stands for its likeliest corrections. These are operators:
	//
	//	"two words"  must be in the passage, as under Letters and WholeWords
	//	+word        so must this
	//	-word        must not be
	//	word*        any word that starts so
	Text string
	// Language is the one in which words are stemmed: a name such as "french", a code such as "fr",
	// or "none". If it is "", the languages are told from the documents.
	Language string
	// ByDocument ranks whole documents, and gives the best passage of each. What is required or
	// excluded then applies to the document.
	ByDocument bool
	Limit      int // 0 is 10

	// The rest are as in [Query]. Restricting the documents changes no score.
	Globs    []string
	Document *Document
	Workers  int
	NoSieve  bool
	Stats    *Stats
}

// A Ranking is the answer to a [RankQuery].
type Ranking struct {
	Passages    []Passage // best first; ties go by path, then position. No two overlap
	Corrections []Correction
}

// A Correction says which words stood for one that the index lacks.
type Correction struct {
	Typed string
	Words []string // likeliest first
}

// A Passage is some whole sentences, or as much of one as fits in [MaxPassageSize].
type Passage struct {
	Document *Document
	// The positions are as in a [Match].
	Start, End, Line, Column int64
	Page                     int
	Section                  string

	Text  string
	Marks [][2]int64 // the start and end in the document of each word that matched, in order

	Score  float64 // comparable only within one Ranking
	Shares []Share // the parts of Score
}

// A Share is what one word adds to a score. A Reason in brackets is not a word, but something
// about them all, such as their order.
type Share struct {
	Reason string
	Points float64
}

// Validate returns the [*QueryError] that ranking would.
func (q *RankQuery) Validate() error {
	if err := rank.Validate(q.Text); err != nil {
		return &QueryError{0, err}
	}
	if err := stem.Validate(q.Language); err != nil {
		return &QueryError{-1, err}
	}
	return (&Query{Globs: q.Globs, Limit: int64(q.Limit), Workers: q.Workers}).Validate()
}

// Rank returns the passages that answer q best.
func (ix *Index) Rank(ctx context.Context, q RankQuery) (Ranking, error) {
	started := time.Now()
	const effort = 40
	if err := cmp.Or(q.Validate(), ix.beginSearch(effort)); err != nil {
		return Ranking{}, err
	}
	dictionary, err := ix.Dictionary(ctx)
	if err != nil {
		return Ranking{}, err
	}
	plan, err := rank.NewPlan(q.Text, q.Language, q.ByDocument, dictionary)
	if err != nil {
		return Ranking{}, err
	}
	scope := rank.Scope{Globs: q.Globs, Limit: cmp.Or(q.Limit, rank.DefaultLimit), Workers: q.Workers, NoSieve: q.NoSieve}
	if q.Document != nil {
		scope.Document = q.Document.internal()
	}
	statistics, err := plan.Gather(ctx, ix.catalog, scope)
	if err != nil {
		return Ranking{}, err
	}
	passages, stats, err := plan.Best(ctx, ix.catalog, statistics, scope)
	if err != nil {
		return Ranking{}, publicError(err)
	}
	if q.Stats != nil {
		*q.Stats = Stats(stats)
		q.Stats.Elapsed = time.Since(started)
	}
	return newRanking(passages, plan.Corrections(statistics)), nil
}

func newRanking(passages []rank.Passage, corrections []rank.Correction) (r Ranking) {
	for _, p := range passages {
		passage := Passage{
			Document: newDocument(p.Document, nil), Start: p.Start, End: p.End, Line: p.Line, Column: p.Column,
			Page: p.Page, Section: p.Section, Text: p.Text, Marks: p.Marks, Score: p.Score,
		}
		for _, share := range p.Shares {
			passage.Shares = append(passage.Shares, Share(share))
		}
		r.Passages = append(r.Passages, passage)
	}
	for _, c := range corrections {
		r.Corrections = append(r.Corrections, Correction(c))
	}
	return r
}
