package api

import "github.com/concord-search/concord/fuzzy"

// A Task is what was done with the patterns of an [Attempt].
type Task int

// The tasks.
const (
	SearchTask      Task = iota // Finding or counting matches.
	UnmatchedTask               // Listing the documents that have no match.
	RankTask                    // Ranking passages or documents.
	FrequenciesTask             // Listing the commonest words.
	CollocatesTask              // Listing the words near a pattern.
	KeywordsTask                // Listing the words that set some documents apart.
	SuggestTask                 // Correcting the patterns.
	CompleteTask                // Completing the patterns.
)

// An Attempt is a request that has been answered, and that may deserve a [Hint].
type Attempt struct {
	Task Task
	// Query is the search. For a task that runs none, it holds the texts as its Patterns, and the Globs, the
	// Document and the Workers.
	Query Query
	// Distance is the [SuggestOptions.Distance] of a completion.
	Distance *int
	// Found is the number of results for each pattern, or in all for a task that has no pattern. Nil means that
	// nothing was found.
	Found []int64

	// Batch says that the patterns are a list, even if it has only one. The patterns of a list are not corrected.
	Batch bool
	// Verbatim says that the patterns are certainly not meant as expressions.
	Verbatim bool
	// Thorough asks for the hints about a search that has found something. They cost about as much as that search.
	Thorough bool
	// UnreadPipe says that there is a pipe on standard input, and that the index was searched instead.
	UnreadPipe bool

	// Paths and Reading are what the corpus was opened with, if it is some files or a temporary index of them.
	Paths   []string
	Reading Options
	// Dictionary is the list of words that was corrected or completed from, if there is no corpus.
	Dictionary *fuzzy.Dictionary

	// Spell words an option for a message, given its long name and its value, which is "" for a switch. If it is
	// nil, options are worded as in "--loose" and "--distance 1".
	Spell func(name, value string) string
}

// A Cause is a reason for a [Hint]. Its values do not change between releases, but more may be added.
type Cause string

// The causes, the likeliest first.
const (
	CauseUnquoted   Cause = "unquoted"    // A path that does not exist looks like another word of the pattern.
	CauseUnreadPipe Cause = "unread-pipe" // A pipe on standard input was not searched.
	CauseNoDocument Cause = "no-document" // No document is left to search.
	CauseNoContrast Cause = "no-contrast" // No word sets the chosen documents apart.
	CauseMarkup     Cause = "markup"      // The pattern is in the source of an HTML or XML file, and not in its text.
	CauseExpression Cause = "expression"  // A literal pattern looks like an expression.
	CauseDialect    Cause = "dialect"     // An expression is written for GNU grep.
	CauseMultiline  Cause = "multiline"   // An expression has to cross a line end.
	CauseSpace      Cause = "space"       // A pattern has a space at one end.
	CauseSpelling   Cause = "spelling"    // A correction is found, or the text itself under another option.
	CauseCondition  Cause = "condition"   // The pattern is found, but WholeLines, Near, And or Not leaves no match.
	CauseLoose      Cause = "loose"       // Loose matching finds what was missed.
	CauseScattered  Cause = "scattered"   // Several words are found in no way, so ranking is what is left.
	CausePrefix     Cause = "prefix"      // A prefix starts no word, and one that is an edit away does.
	CauseCommoner   Cause = "commoner"    // A near spelling is far commoner than the one that was found.
)

// A Hint says why an [Attempt] found nothing, or less than was meant.
type Hint struct {
	Cause   Cause
	Message string // One line for a person, with no full stop.
	// Pattern is the position in [Query.Patterns] of the first pattern that the hint is about, or -1.
	Pattern int
	Retries []Retry // What to try instead, best first. There may be none.
}

// A Retry is a change to a request. What it leaves at the zero value stays as it was.
type Retry struct {
	Text string // It takes the place of the pattern that the [Hint] is about.

	Loose, Letters, Regexp, Multiline bool     // Options to add to the [Query].
	Globs                             []string // They take the place of the globs.
	Filter                            Filter   // Each list that it has takes the place of the query's.
	Raw                               bool     // Read the files under [Options.Raw].
	Rank                              bool     // Rank the words instead of searching for them.
	Distance                          int      // The [SuggestOptions.Distance] to ask for.

	Count int64 // How many matches the changed search has, or 0 if they were not counted.
}

// Apply returns a query of one pattern with the changes that concern a [Query].
func (r Retry) Apply(q Query) Query {
	if r.Text != "" {
		q.Patterns = []string{r.Text}
	}
	q.Loose = q.Loose || r.Loose
	q.Letters = q.Letters || r.Letters
	q.Multiline = q.Multiline || r.Multiline
	if r.Regexp {
		q.Kind = Regexp
	} else if r.Letters && q.Kind == Regexp { // That is offered only for an expression that is plain text.
		q.Kind = Literal
		q.Multiline, q.NoUnicode = false, false
	}
	if r.Globs != nil {
		q.Globs = r.Globs
	}
	if r.Filter.Authors != nil {
		q.Filter.Authors = r.Filter.Authors
	}
	if r.Filter.Titles != nil {
		q.Filter.Titles = r.Filter.Titles
	}
	return q
}
