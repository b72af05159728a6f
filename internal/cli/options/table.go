package options

import (
	"cmp"
	"fmt"
	"math"
	"strings"

	"github.com/concord-search/concord/index/api"
	"github.com/concord-search/concord/internal/cli"
	"github.com/concord-search/concord/matcher"
)

// sections holds the flags of query, in the order of its help.
var sections = []section{
	{"What matches", []Option{
		{
			Name: "pattern",
			Flag: Flag{Short: 'e', Value: "PATTERN", Modes: anyMode &^ (Frequencies | Keywords), Help: "a pattern; may be repeated"},
			List: func(r *Request, pattern string) {
				r.PatternSources = append(r.PatternSources, PatternSource{Pattern: pattern})
			},
		},
		{
			Name: "file",
			Flag: Flag{
				Short: 'f', Value: "FILE", Modes: anyMode &^ (Frequencies | Keywords | Ladder),
				Help: "a pattern on each line of FILE (- is standard input)",
			},
			List: func(r *Request, path string) {
				r.PatternSources = append(r.PatternSources, PatternSource{Path: path, IsFile: true})
			},
		},
		{
			Name: "field",
			Flag: Flag{Value: "NAME", Modes: anyMode, Needs: "file", Help: "with -f: FILE is a table; take this column, by its\nheader or its number"},
			Text: func(r *Request, name string) error {
				r.Field = name
				return nil
			},
		},
		// The next three and --word change nothing outside matchingModes, but scripts may rely on their being accepted.
		{
			Name:   "ignore-case",
			Flag:   Flag{Short: 'i', Modes: anyMode, Help: "ignore case"},
			Param:  Param{Routes: matchingRoutes, Doc: "Ignore case."},
			Switch: func(r *Request) { r.Query.IgnoreCase = true },
		},
		{
			Name:   "smart-case",
			Flag:   Flag{Short: 'S', Modes: anyMode, Help: "ignore case unless the pattern has a capital"},
			Param:  Param{Routes: matchingRoutes, Doc: "Ignore case unless the pattern has a capital."},
			Switch: func(r *Request) { r.Query.SmartCase = true },
		},
		{
			Name:   "loose",
			Flag:   Flag{Modes: anyMode, Help: "also ignore accents, kinds of quotes and dashes, and\nhow the text is spaced or wrapped"},
			Param:  Param{Routes: matchingRoutes, Doc: "Also ignore accents, kinds of quotes and dashes, and spacing."},
			Switch: func(r *Request) { r.Query.Loose = true },
		},
		{
			Name:   "letters",
			Flag:   Flag{Modes: matchingModes, Help: "also ignore all but letters and digits: a quotation\nneeds no punctuation"},
			Param:  Param{Routes: matchingRoutes, Doc: "Also ignore all but letters and digits."},
			Switch: func(r *Request) { r.Query.Letters = true },
		},
		{
			Name:   "word",
			Flag:   Flag{Short: 'w', Modes: anyMode, Help: "whole words only"},
			Param:  Param{Routes: matchingRoutes, Doc: "Whole words only."},
			Switch: func(r *Request) { r.Query.WholeWords = true },
		},
		{
			Name:   "line-regexp",
			Flag:   Flag{Short: 'x', Modes: matchingModes, Help: "whole lines only"},
			Param:  Param{Routes: matchingRoutes, Doc: "Whole lines only."},
			Switch: func(r *Request) { r.Query.WholeLines = true },
		},
		{ // Collocates are found for one pattern at a time, so no patterns could compete there.
			Name:   "longest",
			Flag:   Flag{Modes: matchingModes &^ Collocates, Help: "no overlaps, even between patterns: the leftmost\nmatch is kept, then the longest"},
			Param:  Param{Routes: matchingRoutes &^ (CollocatesRoute | NeighboursRoute), Doc: "No overlaps, even between patterns: the leftmost match is kept, then the longest."},
			Switch: func(r *Request) { r.Query.Longest = true },
		},
		{
			Name: "regexp",
			Flag: Flag{
				Short: 'E', Modes: matchingModes, Excludes: []string{"letters", "edits"},
				Help: "patterns are RE2 expressions, matched within a line",
			},
			Param:  Param{Routes: matchingRoutes, Doc: "Patterns are RE2 expressions."},
			Switch: storeNothing,
		},
		{
			Name:   "multiline",
			Flag:   Flag{Short: 'U', Modes: matchingModes, Needs: "regexp", Help: "with -E: a match may cross line ends"},
			Param:  Param{Routes: matchingRoutes, Doc: "With regexp: a match may cross line ends."},
			Switch: func(r *Request) { r.Query.Multiline = true },
		},
		{
			Name:   "no-unicode",
			Flag:   Flag{Modes: matchingModes, Needs: "regexp", Help: `with -E: \w, \s and \b know only ASCII`},
			Param:  Param{Routes: matchingRoutes, Doc: "With regexp: classes and boundaries know only ASCII."},
			Switch: func(r *Request) { r.Query.NoUnicode = true },
		},
		{
			Name:   "invert-match",
			Flag:   Flag{Short: 'v', Modes: Searching, Excludes: []string{"kwic"}, Help: "the lines that have no match"},
			Param:  Param{Routes: matchingRoutes, Doc: "The lines that have no match."},
			Switch: func(r *Request) { r.Query.Invert = true },
		},
		{
			Name:   "edits",
			Flag:   Flag{Short: 'k', Value: "N", Modes: matchingModes, Help: "allow N insertions, deletions or substitutions"},
			Param:  Param{Routes: matchingRoutes, Max: api.MaxEdits, Doc: "Allow so many insertions, deletions or substitutions."},
			Number: func(r *Request, n int64) { r.Query.Edits = int(n) },
		},
		{
			Name:   "hamming",
			Flag:   Flag{Modes: matchingModes, Needs: "edits", Help: "with -k: substitutions only, at every position"},
			Param:  Param{Routes: matchingRoutes, Doc: "With edits: substitutions only."},
			Switch: storeNothing,
		},
		{
			Name:  "near",
			Flag:  Flag{Value: "TEXT", Modes: matchingModes, Help: "only matches that have a match of TEXT close by"},
			Param: Param{Routes: matchingRoutes, Doc: "Only matches that have a match of each of these close by."},
			List:  func(r *Request, text string) { r.Query.AlsoNear = append(r.Query.AlsoNear, text) },
		},
		{
			Name:   "within",
			Flag:   Flag{Value: "N", Modes: matchingModes, Needs: "near", Help: "how close, in bytes (default 200)"},
			Param:  Param{Routes: matchingRoutes, Max: math.MaxInt32, Default: api.DefaultWithin, Doc: "How close, in bytes."},
			Number: func(r *Request, n int64) { r.Query.Within = cmp.Or(n, api.Touching) },
		},
		{
			Name:  "and",
			Flag:  Flag{Value: "TEXT", Modes: matchingModes, Help: "only documents that also have a match of TEXT"},
			Param: Param{Routes: matchingRoutes, Doc: "Only documents that have a match of each of these."},
			List:  func(r *Request, text string) { r.Query.And = append(r.Query.And, text) },
		},
		{
			Name:  "not",
			Flag:  Flag{Value: "TEXT", Modes: matchingModes, Help: "only documents that have none; these three repeat"},
			Param: Param{Routes: matchingRoutes, Doc: "Only documents that have a match of none of these."},
			List:  func(r *Request, text string) { r.Query.Not = append(r.Query.Not, text) },
		},
		{
			Name:  "glob",
			Flag:  Flag{Short: 'g', Value: "GLOB", Modes: globModes, ChoosesDocuments: true, Help: "only these documents; !GLOB leaves them out"},
			Param: Param{Routes: globRoutes, Doc: "Only these documents; a leading ! leaves them out."},
			List:  addGlob,
		},
		{
			Name:  "author",
			Flag:  Flag{Value: "TEXT", Modes: globModes, ChoosesDocuments: true, Help: "only documents whose author has TEXT, loosely"},
			Param: Param{Routes: globRoutes, Doc: "Only documents whose author has one of these, loosely."},
			List:  func(r *Request, text string) { addFilter(r, api.Filter{Authors: []string{text}}) },
		},
		{
			Name:  "title",
			Flag:  Flag{Value: "TEXT", Modes: globModes, ChoosesDocuments: true, Help: "only documents whose title has TEXT, loosely"},
			Param: Param{Routes: globRoutes, Doc: "Only documents whose title has one of these, loosely."},
			List:  func(r *Request, text string) { addFilter(r, api.Filter{Titles: []string{text}}) },
		},
		{
			Name:   "max-count",
			Flag:   Flag{Short: 'm', Value: "N", Modes: Searching | Collocates, Min: 1, Help: "at most N matches in each document"},
			Param:  Param{Routes: matchingRoutes, Max: math.MaxInt32, Doc: "The most matches in each document."},
			Number: func(r *Request, n int64) { r.Query.PerDocument = n },
		},
		{ // Each route has a limit with bounds of its own, in parameters.go.
			Name: "limit",
			Flag: Flag{
				Value: "N", Modes: anyMode &^ (FilesWithoutMatch | Ladder | Compare),
				Help: "stop after N matches, or suggestions, of each pattern",
			},
			Number: func(r *Request, n int64) {
				r.Query.Limit = n
				r.Rank.Limit = int(n)
				r.Words.Limit = int(n)
				r.Suggest.Limit = int(n)
			},
		},
	}},
	{"What is printed", []Option{
		{ // A comparison counts in any case, so this flag changes nothing there.
			Name:   "count",
			Flag:   Flag{Short: 'c', Modes: Count | Compare, Selects: Count, Help: "the number of matches"},
			Switch: storeNothing,
		},
		{
			Name:  "by-file",
			Flag:  Flag{Modes: Count | Rank, Selects: Count, Help: "the number in each document"},
			Param: Param{Routes: CountRoute | BatchRoute | RankRoute, Doc: "Answer for each document."},
			Switch: func(r *Request) {
				r.ByFile = true
				r.Rank.ByDocument = true
			},
		},
		{
			Name:   "files-with-matches",
			Flag:   Flag{Short: 'l', Modes: FilesWithMatches, Selects: FilesWithMatches, Help: "the paths of the documents that match"},
			Switch: storeNothing,
		},
		{
			Name:   "files-without-match",
			Flag:   Flag{Short: 'L', Modes: FilesWithoutMatch, Selects: FilesWithoutMatch, Help: "the paths of those that do not"},
			Switch: storeNothing,
		},
		{
			Name:   "only-matching",
			Flag:   Flag{Short: 'o', Modes: Searching, Excludes: []string{"kwic", "invert-match"}, Help: "each match in place of its line"},
			Switch: func(r *Request) { r.OnlyMatch = true },
		},
		{
			Name: "lines",
			Flag: Flag{
				Modes: Searching, Excludes: []string{"kwic", "only-matching", "vimgrep"},
				Help: "each line that has a match, once and whole; -c and -m\nthen count lines",
			},
			Param:  Param{Routes: SearchRoute | CountRoute, Doc: "The lines that have a match, each once."},
			Switch: func(r *Request) { r.Query.Lines = true },
		},
		{
			Name:   "no-filename",
			Flag:   Flag{Short: 'h', Modes: anyMode &^ WordLists, Excludes: []string{"json", "csv", "kwic"}, Help: "no path before a line or a count"},
			Switch: func(r *Request) { r.NoPath = true },
		},
		{
			Name:   "no-line-number",
			Flag:   Flag{Short: 'N', Modes: anyMode &^ WordLists, Excludes: []string{"json", "csv", "kwic", "vimgrep"}, Help: "no line or column"},
			Switch: func(r *Request) { r.NoLine = true },
		},
		{
			Name:   "vimgrep",
			Flag:   Flag{Modes: anyMode, Help: "for Vim: the column in bytes, and the path first"},
			Switch: func(r *Request) { r.Vimgrep = true },
		},
		{
			Name:   "null",
			Flag:   Flag{Short: '0', Modes: anyMode &^ WordLists, Excludes: []string{"json", "csv", "kwic"}, Help: "a NUL after each path"},
			Switch: func(r *Request) { r.Null = true },
		},
		{
			Name:   "quiet",
			Flag:   Flag{Short: 'q', Modes: anyMode, Help: "nothing"},
			Switch: func(r *Request) { r.Quiet = true },
		},
		{
			Name:   "after-context",
			Flag:   Flag{Short: 'A', Value: "N", Modes: Search | Rank, Excludes: withoutContext, Help: "N lines after each match"},
			Number: func(r *Request, n int64) { r.After = int(n) },
		},
		{
			Name:   "before-context",
			Flag:   Flag{Short: 'B', Value: "N", Modes: Search | Rank, Excludes: withoutContext, Help: "N lines before it"},
			Number: func(r *Request, n int64) { r.Before = int(n) },
		},
		{
			Name: "context",
			Flag: Flag{Short: 'C', Value: "N", Modes: Search | Rank, Excludes: withoutContext, Help: "N lines on both sides"},
			Number: func(r *Request, n int64) {
				if !r.Given("after-context") {
					r.After = int(n)
				}
				if !r.Given("before-context") {
					r.Before = int(n)
				}
			},
		},
		{
			Name:   "kwic",
			Flag:   Flag{Modes: Search, Help: "a concordance, with the matches in one column"},
			Param:  Param{Routes: SearchRoute, Doc: "The context goes on across lines."},
			Switch: func(r *Request) { r.KWIC = true },
		},
		{
			Name:  "sort",
			Flag:  Flag{Value: "SIDE", Modes: Search, Help: "by the words of the left, right or match"},
			Param: Param{Routes: SearchRoute, Enum: []string{"left", "right", "match"}, Doc: "Order by the words there."},
			Text: func(r *Request, side string) (err error) {
				r.Query.Order, err = api.ParseOrder(side)
				return err
			},
		},
		{
			Name:   "json",
			Flag:   Flag{Modes: anyMode, Excludes: []string{"csv", "kwic"}, Help: "JSON Lines"},
			Switch: func(r *Request) { r.JSON = true },
		},
		{
			Name:   "csv",
			Flag:   Flag{Modes: anyMode, Excludes: []string{"kwic"}, Help: "CSV with a header"},
			Param:  Param{Routes: SearchRoute | BatchRoute | RankRoute | wordListRoutes, Doc: "Answer in CSV."},
			Switch: func(r *Request) { r.CSV = true },
		},
		{
			Name: "color",
			Flag: Flag{Value: "WHEN", Modes: anyMode, Help: "auto, always or never; auto heeds $NO_COLOR"},
			Text: func(r *Request, when string) error {
				if when != "auto" && when != "always" && when != "never" {
					return fmt.Errorf("%q is not auto, always or never", when)
				}
				r.Color = when
				return nil
			},
		},
		{
			Name:   "stats",
			Flag:   Flag{Modes: Searching | Rank, Help: "the work done, on standard error"},
			Switch: func(r *Request) { r.Stats = true },
		},
		{
			Name:   "no-suggest",
			Flag:   Flag{Modes: anyMode, Help: "no hints or suggestions when nothing is found"},
			Param:  Param{Routes: hintRoutes, Doc: "No hints or suggestions when nothing is found."},
			Switch: func(r *Request) { r.NoSuggest = true },
		},
	}},
	{"Word lists (50 rows, or --limit; 0 is all)", []Option{
		{
			Name:   "frequencies",
			Flag:   Flag{Modes: Frequencies, Selects: Frequencies, Help: "every word, commonest first; takes no pattern"},
			Switch: storeNothing,
		},
		{
			Name:   "collocates",
			Flag:   Flag{Modes: Collocates, Selects: Collocates, Help: "the words that keep company with the pattern"},
			Switch: storeNothing,
		},
		{
			Name:   "keywords",
			Flag:   Flag{Modes: Keywords, Selects: Keywords, Help: "the words that set the documents of -g apart"},
			Switch: storeNothing,
		},
		{
			Name:   "ngram",
			Flag:   Flag{Value: "N", Modes: Frequencies | Keywords, Min: 1, Help: "runs of N words (up to 5) in place of words"},
			Param:  Param{Routes: WordsRoute | KeywordsRoute, Max: api.MaxNgram, Default: 1, Doc: "List runs of so many words."},
			Number: func(r *Request, n int64) { r.Words.Ngram = int(n) },
		},
		{
			Name:   "span",
			Flag:   Flag{Value: "N", Modes: Collocates, Min: 1, Help: "with --collocates: N words either side (default 5)"},
			Param:  Param{Routes: CollocatesRoute, Min: 1, Max: api.MaxSpan, Default: 5, Doc: "How many words either side are near."},
			Number: func(r *Request, n int64) { r.Words.Span = int(n) },
		},
		{
			Name:   "min-count",
			Flag:   Flag{Value: "N", Modes: WordLists, Help: "only rows that count at least N"},
			Param:  Param{Routes: wordListRoutes, Max: math.MaxInt64, Doc: "The least count of a row."},
			Number: func(r *Request, n int64) { r.Words.MinCount = n },
		},
		{ // The parameter of this name takes the words themselves.
			Name: "stop",
			Flag: Flag{Value: "FILE", Modes: WordLists, Help: "leave out the words of FILE; or name a language,\nor auto, for its function words"},
			List: func(r *Request, path string) { r.StopFiles = append(r.StopFiles, path) },
		},
	}},
	{"Instead of searching", []Option{
		{
			Name: "rank",
			Flag: Flag{
				Modes: Rank | Suggest, Selects: Rank, Excludes: []string{"dictionary"},
				Help: "the passages that answer the words best; with\n--by-file, the documents; with --suggest, correct\nkeywords",
			},
			Param:  Param{Routes: SuggestRoute, Doc: "Correct keywords, which need not stand together."},
			Switch: func(r *Request) { r.Suggest.Keywords = true },
		},
		{
			Name: "meaning",
			Flag: Flag{
				Modes: Rank, Selects: Rank, OnlyFor: Index,
				Help: "the passages that mean what the words describe, in\nan index built with indexer --embed",
			},
			Param:  Param{Routes: RankRoute, Doc: "Find what the words describe, by the index's vectors."},
			Switch: func(r *Request) { r.Rank.Meaning = true },
		},
		{
			Name:  "language",
			Flag:  Flag{Value: "NAME", Modes: Rank, Help: "with --rank: stem in this language (default: auto)"},
			Param: Param{Routes: RankRoute, Doc: "Stem in this language."},
			Text: func(r *Request, name string) error {
				r.Rank.Language = name
				return nil
			},
		},
		{
			Name:   "suggest",
			Flag:   Flag{Modes: Suggest, Selects: Suggest, Help: "what may have been meant by the pattern"},
			Switch: storeNothing,
		},
		{
			Name:   "distance",
			Flag:   Flag{Value: "N", Modes: Suggest | Complete, Help: "at most N edits: 0 to 3, or for --complete 0 or 1"},
			Param:  Param{Routes: SuggestRoute | CompleteRoute, Max: 3, Doc: "The most edits. A completion allows 0 or 1."},
			Number: func(r *Request, n int64) { r.Suggest.Distance = new(int(n)) },
		},
		{
			Name:   "complete",
			Flag:   Flag{Modes: Complete, Selects: Complete, Help: "the commonest words that start with the pattern"},
			Switch: storeNothing,
		},
		{
			Name:   "ladder",
			Flag:   Flag{Modes: Ladder, Selects: Ladder, Help: "a shortest chain between two words, a letter a step"},
			Switch: storeNothing,
		},
		{
			Name: "dictionary",
			Flag: Flag{
				Value: "FILE", Modes: Spelling, OnlyFor: Index, Excludes: []string{"index", "with"},
				Help: "for those three, a word list in place of the index",
			},
			Text: func(r *Request, path string) error {
				r.Dictionary = path
				return nil
			},
		},
		{
			Name:   "compare",
			Flag:   Flag{Modes: Compare, Selects: Compare, Help: "time every matcher over the whole text"},
			Switch: storeNothing,
		},
	}},
	{"Reading PATHs", []Option{
		{
			Name: "encoding",
			Flag: Flag{Value: "NAME", Modes: anyMode, Help: "their encoding, and that of lists (default: auto)"},
			Text: func(r *Request, name string) error {
				r.Reading.Encoding = name
				return nil
			},
		},
		{
			Name:   "raw",
			Flag:   Flag{Modes: anyMode, OnlyFor: Paths, Help: "take documents, mail and archives as plain bytes"},
			Switch: func(r *Request) { r.Reading.Raw = new(true) },
		},
		{
			Name: "records",
			Flag: Flag{
				Value: "FIELD", Modes: anyMode, OnlyFor: Paths, Excludes: []string{"raw"},
				Help: "search this field of each record in JSON, CSV and TSV",
			},
			List: func(r *Request, field string) { r.Reading.Records = append(r.Reading.Records, field) },
		},
		{
			Name:   "hidden",
			Flag:   Flag{Modes: anyMode, OnlyFor: Paths, Help: "take hidden files too"},
			Switch: func(r *Request) { r.Reading.Hidden = new(true) },
		},
		{
			Name:   "no-ignore",
			Flag:   Flag{Modes: anyMode, OnlyFor: Paths, Help: "disregard .gitignore and .ignore"},
			Switch: func(r *Request) { r.Reading.NoIgnore = new(true) },
		},
		{
			Name:   "follow",
			Flag:   Flag{Modes: anyMode, OnlyFor: Paths, Help: "take what symbolic links lead to"},
			Switch: func(r *Request) { r.Reading.Follow = new(true) },
		},
	}},
	{"As in grep", []Option{
		{
			Name: "include",
			Flag: Flag{Value: "GLOB", Modes: globModes, ChoosesDocuments: true, Help: "-g GLOB"},
			List: addGlob,
		},
		{
			Name: "exclude",
			Flag: Flag{Value: "GLOB", Modes: globModes, ChoosesDocuments: true, Help: "-g !GLOB"},
			List: func(r *Request, glob string) { addGlob(r, "!"+glob) },
		},
		{
			Name: "exclude-dir",
			Flag: Flag{Value: "GLOB", Modes: globModes, ChoosesDocuments: true, Help: "-g !GLOB for folders, after all other globs"},
			List: func(r *Request, glob string) {
				glob = strings.TrimRight(glob, "/")
				if glob != "" && !strings.Contains(glob, "/") {
					glob = "**/" + glob + "/**/*" // A file with the folder's name is still searched.
				}
				r.lastGlobs = append(r.lastGlobs, "!"+glob)
			},
		},
		{
			Name:   "dereference-recursive",
			Flag:   Flag{Short: 'R', Modes: anyMode, OnlyFor: Paths, Help: "--follow"},
			Switch: func(r *Request) { r.Reading.Follow = new(true) },
		},
		{Name: "line-number", Flag: Flag{Short: 'n', Modes: anyMode, Help: "changes nothing"}, Switch: storeNothing},
		{Name: "recursive", Flag: Flag{Short: 'r', Modes: anyMode, Help: "changes nothing"}, Switch: storeNothing},
		{Name: "with-filename", Flag: Flag{Short: 'H', Modes: anyMode, Help: "changes nothing"}, Switch: storeNothing},
		{Name: "fixed-strings", Flag: Flag{Short: 'F', Modes: anyMode, Help: "changes nothing"}, Switch: storeNothing},
		{Name: "column", Flag: Flag{Modes: anyMode, Help: "changes nothing"}, Switch: storeNothing},
	}},
	{"General", []Option{
		{
			Name: "index",
			Flag: Flag{Value: "DIR", Modes: anyMode, OnlyFor: Index, Help: cli.IndexHelp},
			Text: func(r *Request, dir string) error {
				r.IndexDir = dir
				return nil
			},
		},
		{
			Name: "with",
			Flag: Flag{Value: "DIR", Modes: anyMode, OnlyFor: Index, Help: cli.WithHelp},
			List: func(r *Request, dir string) { r.With = append(r.With, dir) },
		},
		{
			Name: "matcher",
			Flag: Flag{Value: "NAME", Modes: Searching | Collocates, HelpFunc: matcherHelp},
			Text: func(r *Request, name string) error {
				r.Query.Matcher = matcher.Algorithm(name)
				return r.Query.Matcher.Validate()
			},
		},
		{
			Name:  "scan",
			Flag:  Flag{Modes: matchingModes | Rank, Help: "read all the text, not only what the sieve admits"},
			Param: Param{Routes: matchingRoutes | RankRoute, Doc: "Read all the text, not only what the sieve admits."},
			Switch: func(r *Request) {
				r.Query.NoSieve = true
				r.Rank.NoSieve = true
			},
		},
		{
			Name:  "workers",
			Flag:  Flag{Short: 'j', Value: "N", Modes: anyMode, Min: 1, Help: "how many search at once (default: every core)"},
			Param: Param{Routes: scanningRoutes, Max: 64, Doc: "How many search at once."},
			Number: func(r *Request, n int64) {
				r.Query.Workers = int(n)
				r.Rank.Workers = int(n)
				r.Words.Workers = int(n)
				r.Suggest.Workers = int(n)
				r.Reading.Workers = int(n)
			},
		},
	}},
}

// withoutContext names the flags whose output has no place for lines of context.
var withoutContext = []string{"only-matching", "kwic", "sort", "json", "csv"}

// storeNothing is the Switch of an option that has no field, since it is enough to know that it was given.
func storeNothing(*Request) {}

func addGlob(r *Request, glob string) {
	r.Query.Globs = append(r.Query.Globs, glob)
	r.Rank.Globs = append(r.Rank.Globs, glob)
	r.Words.Globs = append(r.Words.Globs, glob)
	r.Suggest.Globs = append(r.Suggest.Globs, glob)
}

// matcherHelp lists the algorithms, four to a line.
func matcherHelp() string {
	help := ""
	for i, algorithm := range matcher.Algorithms() {
		switch {
		case i == 0:
			help = string(algorithm) + " (default)"
		case i%4 == 0:
			help += ",\n" + string(algorithm)
		default:
			help += ", " + string(algorithm)
		}
	}
	return help
}

func addFilter(r *Request, more api.Filter) {
	for _, f := range []*api.Filter{&r.Query.Filter, &r.Rank.Filter, &r.Words.Filter, &r.Suggest.Filter} {
		f.Authors, f.Titles = append(f.Authors, more.Authors...), append(f.Titles, more.Titles...)
	}
}
