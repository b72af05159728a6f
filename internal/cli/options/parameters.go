package options

import (
	"cmp"
	"math"

	"github.com/concord-search/concord/matcher"
)

const (
	// maxWords is the most rows of a word list in one response.
	maxWords = 100_000
	// maxOffset is past the end of any document, and small enough that adding a length cannot overflow.
	maxOffset = 1 << 56
)

// apiOnly holds the parameters that are not flags of query, or that differ from the flag of the same name.
var apiOnly = []Option{
	{
		Name:  "q",
		Param: Param{Routes: SearchRoute | CountRoute | CollocatesRoute | NeighboursRoute, Required: true, Doc: "The pattern."},
		Text:  setPattern,
	},
	{
		Name:  "q",
		Param: Param{Routes: BreakdownRoute, Doc: "The pattern; with none, documents are counted."},
		Text:  setPattern,
	},
	{
		Name:  "q",
		Param: Param{Routes: RankRoute, Required: true, Doc: "The words."},
		Text: func(r *Request, words string) error {
			r.Rank.Text = words
			return nil
		},
	},
	{
		Name:  "q",
		Param: Param{Routes: SuggestRoute, Required: true, Doc: "What was typed."},
		Text:  setPattern,
	},
	{
		Name:  "q",
		Param: Param{Routes: CompleteRoute, Required: true, Doc: "The prefix."},
		Text:  setPattern,
	},
	{
		Name:  "q",
		Param: Param{Routes: DispersionRoute, Required: true, MaxItems: 8, Doc: "The patterns."},
		List:  addPattern,
	},
	{
		Name:  "path",
		Param: Param{Routes: documentRoutes, Required: true, Doc: "The document."},
		Text:  setPath,
	},
	{
		Name:  "q",
		Param: Param{Routes: TextRoute, Doc: "Cut the text at the matches of these."},
		List:  addPattern,
	},
	{
		Name:   "limit",
		Param:  Param{Routes: SearchRoute, Max: 50_000, Default: 100, Doc: "The most matches: 1,000, or 50,000 with csv."},
		Number: setLimit,
	},
	{
		Name:   "limit",
		Param:  Param{Routes: RankRoute, Min: 1, Max: 200, Default: 10, Doc: "The most to give."},
		Number: func(r *Request, n int64) { r.Rank.Limit = int(n) },
	},
	{
		Name:   "limit",
		Param:  Param{Routes: suggestRoutes, Min: 1, Max: 100, Default: defaultSuggestions, Doc: "The most to give."},
		Number: func(r *Request, n int64) { r.Suggest.Limit = int(n) },
	},
	{
		Name:   "limit",
		Param:  Param{Routes: wordListRoutes, Max: maxWords, Default: defaultWords, Doc: "The most rows; 0 is 100,000."},
		Number: func(r *Request, n int64) { r.Words.Limit = int(cmp.Or(n, maxWords)) },
	},
	{
		Name:   "limit",
		Param:  Param{Routes: DocumentsRoute, Max: 10_000, Default: 1000, Doc: "The most to give."},
		Number: setLimit,
	},
	{
		Name:   "limit",
		Param:  Param{Routes: BreakdownRoute, Max: 1000, Default: 20, Doc: "The most to give."},
		Number: setLimit,
	},
	{
		Name:   "limit",
		Param:  Param{Routes: DispersionRoute, Max: 100, Default: 10, Doc: "The most to give."},
		Number: setLimit,
	},
	{
		Name:   "offset",
		Param:  Param{Routes: SearchRoute | DocumentsRoute, Max: math.MaxInt32, Default: 0, Doc: "How many to pass over."},
		Number: func(r *Request, n int64) { r.Offset = n },
	},
	{
		Name:   "words",
		Param:  Param{Routes: BreakdownRoute, Doc: "Count each document's words too."},
		Switch: func(r *Request) { r.WithWords = true },
	},
	{
		Name:   "bins",
		Param:  Param{Routes: DispersionRoute, Max: 2000, Default: 300, Doc: "The parts of each document."},
		Number: func(r *Request, n int64) { r.Bins = max(n, 1) },
	},
	{
		Name:   "at",
		Param:  Param{Routes: NeighboursRoute, Max: math.MaxInt64, Default: 0, Doc: "The offset."},
		Number: func(r *Request, n int64) { r.At = n },
	},
	{
		Name:   "start",
		Param:  Param{Routes: TextRoute, Max: maxOffset, Default: 0, Doc: "The first byte."},
		Number: func(r *Request, n int64) { r.Start = n },
	},
	{
		Name:   "end",
		Param:  Param{Routes: TextRoute, Max: maxOffset, Doc: "The byte after the last: 16 KiB on, at most 1 MiB."},
		Number: func(r *Request, n int64) { r.End = n },
	},
	{
		Name:   "lines",
		Param:  Param{Routes: TextRoute, Doc: "Move both ends back to the start of a paragraph, and give the text only as parts, cut at line ends too."},
		Switch: func(r *Request) { r.ByLines = true },
	},
	{
		Name:  "stop",
		Param: Param{Routes: wordListRoutes, Doc: "Words to leave out."},
		List:  func(r *Request, word string) { r.Words.Stop = append(r.Words.Stop, word) },
	},
	{
		Name:  "stop-language",
		Param: Param{Routes: wordListRoutes, Doc: "Leave out the function words of these languages: names, codes, or auto for those of the text."},
		List:  func(r *Request, name string) { r.Words.StopLanguages = append(r.Words.StopLanguages, name) },
	},
	{
		Name:  "stop-language",
		Param: Param{Routes: RankRoute, Doc: "Mark the function words of these languages only as part of a longer match."},
		List:  func(r *Request, name string) { r.Words.StopLanguages = append(r.Words.StopLanguages, name) },
	},
	{
		Name:   "no-count",
		Param:  Param{Routes: SearchRoute, Doc: "Leave the count out if there are more matches than the limit, which is quicker."},
		Switch: func(r *Request) { r.NoCount = true },
	},
	{
		Name:  "in",
		Param: Param{Routes: globRoutes, Doc: "Only these documents or folders, as answers show their paths."},
		List:  func(r *Request, path string) { r.In = append(r.In, path) },
	},
	{
		Name:  "path",
		Param: Param{Routes: scanningRoutes &^ documentRoutes, Doc: "Only this document."},
		Text:  setPath,
	},
	{ // Unlike the flag, this may be empty, and it is checked only when a search runs.
		Name:  "matcher",
		Param: Param{Routes: matchingRoutes, Doc: "The algorithm, which never changes the answer."},
		Text: func(r *Request, name string) error {
			r.Query.Matcher = matcher.Algorithm(name)
			return nil
		},
	},
	{
		Name:   "partial",
		Param:  Param{Routes: AnyRoute, Doc: "Leave out the shards that have no live replica, and name them under missing."},
		Switch: func(r *Request) { r.Partial = true },
	},
}

func setPattern(r *Request, pattern string) error {
	r.Query.Patterns = []string{pattern}
	return nil
}

func addPattern(r *Request, pattern string) { r.Query.Patterns = append(r.Query.Patterns, pattern) }

func setPath(r *Request, path string) error {
	r.Path = path
	return nil
}

func setLimit(r *Request, n int64) { r.Limit = n }
