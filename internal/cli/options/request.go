package options

import (
	"slices"

	"github.com/concord-search/concord/index/api"
)

// A Request holds the values of the options on one command line, or in one call of the API.
type Request struct {
	// An option is stored in each of these that has a field for it. The mode or route uses the one that it needs.
	Query   api.Query
	Rank    api.RankQuery
	Words   api.WordQuery
	Suggest api.SuggestOptions

	Output
	CommandLine
	Call

	given []*Option
}

// Output holds the options that say how results are shown.
type Output struct {
	ByFile, OnlyMatch, Vimgrep bool
	NoPath, NoLine, Null       bool
	KWIC, JSON, CSV            bool
	Quiet, Stats, NoSuggest    bool
	Color                      string
	Before, After              int // The number of lines of context on each side.
}

// CommandLine holds the options that only query has.
type CommandLine struct {
	Mode Mode

	PatternSources []PatternSource
	Field          string
	StopFiles      []string
	Dictionary     string

	IndexDir string
	With     []string
	Reading  api.Options

	lastGlobs []string // These come from --exclude-dir, and follow all other globs.
}

// A PatternSource is one -e, which gives a Pattern, or one -f, which gives the Path of a file of patterns.
type PatternSource struct {
	Pattern, Path string
	IsFile        bool
}

// Call holds the options that only the API has.
type Call struct {
	NoCount bool
	In      []string
	Path    string
	Partial bool

	Limit, Offset  int64 // These choose a page of matches or of documents.
	At, Start, End int64 // These are byte offsets in the document at Path.
	Bins           int64
	ByLines        bool
	WithWords      bool
}

// Given reports whether the option with this name was given. A switch that was set to false was not.
func (r *Request) Given(name string) bool {
	return slices.ContainsFunc(r.given, func(o *Option) bool { return o.Name == name })
}

// GivenOnlyFor returns the name of the first flag given that applies only to the source, or "".
func (r *Request) GivenOnlyFor(source Source) string {
	for _, o := range r.given {
		if o.Flag.OnlyFor == source {
			return o.Name
		}
	}
	return ""
}

// note records that an option was given. It records a repeated option once.
func (r *Request) note(o *Option) {
	if !slices.Contains(r.given, o) {
		r.given = append(r.given, o)
	}
}

// kind returns the kind of pattern. It depends on three options, whatever their order.
func (r *Request) kind() api.Kind {
	switch {
	case r.Given("regexp"):
		return api.Regexp
	case r.Given("hamming"):
		return api.Hamming
	case r.Given("edits"):
		return api.Approximate
	}
	return api.Literal
}
