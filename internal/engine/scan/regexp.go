package scan

import (
	"regexp/syntax"

	"github.com/concord-search/concord/internal/algo/regex"
	"github.com/concord-search/concord/internal/format/sieve"
	"github.com/concord-search/concord/internal/text/fold"
	"github.com/concord-search/concord/matcher"
)

// MaxMultilineMatch is the most bytes in a match under [Options.Multiline].
const MaxMultilineMatch = 64 << 10

// A PatternError is an error in one pattern among several.
type PatternError struct {
	Pattern int
	Err     error
}

func (e *PatternError) Error() string { return e.Err.Error() }

// regexps is the Plan of some regular expressions. One pass over the text, the prefilter, looks for the literals
// that any expression needs. Each expression then runs only around its own literals.
type regexps struct {
	Options
	all      []compiledRegexp
	barriers regex.ByteSet // These bytes are barriers for every expression: no match can cross them.

	prefilter     matcher.Set // It is nil if no expression has literals.
	prefilterMode fold.Mode   // The text of a view is folded further in this mode for the prefilter.
	triggers      []trigger   // Each literal of the prefilter has one.
	unfiltered    []int32     // These expressions have no literals.
}

type compiledRegexp struct {
	*regex.Expression
	need *regex.Need
	mode fold.Mode // The text must meet need when folded in this mode.
}

// NewExpressions plans a search for RE2 expressions. The mode must not be Letters.
func NewExpressions(patterns []string, options Options) (Plan, error) {
	p := &regexps{Options: options, all: make([]compiledRegexp, len(patterns)), barriers: regex.ByteSet{^uint64(0), ^uint64(0)}}
	for i, pattern := range patterns {
		e, err := regex.Compile(pattern, regex.Options{
			IgnoreCase: options.Mode == fold.Case && (!options.SmartCase || !regex.HasCapital(pattern)), Loose: options.Mode == fold.Loose,
			WholeWords: options.WholeWords, WholeLines: options.WholeLines, ASCII: options.ASCII, Multiline: options.Multiline,
		})
		if err != nil {
			return nil, &PatternError{i, err}
		}
		need, ignoreCase := regex.NeedOf(e.Tree)
		p.all[i] = compiledRegexp{Expression: e, need: need}
		if options.Mode == fold.Loose {
			p.all[i].mode = fold.Loose
		} else if ignoreCase {
			p.all[i].mode = fold.Case
			p.prefilterMode = fold.Case
		}
		p.barriers.And(&e.Barriers)
	}
	return p, p.compilePrefilter()
}

func (p *regexps) Name() string {
	if p.prefilter == nil {
		return "regexp"
	}
	return p.matcherName(p.prefilter) + "+regexp"
}

func (p *regexps) Candidates(s sieve.Sieve) (sieve.Blocks, error) {
	if len(p.all) > maxSieved {
		return s.All(), nil
	}
	return union(s, len(p.all), func(i int) (sieve.Blocks, error) { return p.candidates(s, &p.all[i]) })
}

// candidates steps back from the literals of an expression to where its matches may start. The sieve knows where
// lines end, so stepping back needs a bound on the lines that a match can cross.
func (p *regexps) candidates(s sieve.Sieve, e *compiledRegexp) (sieve.Blocks, error) {
	const maxLines = 8
	var opening *syntax.Regexp
	var crossed int
	switch {
	case p.Mode == fold.Loose && p.Multiline: // A space may stand for any number of lines.
	case p.Mode == fold.Loose:
		opening, crossed = regex.Opening(e.Tree, ' ', maxLines)
	case p.Multiline:
		opening, crossed = regex.Opening(e.Tree, '\n', maxLines)
	default:
		return meeting(s, e.need, e.mode, s.LineStarts)
	}
	blocks, err := s.All(), error(nil)
	if opening != nil {
		need, _ := regex.NeedOf(opening)
		blocks, err = meeting(s, need, e.mode, func(b sieve.Blocks) (_ sieve.Blocks, err error) {
			for line := 0; line <= crossed && err == nil; line++ {
				b, err = s.LineStarts(b)
			}
			return b, err
		})
	}
	if err != nil || !p.Multiline {
		return blocks, err
	}
	near, err := meeting(s, e.need, e.mode, func(b sieve.Blocks) (sieve.Blocks, error) { return s.Within(b, MaxMultilineMatch), nil })
	if err == nil {
		blocks.And(near)
	}
	return blocks, err
}

// meeting returns the blocks in which a match that meets need may start. Given the blocks of a
// literal, toStarts returns those in which a match that holds it may start.
func meeting(s sieve.Sieve, need *regex.Need, mode fold.Mode, toStarts func(sieve.Blocks) (sieve.Blocks, error)) (sieve.Blocks, error) {
	switch {
	case need == nil:
		return s.All(), nil
	case need.Literal != "":
		blocks, err := s.Admit(sieve.NewProbe(mode.Append(nil, []byte(need.Literal)), mode))
		if err != nil {
			return nil, err
		}
		return toStarts(blocks)
	case need.Any != nil:
		return union(s, len(need.Any), func(i int) (sieve.Blocks, error) { return meeting(s, need.Any[i], mode, toStarts) })
	}
	all := s.All()
	for _, part := range need.All {
		blocks, err := meeting(s, part, mode, toStarts)
		if err != nil {
			return nil, err
		}
		all.And(blocks)
	}
	return all, nil
}
