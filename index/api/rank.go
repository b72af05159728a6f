package api

import (
	"github.com/concord-search/concord/internal/text/clause"
	"github.com/concord-search/concord/internal/text/stem"
)

// MaxPassageSize is the most bytes in a [Passage].
const MaxPassageSize = 1200

// A RankQuery asks for the passages that answer some words best.
type RankQuery struct {
	// Text is the words. None is required, and each matches loosely and in all its forms. One that
	// the index lacks stands for the longer words that it is a part of, or else for its likeliest
	// corrections. These are operators:
	//
	//	"two words"  must be in the passage, as under Letters and WholeWords,
	//	             but a number keeps its points and a word its signs
	//	+word        so must this
	//	-word        must not be
	//	word*        any word that starts so, in quotes too
	Text string
	// Language is the one in which words are stemmed: a name such as "french", a code such as "fr",
	// or "none". If it is "", the languages are told from the documents.
	Language string
	// ByDocument ranks whole documents, and gives the best passage of each. What is required or
	// excluded then applies to the document.
	ByDocument bool
	Limit      int // The most passages. 0 means 10.

	// Meaning takes Text for a description, with no operators, and finds the passages that mean the same in any
	// words. Under ByDocument, words and meaning count alike. The index needs an [Embedding], and Embedder must
	// give the vectors of the same model.
	Meaning  bool
	Embedder Embedder

	// The rest are as in [Query]. Restricting the documents changes no score.

	Globs    []string
	Filter   Filter
	Document *Document
	Workers  int
	NoSieve  bool
	Stats    *Stats
}

// A Ranking is the result of a [RankQuery].
type Ranking struct {
	Passages    []Passage // The best comes first, and ties go by path, then position. No two overlap.
	Corrections []Correction
	// UnembeddedBytes is about how much text a query by meaning could not look at, since it has no vectors yet.
	UnembeddedBytes int64
}

// A Correction says which words stood for one that the index lacks.
type Correction struct {
	Typed string
	Words []string // The likeliest comes first.
}

// A Passage is some whole sentences, or as much of one as fits in [MaxPassageSize].
type Passage struct {
	Document *Document
	// The positions are as in a [Match].
	Start, End, Line, Column int64
	Page                     int
	Section                  string

	Text  string
	Marks [][2]int64 // The start and end in the document of each word that matched, in order.

	Score  float64 // Scores can be compared only within one Ranking.
	Shares []Share // The parts that add up to Score.
}

// A Share is what one word adds to a score. A Reason in brackets is not a word, but something
// about them all, such as their order.
type Share struct {
	Reason string
	Points float64
}

// Validate returns the [*QueryError] that ranking would return.
func (q *RankQuery) Validate() error {
	if len(q.Text) > MaxPatternSize {
		return &QueryError{0, errTooLong(q.Text)}
	}
	text := q.Text
	if q.Meaning {
		text = clause.WithoutOperators(text)
	}
	if _, err := clause.Parse(text); err != nil {
		return &QueryError{0, err}
	}
	if err := stem.Validate(q.Language); err != nil {
		return &QueryError{-1, err}
	}
	return (&Query{Globs: q.Globs, Filter: q.Filter, Limit: int64(q.Limit), Workers: q.Workers}).Validate()
}
