// Package index builds Concord indexes and searches them.
//
// # Building
//
// An index is a directory. [Update] adds files and folders to it, and a later call reads only
// what has changed. The index holds the text itself, so it answers when the files are gone.
// Plain text in any common encoding needs nothing more; for EPUB, PDF and the like, set
// [Options.Extractor] from package extract.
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
// position. The answer never depends on the matcher, the number of workers, the size of chunks
// or the history of the index. A query may have many patterns, which share one pass.
//
// [OpenAll] searches several indexes as one. Code that only searches can be written against [Searcher].
//
// # Errors
//
// A query that cannot be run gives a [*QueryError]. Errors about the directory itself are
// those of package store, such as store.ErrNotFound, store.ErrLocked and *store.DamagedError.
package index
