package main

import (
	"cmp"
	"errors"
	"fmt"
	"os"

	"github.com/concord-search/concord/index"
	"github.com/concord-search/concord/internal/cli"
	"github.com/concord-search/concord/matcher"
)

const intro = `Examples:
  query "Prince Andrew"      every occurrence, in the nearest index
  query --loose -c natasha   a count, whatever the case, accents and line breaks
  query -c -f names.txt      a count for each pattern in a list
  query -k 2 "all is vanty"  within two edits
  query --rank "lofty sky"   the best passages for words half remembered
  query --collocates whale   the words that keep it company
  query --suggest Napolean   did you mean
  query people book.txt      search a file, with no index

Usage: query [flags] PATTERN [PATH...]

With PATHs (- is standard input) it searches those instead of the index. It exits
with 0 if something was found, 1 if nothing was, and 2 on an error.
`

// settings is the command line.
type settings struct {
	flags     *cli.Flags
	query     index.Query
	paths     []string
	lists     []patternList
	field     string
	batch     bool
	lastGlobs []string

	indexDir, dictionary string
	with                 []string
	reading              index.Options

	count, byFile, filesOnly, quiet    bool
	unmatched, onlyMatch, null, noPath bool
	kwic, json, csv                    bool
	stats, noSuggest                   bool
	color                              string
	before, after                      int

	suggest, complete, ladder, compare bool
	limit, distance                    int

	wordSettings
	rank     bool
	language string
}

func parse(args []string) (*settings, error) {
	s := &settings{flags: cli.NewFlags(command, intro, args), color: "auto"}
	s.query.Within = index.DefaultWithin
	s.declareMatching()
	s.declareOutput()
	s.declareWords()
	s.declareOthers()
	s.declareHabits()
	s.declareGeneral()
	s.flags.InsteadOf = insteadOf
	operands, err := s.flags.Parse(os.Stdout)
	if err != nil {
		return nil, err
	}
	if s.limit == 0 && s.flags.Given("limit") && !s.listsWords() {
		return nil, errors.New(`--limit: "0" is not a whole number of at least 1; see query --help`)
	}
	if err := s.checkCombination(); err != nil {
		return nil, err
	}
	switch f := s.flags; {
	case f.Given("regexp"):
		s.query.Kind = index.Regexp
	case f.Given("hamming"):
		s.query.Kind = index.Hamming
	case f.Given("edits"):
		s.query.Kind = index.Approximate
	}
	s.count, s.query.Globs = s.count || s.byFile, append(s.query.Globs, s.lastGlobs...)
	s.query.CountWords = s.byFile && (s.json || s.csv)
	s.query.Limit, s.reading.Workers = int64(s.limit), s.query.Workers
	return s, s.takePatterns(operands)
}

func (s *settings) declareMatching() {
	f, q := s.flags, &s.query
	f.Heading("What matches")
	f.Func("-e, --pattern PATTERN", "a pattern; may be repeated", func(pattern string) error {
		s.lists = append(s.lists, patternList{pattern: pattern})
		return nil
	})
	f.Func("-f, --file FILE", "a pattern on each line of FILE (- is standard input)", func(path string) error {
		s.lists = append(s.lists, patternList{path: path, isFile: true})
		return nil
	})
	f.Text(&s.field, "--field NAME", "with -f: FILE is a table; take this column, by its\nheader or its number")
	f.Bool(&q.IgnoreCase, "-i, --ignore-case", "ignore case")
	f.Bool(&q.SmartCase, "-S, --smart-case", "ignore case unless the pattern has a capital")
	f.Bool(&q.Loose, "--loose", "also ignore accents, kinds of quotes and dashes, and\nhow the text is spaced or wrapped")
	f.Bool(&q.Letters, "--letters", "also ignore all but letters and digits: a quotation\nneeds no punctuation")
	f.Bool(&q.WholeWords, "-w, --word", "whole words only")
	f.Bool(new(bool), "-E, --regexp", "patterns are RE2 expressions, matched within a line")
	f.Bool(&q.Multiline, "-U, --multiline", "with -E: a match may cross line ends")
	f.Bool(&q.NoUnicode, "--no-unicode", `with -E: \w, \s and \b know only ASCII`)
	f.Bool(&q.Invert, "-v, --invert-match", "the lines that have no match")
	f.Int(&q.Edits, 0, "-k, --edits N", "allow N insertions, deletions or substitutions")
	f.Bool(new(bool), "--hamming", "with -k: substitutions only, at every position")
	f.List(&q.AlsoNear, "--near TEXT", "only matches that have a match of TEXT close by")
	f.IntFunc(0, "--within N", "how close, in bytes (default 200)", func(n int) { q.Within = cmp.Or(int64(n), index.Touching) })
	f.List(&q.And, "--and TEXT", "only documents that also have a match of TEXT")
	f.List(&q.Not, "--not TEXT", "only documents that have none; these three repeat")
	f.List(&q.Globs, "-g, --glob GLOB", "only these documents; !GLOB leaves them out")
	f.IntFunc(1, "-m, --max-count N", "at most N matches in each document", func(n int) { q.PerDocument = int64(n) })
	f.Int(&s.limit, 0, "--limit N", "stop after N matches, or suggestions, of each pattern")
}

