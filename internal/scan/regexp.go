package scan

import (
	"bytes"
	"regexp"
	"regexp/syntax"
	"slices"
	"sync"
	"unicode/utf8"

	"github.com/concord-search/concord/internal/charset"
	"github.com/concord-search/concord/internal/fold"
	"github.com/concord-search/concord/internal/linefilter"
	"github.com/concord-search/concord/internal/literals"
	"github.com/concord-search/concord/internal/position"
	"github.com/concord-search/concord/internal/sieve"
	"github.com/concord-search/concord/matcher"
)

const (
	// minSelectiveLiteral is how long a literal must be to rule out most lines by itself.
	minSelectiveLiteral = 4

	// A line can be gigabytes long, and a list of all that is in it would be as large.
	// Text longer than maxPrefiltered is not searched for literals, and a line longer than
	// maxListedLine has its matches found one at a time.
	maxPrefiltered = 4 << 20
	maxListedLine  = 64 << 10
)

// An expression is the Plan of a regular expression. Package regexp is slow, so it is given
// only the lines that hold a literal which every match needs, or that pass a line filter.
type expression struct {
	name       string
	re         *regexp.Regexp
	wholeWords bool

	// Package regexp cannot resume a search in the middle of a line, since it would lose the
	// context that ^ and \b look at. These two find one match at a time, as their first group.
	// firstMatch starts at the start of a line, and nextMatch one character before the place
	// to go on from. Under wholeWords they include the characters either side.
	firstMatch, nextMatch func() (*regexp.Regexp, error)

	program func() (*syntax.Prog, error) // for whole words in scripts without spaces

	need      *literals.Need
	prefilter matcher.Set // finds the best literals of need; nil if there are none
	mode      fold.Mode   // under which those are found

	lines *linefilter.Filter // stands in for literals that are missing or short; may be nil
}

// NewExpression plans a search for an RE2 expression. The mode is Exact or Case.
func NewExpression(pattern string, options Options) (Plan, error) {
	flags := syntax.Perl
	if options.Mode == fold.Case {
		flags |= syntax.FoldCase
	}
	tree, err := syntax.Parse(pattern, flags)
	if err != nil {
		return nil, err
	}
	e, whole := &expression{name: "regexp", wholeWords: options.WholeWords}, tree.String()
	first, again := `(`+whole+`)`, `(?s:.)(`+whole+`)`
	if e.wholeWords {
		const other = `[^\pL\p{Nd}\pM]`
		word := first + `(?:` + other + `|$)`
		first, again = `(?:^|`+other+`)`+word, other+word
	}
	e.firstMatch = sync.OnceValues(func() (*regexp.Regexp, error) { return regexp.Compile(first) })
	e.nextMatch = sync.OnceValues(func() (*regexp.Regexp, error) { return regexp.Compile(again) })
	e.program = sync.OnceValues(func() (*syntax.Prog, error) { return syntax.Compile(tree.Simplify()) })
	e.re, err = regexp.Compile(whole)
	if err != nil {
		return nil, err
	}
	var ignoreCase bool
	e.need, ignoreCase = literals.Of(tree)
	if ignoreCase {
		e.mode = fold.Case
	}
	var required [][]byte
	for _, s := range e.need.Best() {
		required = append(required, e.mode.Append(nil, []byte(s)))
	}
	if required == nil || slices.ContainsFunc(required, func(s []byte) bool { return len(s) < minSelectiveLiteral }) {
		e.lines = linefilter.New(tree)
	}
	if required != nil {
		e.prefilter, err = matcher.NewSet(options.Matcher, required)
		e.name = options.matcherName(e.prefilter) + "+regexp"
	}
	return e, err
}

func (e *expression) Candidates(s sieve.Sieve) (sieve.Blocks, error) {
	return e.linesThatMeet(s, e.need)
}

// linesThatMeet returns the blocks in which a line may start that holds what need asks for.
func (e *expression) linesThatMeet(s sieve.Sieve, need *literals.Need) (sieve.Blocks, error) {
	switch {
	case need == nil:
		return s.All(), nil
	case need.Literal != "":
		blocks, err := s.Admit(sieve.NewProbe(e.mode.Append(nil, []byte(need.Literal)), e.mode))
		if err != nil {
			return nil, err
		}
		return s.LineStarts(blocks)
	case need.Any != nil:
		return union(s, len(need.Any), func(i int) (sieve.Blocks, error) { return e.linesThatMeet(s, need.Any[i]) })
	}
	all := s.All()
	for _, part := range need.All {
		blocks, err := e.linesThatMeet(s, part)
		if err != nil {
			return nil, err
		}
		all.And(blocks)
	}
	return all, nil
}

