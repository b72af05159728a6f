package web

import (
	"errors"
	"io/fs"
	"net/http"
	"net/url"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/concord-search/concord/index"
	"github.com/concord-search/concord/internal/cli/options"
	"github.com/concord-search/concord/internal/cli/output"
)

// parseRequest reads the parameters of a route from the URL, and for a batch from the body too.
func parseRequest(route options.Route, r *http.Request, body []byte) (*options.Request, error) {
	values, err := url.ParseQuery(r.URL.RawQuery)
	if err != nil {
		return nil, badRequest("the query string is malformed: %v", err)
	}
	var patterns []string
	if route == options.BatchRoute {
		patterns, err = readBatch(body, r.Header.Get("Content-Type"), values)
		if err != nil {
			return nil, err
		}
	}
	request, err := options.ParseParams(route, values)
	if err != nil {
		return nil, badRequest("%v", err)
	}
	if route == options.BatchRoute {
		request.Query.Patterns = patterns
	}
	return request, nil
}

// findDocument returns the document that the parameter "path" names.
func (c *call) findDocument() (*index.Document, error) {
	d, err := c.paths.Find(c.index, output.UnescapePath(c.Path))
	if errors.Is(err, fs.ErrNotExist) {
		return nil, &requestError{http.StatusNotFound, strconv.Quote(c.Path) + " is not in the index"}
	}
	return d, err
}

// query returns the search that was asked for, restricted by the parameters "in" and "path".
func (c *call) query() index.Query {
	q := c.Query
	q.Globs = c.scope(q.Globs)
	q.Document = c.document
	if c.busy && q.Workers == 0 {
		q.Workers = 1
	}
	return q
}

// scope returns a glob for each document or folder that the parameter "in" names, followed by the given globs.
func (c *call) scope(given []string) (globs []string) {
	if len(c.In) == 0 {
		return given
	}
	escape := strings.NewReplacer(`\`, `\\`, "*", `\*`, "?", `\?`, "[", `\[`, "]", `\]`, "{", `\{`, "}", `\}`, "!", `\!`).Replace
	for _, shown := range c.In {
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
	return append(globs, given...)
}

func (c *call) show(d *index.Document) string { return output.EscapePath(c.paths.ShowDocument(d)) }
