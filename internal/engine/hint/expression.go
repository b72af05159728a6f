package hint

import (
	"fmt"
	"regexp"
	"regexp/syntax"
	"slices"
	"strings"
	"sync"

	"github.com/concord-search/concord/index/api"
)

// sureSigns matches what is seldom in a literal pattern: an anchor, an alternative, a repeated dot, a range, a
// class such as \d, a flag or a counted repeat.
var sureSigns = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`^\^.|^[^$]+\$$|[^\s|]\|[^\s|=]|\.[*+]|\[(\^.|[^\]]*(a-z|A-Z|0-9|:alpha:|:digit:|:space:))|` +
		`\\[bdswDSW](\PL|$)|\\[<>.]|\(\?[a-z:]|\S\\?\{\d+(,\d*)?\\?\}`)
})

// faintSigns matches what prose and code have too, as in "colou?r", "gr[ae]y", "wh.le", "whal*" and "a\tb".
var faintSigns = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`\\|[\pL\pN)\]][?*+]+\pL|\][\pL?*+]|^\S*\pL\.+\pL\S*$|^\S*[\pL)][?*+]$|^\[.+\]$`)
})

// expression finds the literal patterns that look like expressions. A faint sign counts only if the expression
// has a match, and only in a single search, since it is never worth searching a whole list again.
func (in *inquiry) expression() (*api.Hint, error) {
	if in.Query.Kind != api.Literal || in.Query.Letters || in.Verbatim {
		return nil, nil
	}
	var patterns []int
	for _, i := range in.suspects {
		text := in.Query.Patterns[i]
		if !strings.ContainsAny(text, `\^$|.*+?[{`) {
			continue
		}
		isMeant := sureSigns().MatchString(text)
		if _, ok := in.failedAlone(); ok && !isMeant && faintSigns().MatchString(text) {
			var err error
			if isMeant, err = in.finds(asExpression(text)); err != nil {
				return nil, err
			}
		}
		if isMeant && parse(fromGNU(text)) != nil {
			patterns = append(patterns, i)
		}
	}
	if len(patterns) == 0 {
		return nil, nil
	}
	text := in.Query.Patterns[patterns[0]]
	retry := asExpression(text)
	message := fmt.Sprintf("%s was taken literally; for an expression add %s", quote(text), in.option("regexp", ""))
	if retry.Multiline {
		message += " " + in.option("multiline", "")
	}
	if retry.Text != text {
		message += ", and write " + retry.Text
	}
	return in.about(patterns, message, retry), nil
}

// asExpression returns the change that reads a literal pattern as the expression that it looks like.
func asExpression(text string) api.Retry {
	text = fromGNU(text)
	if stem, ok := strings.CutSuffix(text, "*"); ok && regexp.QuoteMeta(stem) == stem {
		text = stem + `\w*` // The star is meant as in a glob.
	}
	return api.Retry{Text: text, Regexp: true, Multiline: hasPart(parse(text), needsLineEnd)}
}

func (in *inquiry) dialect() (*api.Hint, error) {
	patterns := in.expressionsThat(func(text string) bool { return fromGNU(text) != text && parse(fromGNU(text)) != nil })
	if len(patterns) == 0 {
		return nil, nil
	}
	text := in.Query.Patterns[patterns[0]]
	message := fmt.Sprintf("%s is written for GNU grep; RE2 spells it %s", quote(text), fromGNU(text))
	return in.about(patterns, message, api.Retry{Text: fromGNU(text)}), nil
}

// fromGNU returns the RE2 spelling of an expression that has escapes of GNU grep, and any other unchanged.
func fromGNU(text string) string {
	if !strings.Contains(text, `\`) {
		return text
	}
	// Each replacer steps over an escaped backslash.
	text = strings.NewReplacer(`\\`, `\\`, `\<`, `\b`, `\>`, `\b`).Replace(text)
	// An escaped bracket is mostly meant literally, so it takes a bar or a count to show that the expression is a basic one.
	escapes := strings.ReplaceAll(text, `\\`, "")
	_, afterBrace, _ := strings.Cut(escapes, `\{`)
	hasCount := afterBrace != "" && afterBrace[0] >= '0' && afterBrace[0] <= '9'
	hasBar := strings.Contains(escapes, `\|`) && !strings.Contains(escapes, `\|\|`)
	if !hasCount && !hasBar {
		return text
	}
	return strings.NewReplacer(`\\`, `\\`, `\|`, `|`, `\(`, `(`, `\)`, `)`, `\{`, `{`, `\}`, `}`, `\+`, `+`, `\?`, `?`).Replace(text)
}

// multiline finds the expressions that spell out a line end. A single one that only allows for it, as \s does, is tried.
func (in *inquiry) multiline() (*api.Hint, error) {
	if in.Query.Multiline {
		return nil, nil
	}
	retry := api.Retry{Multiline: true}
	patterns := in.expressionsThat(func(text string) bool { return hasPart(parse(text), needsLineEnd) })
	if text, ok := in.failedAlone(); ok && len(patterns) == 0 && in.Query.Kind == api.Regexp && hasPart(parse(text), allowsLineEnd) {
		if isFound, err := in.finds(retry); !isFound {
			return nil, err
		}
		patterns = in.suspects
	}
	if len(patterns) == 0 {
		return nil, nil
	}
	message := fmt.Sprintf("%s is matched within one line; to cross line ends add %s", quote(in.Query.Patterns[patterns[0]]), in.option("multiline", ""))
	return in.about(patterns, message, retry), nil
}

// expressionsThat returns the suspects that pass a test, if the patterns are expressions.
func (in *inquiry) expressionsThat(test func(text string) bool) []int {
	if in.Query.Kind != api.Regexp {
		return nil
	}
	return slices.DeleteFunc(slices.Clone(in.suspects), func(i int) bool { return !test(in.Query.Patterns[i]) })
}

// parse returns nil for an expression that is malformed.
func parse(text string) *syntax.Regexp {
	tree, err := syntax.Parse(text, syntax.Perl)
	if err != nil {
		return nil
	}
	return tree
}

func hasPart(tree *syntax.Regexp, test func(*syntax.Regexp) bool) bool {
	return tree != nil && (test(tree) || slices.ContainsFunc(tree.Sub, func(sub *syntax.Regexp) bool { return hasPart(sub, test) }))
}

func needsLineEnd(part *syntax.Regexp) bool {
	return part.Op == syntax.OpLiteral && slices.Contains(part.Rune, '\n')
}

func allowsLineEnd(part *syntax.Regexp) bool {
	if part.Op == syntax.OpCharClass {
		for span := range slices.Chunk(part.Rune, 2) {
			if span[0] <= '\n' && '\n' <= span[1] {
				return true
			}
		}
	}
	return part.Op == syntax.OpAnyChar
}

// isCheapToFold reports whether an expression has literals that spare a loose search most of the text. Folding all of
// the text takes about ten times as long as the search that failed.
func isCheapToFold(tree *syntax.Regexp) bool {
	const longLiteral = 6
	isClass := func(part *syntax.Regexp) bool {
		return part.Op == syntax.OpCharClass || part.Op == syntax.OpAnyChar || part.Op == syntax.OpAnyCharNotNL
	}
	isLong := func(part *syntax.Regexp) bool { return part.Op == syntax.OpLiteral && len(part.Rune) >= longLiteral }
	return !hasPart(tree, isClass) || hasPart(tree, isLong)
}
