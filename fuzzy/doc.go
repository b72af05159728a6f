// Package fuzzy finds the word that was meant.
//
// [Write] encodes words and their counts, and [Open] uses those bytes in place, reading
// only what a question needs. A [Dictionary] knows words by their loosely folded
// form, so Natásha, Natasha and NATASHA are three spellings of one [Word].
//
// Words within three edits, completions and ladders come from finite-state
// transducers (vellum); those further off from a BK-tree. Distances count
// characters, not bytes.
package fuzzy
