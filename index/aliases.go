package index

import "github.com/concord-search/concord/index/api"

// Query says what to find. See [api.Query].
type Query = api.Query

// Kind says how a pattern is read. See [api.Kind].
type Kind = api.Kind

// Order is an order of matches. See [api.Order].
type Order = api.Order

// QueryError is a query that cannot be run. See [api.QueryError].
type QueryError = api.QueryError

// Stats is the work that a search did. See [api.Stats].
type Stats = api.Stats

// Match is one occurrence of a pattern. See [api.Match].
type Match = api.Match

// DocumentCount is the number of matches of one pattern in one document. See [api.DocumentCount].
type DocumentCount = api.DocumentCount

// Document is the text of one file, or a text that was put. See [api.Document].
type Document = api.Document

// RankQuery asks [Index.Rank] for the best passages. See [api.RankQuery].
type RankQuery = api.RankQuery

// Ranking is the result of a [RankQuery]. See [api.Ranking].
type Ranking = api.Ranking

// Passage is some sentences with their score. See [api.Passage].
type Passage = api.Passage

// Share is what one word adds to a score. See [api.Share].
type Share = api.Share

// Correction says which words stood for one that the index lacks. See [api.Correction].
type Correction = api.Correction

// WordQuery asks [Index.Words] for a list of words. See [api.WordQuery].
type WordQuery = api.WordQuery

// List is a kind of word list. See [api.List].
type List = api.List

// Word is one row of a word list. See [api.Word].
type Word = api.Word

// SuggestOptions directs [Suggest] and [Complete]. See [api.SuggestOptions].
type SuggestOptions = api.SuggestOptions

// Suggestion is text that may have been meant. See [api.Suggestion].
type Suggestion = api.Suggestion

// Attempt is a request that [Hints] is asked about. See [api.Attempt].
type Attempt = api.Attempt

// Task is what was done in an [Attempt]. See [api.Task].
type Task = api.Task

// Hint says why little or nothing was found. See [api.Hint].
type Hint = api.Hint

// Cause is the reason for a [Hint]. See [api.Cause].
type Cause = api.Cause

// Retry is the change that a [Hint] proposes. See [api.Retry].
type Retry = api.Retry

// Corpus is what an [Index] and [Files] have in common. See [api.Corpus].
type Corpus = api.Corpus

// Searcher is a [Corpus] that also ranks and lists words, as an [Index] does. See [api.Searcher].
type Searcher = api.Searcher

// Source is the text of a document, with its pages and sections. See [api.Source].
type Source = api.Source

// Options directs an update. See [api.Options].
type Options = api.Options

// Partition is one share of the files. See [api.Partition].
type Partition = api.Partition

// Report says what an update did. See [api.Report].
type Report = api.Report

// Flaw is a document of which only a part could be read. See [api.Flaw].
type Flaw = api.Flaw

// Skip is a file or folder that was not read. See [api.Skip].
type Skip = api.Skip

// SkipKind sorts the reasons for a [Skip]. See [api.SkipKind].
type SkipKind = api.SkipKind

// Info describes an index. See [api.Info].
type Info = api.Info

// Filter chooses documents by their authors and titles. See [api.Filter].
type Filter = api.Filter

// Embedder returns a vector for each of some texts. See [api.Embedder].
type Embedder = api.Embedder

// Embedding says how an index turns text into vectors. See [api.Embedding].
type Embedding = api.Embedding

// EmbedError is a failure of an [Embedder]. See [api.EmbedError].
type EmbedError = api.EmbedError

// Extractor finds the text of a file that is not plain text. See [api.Extractor].
type Extractor = api.Extractor

// File is what an [Extractor] reads. See [api.File].
type File = api.File

// Members takes the documents inside a [File]. See [api.Members].
type Members = api.Members

// Member is a document inside a file. See [api.Member].
type Member = api.Member

// Extracted describes what an [Extractor] wrote. See [api.Extracted].
type Extracted = api.Extracted

// Mark says where a page or section begins. See [api.Mark].
type Mark = api.Mark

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

// The tasks of an [Attempt].
const (
	SearchTask      = api.SearchTask      // Finding or counting matches.
	UnmatchedTask   = api.UnmatchedTask   // Listing the documents that have no match.
	RankTask        = api.RankTask        // Ranking passages or documents.
	FrequenciesTask = api.FrequenciesTask // Listing the commonest words.
	CollocatesTask  = api.CollocatesTask  // Listing the words near a pattern.
	KeywordsTask    = api.KeywordsTask    // Listing the words that set some documents apart.
	SuggestTask     = api.SuggestTask     // Correcting the patterns.
	CompleteTask    = api.CompleteTask    // Completing the patterns.
)

// The causes of a [Hint]. Package [api] describes them.
const (
	CauseUnquoted   = api.CauseUnquoted
	CauseUnreadPipe = api.CauseUnreadPipe
	CauseNoDocument = api.CauseNoDocument
	CauseNoContrast = api.CauseNoContrast
	CauseMarkup     = api.CauseMarkup
	CauseExpression = api.CauseExpression
	CauseDialect    = api.CauseDialect
	CauseMultiline  = api.CauseMultiline
	CauseSpace      = api.CauseSpace
	CauseSpelling   = api.CauseSpelling
	CauseCondition  = api.CauseCondition
	CauseLoose      = api.CauseLoose
	CauseScattered  = api.CauseScattered
	CausePrefix     = api.CausePrefix
	CauseCommoner   = api.CauseCommoner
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
