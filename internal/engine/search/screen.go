package search

import (
	"context"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/concord-search/concord/index/api"
	"github.com/concord-search/concord/internal/algo/regex"
	"github.com/concord-search/concord/internal/engine/result"
	"github.com/concord-search/concord/internal/engine/scan"
	"github.com/concord-search/concord/internal/text/fold"
	"github.com/concord-search/concord/internal/text/position"
)

// Screen returns the plan of a search for a few ASCII strings, of which every match holds one, or nil if there are no
// such strings. Most encodings keep ASCII as it is. So a file whose bytes have none of the strings has no match, and
// need not be decoded.
func (p *StreamPlan) Screen() (*StreamPlan, error) {
	const mostStrings, shortest = 8, 3 // More strings, or shorter ones, are found in nearly every file.
	if p.Invert || p.mode > fold.Case || p.Kind != api.Literal && p.Kind != api.Regexp || len(p.Patterns) > mostStrings {
		return nil, nil
	}
	screen := api.Query{IgnoreCase: p.mode == fold.Case, Matcher: p.Matcher}
	for _, pattern := range p.Patterns {
		needed := []string{pattern}
		if p.Kind == api.Regexp {
			e, err := regex.Compile(pattern, regex.Options{ASCII: p.NoUnicode, Multiline: p.Multiline})
			if err != nil {
				return nil, err
			}
			need, ignoreCase := regex.NeedOf(e.Tree)
			needed = need.Best()
			if needed == nil {
				return nil, nil
			}
			screen.IgnoreCase = screen.IgnoreCase || ignoreCase
		}
		screen.Patterns = append(screen.Patterns, needed...)
	}
	for i, text := range screen.Patterns {
		screen.Patterns[i] = longestASCII(text, screen.IgnoreCase)
		if len(screen.Patterns[i]) < shortest || i == mostStrings {
			return nil, nil
		}
	}
	return NewStreamPlan(screen)
}

// longestASCII returns the longest part of a text that only ASCII can match.
func longestASCII(text string, ignoreCase bool) string {
	parts := strings.FieldsFunc(text, func(r rune) bool {
		return r >= utf8.RuneSelf || ignoreCase && strings.ContainsRune("kKsS", r) // The Kelvin sign and the long s fold to these.
	})
	return slices.MaxFunc(append(parts, ""), func(a, b string) int { return len(a) - len(b) })
}

// HasHit reports whether the plan has any hit in a text, whatever its filters would say of that.
func (s *StreamSearch) HasHit(ctx context.Context, text Stream) (has bool, _ error) {
	s.worker.CountOnly = true
	note := func(scan.Hit) { has = true }
	err := s.eachStep(ctx, text, func(own position.Span) error {
		defer text.Release(own.To)
		if err := s.plan.Scan(&s.worker, own, note); err != nil || !has {
			return err
		}
		return result.ErrEnough
	})
	return has, result.UnlessEnough(err)
}
