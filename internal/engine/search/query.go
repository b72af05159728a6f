package search

import (
	"cmp"

	"github.com/concord-search/concord/index/api"
	"github.com/concord-search/concord/internal/engine/scan"
	"github.com/concord-search/concord/internal/format/segment"
	"github.com/concord-search/concord/internal/text/fold"
	"github.com/concord-search/concord/matcher"
)

// These constants fail to compile if package api allows more than the engine can handle.
const (
	_ uint = segment.LongestPattern - api.MaxPatternSize
	_ uint = scan.MaxMultilineMatch - api.MaxMultilineMatch
)

// A query is a valid [api.Query] with its defaults filled in.
type query struct {
	api.Query
	mode fold.Mode
	near []string // These are the texts of Near and AlsoNear.

	originals []int32 // Under Longest, this is what [scan.Originals] says of the patterns.
}

func newQuery(asked api.Query) (query, error) {
	q := query{Query: asked, mode: ModeOf(&asked), near: asked.AlsoNear}
	if q.Near != "" {
		q.near = append([]string{q.Near}, q.AlsoNear...)
	}
	q.Within = max(q.Within, 0)
	q.Matcher = cmp.Or(q.Matcher, matcher.Auto)
	q.SmartCase = q.SmartCase && !q.IgnoreCase && q.mode == fold.Case
	if q.Longest {
		q.originals = scan.Originals(q.Patterns)
	}
	return q, asked.Validate()
}

// ModeOf returns the mode in which a query folds the text and its patterns.
func ModeOf(q *api.Query) fold.Mode {
	return fold.ModeOf(q.IgnoreCase || q.SmartCase, q.Loose, q.Letters)
}

func (q *query) scanOptions() scan.Options {
	return scan.Options{
		Mode: q.mode, WholeWords: q.WholeWords, WholeLines: q.WholeLines, Matcher: q.Matcher,
		SmartCase: q.SmartCase, ASCII: q.NoUnicode, Multiline: q.Multiline,
	}
}
