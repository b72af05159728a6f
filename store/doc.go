// Package store keeps the bytes of an index safe on disk. It has four nouns.
//
// A [Section] is a named sequence of bytes, cut into overlapping chunks and covered by
// checksums. A [Reader] returns any range of one, verified.
//
// A [Segment] is a bbolt file of sections. It is written once and never changed.
//
// A [Snapshot] is one state of a directory: the segments that its manifest lists,
// and a root record, which says what they mean. It stays whole and readable
// whatever is committed later, and takes no lock.
//
// A [Writer] builds segments aside and commits by replacing the manifest in one
// rename, so a crash at any moment leaves the old state or the new.
//
// Programs that search use package index, which is built on this one, and need only the
// errors from here. A few names are exported just for Concord's own packages, and say so.
// Those that Concord no longer needs are deprecated.
package store
