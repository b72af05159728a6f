// Package matcher finds every occurrence of a byte string in a text,
// overlapping occurrences included.
//
// A [Matcher] looks for one pattern and a [Set] for many at once. Both are
// compiled for an [Algorithm], never change afterwards, and may be shared by
// any number of goroutines. Every algorithm gives the same answer; [Auto] gives
// it soonest, in time linear in the text and the number of occurrences.
package matcher
