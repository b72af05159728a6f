// Package index builds Concord indexes and searches them.
//
// [Update] adds files and folders to an index directory, or brings it up to date.
// [Open] returns an [Index], which holds the text itself and answers a [Query] with
// matches, counts or suggestions. [OpenTemporary] does both for a single use.
//
// A search reports every occurrence, overlapping ones too, in the order of path and
// then position. The answer never depends on the matcher, the number of workers,
// the size of chunks or the history of the index.
//
// Errors about the directory itself are those of package store, such as
// store.ErrNotFound, store.ErrLocked and *store.DamagedError.
package index
