package web

import (
	"cmp"
	"errors"
	"io/fs"
	"maps"
	"math"
	"net/http"
	"net/url"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/concord-search/concord/index"
	"github.com/concord-search/concord/internal/cli/output"
	"github.com/concord-search/concord/matcher"
)

// params hands out each parameter of a request once, so that whatever is left over was not
// understood. It keeps the first fault, and done returns that. A handler can so read all its
// parameters and check once.
type params struct {
	values url.Values
	err    error
}

func parseParams(rawQuery string) *params {
	values, err := url.ParseQuery(rawQuery)
	if err != nil {
		err = badRequest("the query string is malformed: %v", err)
	}
	return &params{values, err}
}

func (p *params) refuse(format string, args ...any) {
	p.err = cmp.Or(p.err, badRequest(format, args...))
}

func (p *params) has(name string) bool { return p.values.Has(name) }

func (p *params) list(name string) []string {
	values := p.values[name]
	delete(p.values, name)
	return values
}

func (p *params) text(name string) string {
	values := append(p.list(name), "")
	if len(values) > 2 {
		p.refuse("%s is given more than once", name)
	}
	return values[0]
}

func (p *params) required(name string) string {
	if !p.has(name) {
		p.refuse("the parameter %s is missing", name)
	}
	return p.text(name)
}

func (p *params) flag(name string) bool {
	if !p.has(name) {
		return false
	}
	value, err := strconv.ParseBool(cmp.Or(p.text(name), "true"))
	if err != nil {
		p.refuse("%s must be true or false", name)
	}
	return value
}

func (p *params) number(name string, usual, most int64) int64 {
	if !p.has(name) {
		return usual
	}
	value, err := strconv.ParseInt(p.text(name), 10, 64)
	if err != nil || value < 0 || value > most {
		p.refuse("%s must be a whole number from 0 to %d", name, most)
		return usual
	}
	return value
}

func (p *params) done() error {
	if len(p.values) > 0 {
		p.refuse("unknown parameter %q", slices.Min(slices.Collect(maps.Keys(p.values))))
	}
	return p.err
}

// matching takes the options of the query command, under their long names.
func (p *params) matching(patterns []string) index.Query {
	approximate, hasWithin := p.has("edits"), p.has("within")
	q := index.Query{
		Patterns: patterns, IgnoreCase: p.flag("ignore-case"), Loose: p.flag("loose"), Letters: p.flag("letters"), WholeWords: p.flag("word"),
		Edits: int(p.number("edits", 0, index.MaxEdits)), AlsoNear: p.list("near"), Within: cmp.Or(p.number("within", index.DefaultWithin, math.MaxInt32), index.Touching),
		SmartCase: p.flag("smart-case"), Multiline: p.flag("multiline"), NoUnicode: p.flag("no-unicode"),
		Invert: p.flag("invert-match"), PerDocument: p.number("max-count", 0, math.MaxInt32),
		And: p.list("and"), Not: p.list("not"),
		Matcher: matcher.Algorithm(p.text("matcher")), NoSieve: p.flag("scan"), Workers: int(p.number("workers", 0, 64)),
	}
	switch regexp, hamming := p.flag("regexp"), p.flag("hamming"); {
	case regexp && approximate:
		p.refuse("edits cannot be used with regexp")
	case hamming && !approximate:
		p.refuse("hamming needs edits")
	case hasWithin && q.AlsoNear == nil || slices.Contains(q.AlsoNear, ""):
		p.refuse("near is empty or missing")
	case regexp:
		q.Kind = index.Regexp
	case hamming:
		q.Kind = index.Hamming
	case approximate:
		q.Kind = index.Approximate
	}
	return q
}

// query is matching, within the document that path names, if it is given.
func (c *call) query(patterns ...string) index.Query {
	q := c.matching(patterns)
	q.Globs = c.globs()
	if c.busy && q.Workers == 0 {
		q.Workers = 1
	}
	if c.has("path") {
		q.Document = c.document()
	}
	return q
}

// globs returns those that are given, after one for each document or folder that "in" names.
func (c *call) globs() (globs []string) {
	escape := strings.NewReplacer(`\`, `\\`, "*", `\*`, "?", `\?`, "[", `\[`, "]", `\]`, "{", `\{`, "}", `\}`, "!", `\!`).Replace
	for _, shown := range c.list("in") {
		paths := c.paths.Spellings(output.UnescapePath(shown))
		if d, err := c.paths.Find(c.index, paths[0]); err == nil {
			paths = []string{d.Path}
		} else if len(paths) > 1 {
			paths = paths[1:]
		}
		for _, path := range paths {
			globs = append(globs, escape(filepath.ToSlash(path)))
		}
	}
	return append(globs, c.list("glob")...)
}

func (c *call) document() *index.Document {
	path := c.required("path")
	d, err := c.paths.Find(c.index, output.UnescapePath(path))
	if errors.Is(err, fs.ErrNotExist) {
		err = &requestError{http.StatusNotFound, strconv.Quote(path) + " is not in the index"}
	}
	c.err = cmp.Or(c.err, err)
	return d
}

func (c *call) show(d *index.Document) string { return output.EscapePath(c.paths.ShowDocument(d)) }
