// Package fuzzy finds the word that was meant.
//
// [Write] encodes words and their counts, and [Open] uses those bytes in place, reading
// only what a lookup needs. A [Dictionary] knows words by their loosely folded
// form, so Natásha, Natasha and NATASHA are three spellings of one [Word].
//
// Words within three edits, completions and ladders come from finite-state
// transducers (vellum), searched with a Levenshtein automaton. Words further
// off come from a BK-tree (Burkhard and Keller, 1973). Suggestions are ranked
// by a noisy channel model (Kernighan, Church and Gale, 1990). Distances count
// characters, not bytes.
package fuzzy
