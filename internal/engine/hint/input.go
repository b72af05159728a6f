package hint

import (
	"bytes"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"strings"

	"github.com/concord-search/concord/index/api"
	"github.com/concord-search/concord/internal/engine/grep"
	"github.com/concord-search/concord/internal/source/filetype"
)

// Unquoted returns the message for paths that look like further words of the pattern, or "". It needs no corpus,
// since none can be opened when all the paths are such words.
func Unquoted(a api.Attempt) string {
	if hint := unquoted(&a); hint != nil {
		return hint.Message
	}
	return ""
}

func (in *inquiry) unquoted() (*api.Hint, error) { return unquoted(&in.Attempt), nil }

func unquoted(a *api.Attempt) *api.Hint {
	if a.Batch || len(a.Query.Patterns) != 1 {
		return nil
	}
	words := []string{a.Query.Patterns[0]}
	for _, path := range a.Paths {
		if !looksLikeWord(path) {
			break
		}
		if _, err := os.Lstat(path); !errors.Is(err, fs.ErrNotExist) {
			break
		}
		words = append(words, path)
	}
	if len(words) == 1 {
		return nil
	}
	text := strings.Join(words, " ")
	return &api.Hint{Message: "to search for several words, quote them: " + quote(text), Retries: []api.Retry{{Text: text}}}
}

// looksLikeWord reports whether a path has no folder, extension or wildcard. A word may end a sentence.
func looksLikeWord(path string) bool {
	word := strings.TrimRight(path, ".")
	return word != "" && path != api.StdinPath && !strings.ContainsAny(word, `/\.*`)
}

func (in *inquiry) unreadPipe() (*api.Hint, error) {
	if !in.UnreadPipe {
		return nil, nil
	}
	return aboutAll("the index was searched, and not the pipe; add - as a PATH to search that"), nil
}

// markup looks for the suspects in the source of the files that were read as HTML or XML.
func (in *inquiry) markup() (*api.Hint, error) {
	if len(in.Paths) == 0 || len(in.unmatched()) == 0 {
		return nil, nil
	}
	sources, err := in.openSources()
	if sources == nil {
		return nil, err
	}
	defer sources.Close()
	q := in.Query
	q.Globs, q.Filter, q.Document = nil, api.Filter{}, nil // They have chosen the sources.
	q.Loose = q.Loose || in.Task == api.RankTask
	q.Limit = 1
	counts, err := countIn(in.ctx, sources, q, in.texts(in.suspects))
	patterns := having(in.suspects, counts)
	if err != nil || len(patterns) == 0 {
		return nil, err
	}
	message := fmt.Sprintf("%s is only in the markup, which is not searched; add %s", quote(in.Query.Patterns[patterns[0]]), in.option("raw", ""))
	return in.about(patterns, message, api.Retry{Raw: true}), nil
}

// openSources opens the documents that were read as HTML or XML again, as they are. It returns nil if there are none.
func (in *inquiry) openSources() (*grep.Files, error) {
	options := api.Options{Raw: new(true), Encoding: in.Reading.Encoding, Workers: in.Reading.Workers}
	var paths []string
	for d, err := range in.documents(in.Query.Globs, in.Query.Filter) {
		if err != nil {
			return nil, err
		}
		if !filetype.Format(d.Format).IsMarkup() {
			continue
		}
		if files, ok := in.corpus.(*grep.Files); ok && d.Path == api.StdinPath {
			options.Stdin = bytes.NewReader(files.StdinMarkup())
			paths = append(paths, d.Path)
		} else if info, err := os.Stat(d.Path); err == nil && info.Mode().IsRegular() {
			paths = append(paths, d.Path)
		}
	}
	if len(paths) == 0 {
		return nil, nil
	}
	return grep.Open(in.ctx, paths, options)
}
