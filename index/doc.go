// Package index builds Concord indexes and searches them.
//
// The types of requests and results, such as [Query] and [Match], are aliases. Package [api] describes their fields.
//
// # Building
//
// An index is a directory. [Update] adds files and folders to it, and a later call reads only
// what has changed. The index holds the text itself, so it answers when the files are gone.
// Plain text in any common encoding needs nothing more; for EPUB, PDF and the like, set
// [api.Options.Extractor] from package extract.
//
// Text that is not a file goes in through a [Writer]: [Writer.Put] each text under a name, and
// then [Writer.Commit]. [OpenTemporary] indexes files for a single use.
//
// # Searching
//
// [Open] returns an [Index], which is one state of the directory and is not disturbed by later
// updates. Describe what to find in a [Query], and pass that to one of:
//
//   - [Index.Search], for each match with its document, line and column
//   - [Index.Count], for the number of matches, which is much quicker
//   - [Index.CountByDocument], for that number in each document
//   - [Index.DidYouMean], for other patterns when one finds nothing
//
// A search reports every occurrence, overlapping ones too, in the order of path and then
// position. The result never depends on the matcher, the number of workers, the size of chunks
// or the history of the index. A query may have many patterns, which share one pass.
//
// [OpenAll] searches several indexes as one.
//
// # Ranking
//
// A search needs the text right. For something half remembered, give [Index.Rank] a few words in a [RankQuery].
// No word is required, each matches in all its forms, and one that the index lacks is corrected. The [Ranking]
// has the best passages, each with its place, its text and the parts of its score. Set ByDocument to
// rank whole documents.
//
// To find a passage from a description in other words, build the index with an [Embedding] and an [Embedder], which
// is a function of yours that asks a model for vectors. Then set Meaning in the query, and give it the same function.
//
// # Word lists
//
// [Index.Words] yields the list that a [WordQuery] names, with exact counts:
//
//   - [Frequencies], of words or of n-grams
//   - [Collocates], the words that keep company with a pattern
//   - [Keywords], the words that set some documents apart from the rest
//
// # Files with no index
//
// [OpenFiles] searches files, folders and pipes where they are, as grep does. [Files] takes the same Query
// and finds the same matches, but reads everything each time, and neither ranks nor lists words.
//
// # A Searcher of your own
//
// Code that only searches can be written against [Searcher], or against [Corpus] if Files should do too.
// Any package can implement them. [api.Document.WithText] makes its documents readable, and a [Source]
// adds their pages and sections.
//
// # Errors
//
// A query that cannot be run gives a [*QueryError]. Errors about the directory itself are
// those of package store, such as store.ErrNotFound, store.ErrLocked and *store.DamagedError.
package index
