package index

import "github.com/concord-search/concord/index/api"

// These say what to find, and what was found. Package [api] describes their fields.
type (
	Query         = api.Query
	Kind          = api.Kind
	Order         = api.Order
	QueryError    = api.QueryError
	Stats         = api.Stats
	Match         = api.Match
	DocumentCount = api.DocumentCount
	Document      = api.Document
)

// These are for [Index.Rank], [Index.Words] and [Suggest]. Package [api] describes their fields.
type (
	RankQuery      = api.RankQuery
	Ranking        = api.Ranking
	Passage        = api.Passage
	Share          = api.Share
	Correction     = api.Correction
	WordQuery      = api.WordQuery
	List           = api.List
	Word           = api.Word
	SuggestOptions = api.SuggestOptions
	Suggestion     = api.Suggestion
)

// These are what an [Index] and [Files] have in common with any other way of searching. Package [api] describes them.
type (
	Corpus   = api.Corpus
	Searcher = api.Searcher
	Source   = api.Source
)

// These say how to update an index, and what an update did. Package [api] describes their fields.
type (
	Options   = api.Options
	Partition = api.Partition
	Report    = api.Report
	Flaw      = api.Flaw
	Skip      = api.Skip
	SkipKind  = api.SkipKind
	Info      = api.Info
)

// These are for writing an [Extractor], which finds the text of a file that is not plain text.
// Package [api] describes their fields.
type (
	Extractor = api.Extractor
	File      = api.File
	Members   = api.Members
	Member    = api.Member
	Extracted = api.Extracted
	Mark      = api.Mark
)

// The kinds of pattern. Package [api] describes them in full.
const (
	Literal     = api.Literal     // The same text.
	Regexp      = api.Regexp      // An RE2 expression.
	Approximate = api.Approximate // Within Query.Edits insertions, deletions and substitutions.
	Hamming     = api.Hamming     // Within Query.Edits substitutions.
)

// The orders of matches.
const (
	ByPosition = api.ByPosition // By path, position and pattern.
	ByLeft     = api.ByLeft     // By the words before a match.
	ByRight    = api.ByRight    // By the words after it.
	ByMatch    = api.ByMatch    // By its own words.
)

// The kinds of word list.
const (
	Frequencies = api.Frequencies // Every word, commonest first.
	Collocates  = api.Collocates  // The words that keep company with a pattern.
	Keywords    = api.Keywords    // The words that set some documents apart.
)

// Values of Query.Within.
const (
	DefaultWithin = api.DefaultWithin // 200 bytes, as in the commands.
	Touching      = api.Touching      // No byte may lie between the two matches.
)

// The limits of requests and results. Package [api] has their values.
const (
	MaxPatternSize    = api.MaxPatternSize
	MaxPatterns       = api.MaxPatterns
	MaxBatchSize      = api.MaxBatchSize
	MaxEdits          = api.MaxEdits
	MaxMultilineMatch = api.MaxMultilineMatch
	MaxPassageSize    = api.MaxPassageSize
	MaxNgram          = api.MaxNgram
	MaxSpan           = api.MaxSpan
	MaxSuggestLength  = api.MaxSuggestLength
)

// The size of chunks, and of their overlap, in a new index.
const (
	DefaultChunkSize = api.DefaultChunkSize
	DefaultOverlap   = api.DefaultOverlap
	MinChunkSize     = api.MinChunkSize
)

// AutoEncoding is the Options.Encoding that goes back to finding encodings from the bytes.
const AutoEncoding = api.AutoEncoding

// StdinPath is the path of the document that is read from Options.Stdin.
const StdinPath = api.StdinPath

// The kinds of [Skip].
const (
	Ignored        = api.Ignored        // A rule leaves it out: it is hidden, ignored, a link or a device.
	Binary         = api.Binary         // It holds no text.
	NeedsExtractor = api.NeedsExtractor // It needs an [Extractor], and there was none.
	Unreadable     = api.Unreadable     // Reading it failed. What was indexed of it before is kept.
)

// ErrBinary is what an [Extractor] returns for a file that turns out to hold no text.
var ErrBinary = api.ErrBinary