func (e *expression) Scan(w *Worker, own position.Span, yield func(Hit)) error {
	text, base, err := w.readLines(own)
	if err != nil {
		return err
	}
	var start int
	found := func(from, to int) { yield(Hit{Start: base + int64(start+from), End: base + int64(start+to)}) }
	nextLikely := e.likelyPlaces(w, text)
	for next := 0; next < len(text) && err == nil; {
		at := nextLikely(next)
		if at < 0 {
			break
		}
		end := position.LineEnd(text, at)
		start, next = next+position.LineStart(text[next:], at-next), end+1
		if e.lines == nil || !e.prefilters(text) || e.lines.Next(text[start:end]) >= 0 {
			err = e.matchLine(text[start:end], found)
		}
	}
	return err
}

// prefilters reports whether the likely lines of text are found by their literals. If not,
// the line filter finds them.
func (e *expression) prefilters(text []byte) bool {
	return e.prefilter != nil && len(text) <= maxPrefiltered
}

// likelyPlaces returns a function that takes the start of a line, and returns some position
// in the first line from there on that may match; or -1 if there is none.
func (e *expression) likelyPlaces(w *Worker, text []byte) func(from int) int {
	if !e.prefilters(text) {
		return func(from int) int {
			if e.lines == nil {
				return from
			} else if at := e.lines.Next(text[from:]); at >= 0 {
				return from + at
			}
			return -1
		}
	}
	haystack, origin := text, func(at int) int { return at }
	if e.mode != fold.Exact {
		w.view.folded.Reset(text, e.mode)
		haystack, origin = w.view.folded.Folded, w.view.folded.Origin
	}
	w.starts = w.starts[:0]
	e.prefilter.Each(haystack, func(_, at int) { w.starts = append(w.starts, at) })
	slices.Sort(w.starts)
	starts := w.starts
	return func(from int) int {
		for ; len(starts) > 0; starts = starts[1:] {
			if at := origin(starts[0]); at >= from {
				return at
			}
		}
		return -1
	}
}

// readLines returns the whole lines that start in own, and where the first starts. The LF of
// a CRLF is taken for an empty line, which is harmless, since empty matches are not reported.
func (w *Worker) readLines(own position.Span) (text []byte, base int64, err error) {
	for ahead := int64(256); ; ahead *= 4 {
		text, base, err = w.Read(own.From-1, own.To+ahead)
		if err != nil {
			return nil, 0, err
		}
		first, last := 0, int(own.To-1-base)
		if own.From > w.Bounds.From {
			first = position.LineEnd(text[:last], 0) + 1
			if first > last {
				return nil, 0, nil
			}
		} else if bytes.HasPrefix(text, []byte(charset.BOM)) {
			first = len(charset.BOM)
		}
		if end := position.LineEnd(text, last); end < len(text) || base+int64(end) == w.Bounds.To {
			return text[first:end], base + int64(first), nil
		}
	}
}

// matchLine yields the matches in one line that are not empty.
func (e *expression) matchLine(line []byte, yield func(from, to int)) error {
	if e.wholeWords && bytes.ContainsFunc(line, fold.IsUnspaced) {
		program, err := e.program()
		if err == nil {
			eachWholeWord(program, line, yield)
		}
		return err
	}
	if !e.wholeWords && len(line) <= maxListedLine {
		for _, match := range e.re.FindAllIndex(line, -1) {
			if match[0] < match[1] {
				yield(match[0], match[1])
			}
		}
		return nil
	}
	for next, at := e.firstMatch, 0; ; next = e.nextMatch {
		re, err := next()
		if err != nil {
			return err
		}
		match := re.FindSubmatchIndex(line[at:])
		if match == nil {
			return nil
		}
		from, to := at+match[2], at+match[3]
		at = to
		if from < to {
			yield(from, to)
			_, size := utf8.DecodeLastRune(line[:to])
			at -= size
		}
	}
}

func (e *expression) Name() string { return e.name }
