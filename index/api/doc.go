// Package api defines the requests and results of Concord, with all their fields. Start with package index,
// which teaches their use and has an alias for everything here, so that a program needs to import only that.
//
//   - A [Query] asks for each [Match] of some patterns.
//   - A [RankQuery] asks for a [Ranking] of passages.
//   - A [WordQuery] asks for a list, with a [Word] in each row.
//   - [Options] direct an update, and a [Report] says what it did.
//   - A [Searcher] answers the three kinds of query.
//
// The types live apart so that the engine beneath package index can use them too, and nothing is converted.
package api