func (s *settings) declareOutput() {
	f := s.flags
	f.Heading("What is printed")
	f.Bool(&s.count, "-c, --count", "the number of matches")
	f.Bool(&s.byFile, "--by-file", "the number in each document")
	f.Bool(&s.filesOnly, "-l, --files-with-matches", "the paths of the documents that match")
	f.Bool(&s.unmatched, "-L, --files-without-match", "the paths of those that do not")
	f.Bool(&s.onlyMatch, "-o, --only-matching", "each match in place of its line")
	f.Bool(&s.noPath, "--no-filename", "no path before a line or a count")
	f.Bool(&s.null, "-0, --null", "a NUL after each path")
	f.Bool(&s.quiet, "-q, --quiet", "nothing")
	f.Int(&s.after, 0, "-A, --after-context N", "N lines after each match")
	f.Int(&s.before, 0, "-B, --before-context N", "N lines before it")
	f.IntFunc(0, "-C, --context N", "N lines on both sides", func(n int) {
		if !f.Given("after-context") {
			s.after = n
		}
		if !f.Given("before-context") {
			s.before = n
		}
	})
	f.Bool(&s.kwic, "--kwic", "a concordance, with the matches in one column")
	f.Func("--sort SIDE", "by the words of the left, right or match", func(side string) (err error) {
		s.query.Order, err = index.ParseOrder(side)
		return err
	})
	f.Bool(&s.json, "--json", "JSON Lines")
	f.Bool(&s.csv, "--csv", "CSV with a header")
	f.Func("--color WHEN", "auto, always or never; auto heeds $NO_COLOR", func(when string) error {
		s.color = when
		if when != "auto" && when != "always" && when != "never" {
			return fmt.Errorf("%q is not auto, always or never", when)
		}
		return nil
	})
	f.Bool(&s.stats, "--stats", "the work done, on standard error")
	f.Bool(&s.noSuggest, "--no-suggest", "no hints or suggestions when nothing is found")
}

func (s *settings) declareOthers() {
	f := s.flags
	f.Heading("Instead of searching")
	f.Bool(&s.rank, "--rank", "the passages that answer the words best; with\n--by-file, the documents")
	f.Text(&s.language, "--language NAME", "with --rank: stem in this language (default: auto)")
	f.Bool(&s.suggest, "--suggest", "what may have been meant by the pattern")
	f.Int(&s.distance, 0, "--distance N", "with --suggest: at most N edits away (0 to 3)")
	f.Bool(&s.complete, "--complete", "the commonest words that start with the pattern")
	f.Bool(&s.ladder, "--ladder", "a shortest chain between two words, a letter a step")
	f.Text(&s.dictionary, "--dictionary FILE", "for those three, a list of words in place of the index")
	f.Bool(&s.compare, "--compare", "time every matcher over the whole text")

	f.Heading("Reading PATHs")
	f.Text(&s.reading.Encoding, "--encoding NAME", "their encoding, and that of lists (default: auto)")
	f.Switch("--raw", "take documents, mail and archives as plain bytes", func() { s.reading.Raw = new(true) })
	f.Switch("--hidden", "take hidden files too", func() { s.reading.Hidden = new(true) })
	f.Switch("--no-ignore", "disregard .gitignore and .ignore", func() { s.reading.NoIgnore = new(true) })
	f.Switch("--follow", "take what symbolic links lead to", func() { s.reading.Follow = new(true) })

}

func (s *settings) declareGeneral() {
	f := s.flags
	f.Heading("General")
	f.Text(&s.indexDir, "--index DIR", cli.IndexHelp)
	f.List(&s.with, "--with DIR", cli.WithHelp)
	f.Func("--matcher NAME", matcherHelp(), func(name string) error {
		s.query.Matcher = matcher.Algorithm(name)
		return s.query.Matcher.Validate()
	})
	f.Bool(&s.query.NoSieve, "--scan", "read all the text, not only what the sieve admits")
	f.Int(&s.query.Workers, 1, "-j, --workers N", "how many search at once (default: every core)")
}

// matcherHelp lists the algorithms, five to a line.
func matcherHelp() string {
	help := ""
	for i, algorithm := range matcher.Algorithms() {
		switch {
		case i == 0:
			help = string(algorithm) + " (default)"
		case i%5 == 0:
			help += ",\n" + string(algorithm)
		default:
			help += ", " + string(algorithm)
		}
	}
	return help
}
