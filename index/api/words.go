package api

import (
	"cmp"

	"github.com/concord-search/concord/internal/text/stem"
)

// The limits of a [WordQuery].
const (
	MaxNgram = 5
	MaxSpan  = 100
)

// A List is a kind of word list.
type List int

// The kinds of list. The last two go by log-likelihood.
const (
	// Frequencies is every word, commonest first.
	Frequencies List = iota
	// Collocates is the words that are near the matches of [WordQuery.Node] more often than chance would have them.
	Collocates
	// Keywords is the words that are commoner in the chosen documents than in the rest.
	Keywords
)

// A WordQuery asks for a list of words, with exact counts.
//
// A word is a run of letters, digits and marks, or two such runs joined by an apostrophe. In a script
// without spaces each letter is one. Words that are the same under [Query.Loose] count as one.
type WordQuery struct {
	List List
	// Ngram, from 2 on, lists runs of so many words with only white space between them. It does not go with Collocates.
	Ngram int

	// Node is the search whose collocates are wanted. It has one pattern. The globs, the document and the
	// workers are those of the WordQuery.
	Node Query
	Span int // How many words on either side of a match are near it. 0 means 5.

	// Globs, Filter and Document choose the documents: to list, to find Node in, or to compare with the rest.
	Globs    []string
	Filter   Filter
	Document *Document

	MinCount int64    // The least Count that a row may have.
	Stop     []string // Words to leave out, with any n-gram that has one. They still count in every total.
	Limit    int      // The most rows. 0 means all, which may be sorted in the temporary directory.
	Workers  int

	// StopLanguages adds the function words of some languages to Stop. Each is a name or a code, as in
	// [RankQuery.Language], or "auto" for the languages that are told from all the documents of the index.
	StopLanguages []string
}

// A Word is one row of a list.
type Word struct {
	Text string // The word or n-gram, as it is most often spelled.
	// Count is how often it occurs in the chosen documents, or for Collocates near a match. A word
	// that is near two matches counts once.
	Count int64
	// Documents and Total are how many documents have it, and how often. For Frequencies that is
	// among the chosen documents, and otherwise in the whole index.
	Documents, Total int64

	Score                      float64 // Dunning's log-likelihood G², for Collocates and Keywords.
	MutualInformation, LogDice float64 // These are set only for Collocates.
	LogRatio                   float64 // This is set only for Keywords.
}

// Validate returns the [*QueryError] that listing would return.
func (q *WordQuery) Validate() error {
	switch isCollocates := q.List == Collocates; {
	case q.List < Frequencies || q.List > Keywords:
		return refuse("unknown kind of list %d", q.List)
	case q.Ngram < 0 || q.Ngram > MaxNgram:
		return refuse("an n-gram has at most %d words", MaxNgram)
	case q.Span < 0 || q.Span > MaxSpan:
		return refuse("the span is at most %d words", MaxSpan)
	case q.MinCount < 0:
		return refuse("the least count cannot be negative")
	case isCollocates && (q.Ngram > 1 || q.Node.Lines || q.Node.Invert):
		return refuse("collocates cannot be n-grams, nor those of whole lines")
	case isCollocates != (len(q.Node.Patterns) > 0) || len(q.Node.Patterns) > 1:
		return refuse("collocates need one pattern, and other lists take none")
	case q.List == Keywords && len(q.Globs) == 0 && q.Filter.IsZero() && q.Document == nil:
		return refuse("keywords need a glob, to choose the documents that are compared with the rest")
	}
	for _, name := range q.StopLanguages {
		if err := stem.ValidateFunctionWords(name); err != nil {
			return &QueryError{Pattern: -1, Err: err}
		}
	}
	return cmp.Or(q.Node.Validate(), (&Query{Globs: q.Globs, Filter: q.Filter, Limit: int64(q.Limit), Workers: q.Workers}).Validate())
}
