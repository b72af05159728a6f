// Package grep searches files and pipes that are in no index.
//
// It lists the files as an update would (list.go), and gives each to a worker (search.go) as a stream (file.go,
// pipe.go), of which only a part is in memory (streambuffer.go). The plans and matchers are those of an index,
// so the results are the same.
package grep

import (
	"context"
	"errors"
	"io"
	"slices"
	"strings"
	"sync"
	"sync/atomic"

	"github.com/concord-search/concord/fuzzy"
	"github.com/concord-search/concord/index/api"
	"github.com/concord-search/concord/internal/engine/search"
	"github.com/concord-search/concord/internal/source/charset"
	"github.com/concord-search/concord/internal/source/glob"
	"github.com/concord-search/concord/internal/source/read"
)

// Files is a list of files to search. It is for one search at a time.
type Files struct {
	// Waiting, unless nil, is called before each wait for a pipe.
	Waiting func()

	options api.Options
	files   []file // They are in the order of their paths.
	skips   []api.Skip
	typedIn string
	spools  spools

	keepPipes  bool // The search will read the text of its matches again, so all of each pipe stays in memory.
	dictionary *fuzzy.Dictionary
	closed     atomic.Bool

	mu     sync.Mutex // It guards the fields below.
	viewed *file      // This is the file whose text was last read through its document.
	view   fileText
}

// A listing is what is known of a file before it is opened.
type listing struct {
	path string
	root string // Globs are relative to this folder.
	pipe *pipe  // It is nil for a regular file.
}

// A file is one entry of the list, with what is known of it so far.
type file struct {
	listing

	known   bool // The file has been read, and verdict or fault says how that went.
	verdict charset.Verdict
	fault   error
	size    int64 // This is the size of its text, or -1.

	// described has what an extractor said of the file. Of a plain text it has only what the first bytes say.
	described api.Extracted
	extracted *io.SectionReader // This is the text that an extractor wrote, or nil for plain text.
	members   []*file           // They are in the order of their paths.
}

func (f *file) passes(filter api.Filter) bool {
	return filter.Admits(f.described.Title, f.described.Author)
}

// readTitle looks for the title of a plain text in its first bytes. It waits until it has least bytes, or the
// text ends.
func (f *file) readTitle(text search.Stream, least int) error {
	if f.extracted != nil {
		return nil
	}
	head, err := text.Peek(0, least)
	f.described = read.Plain(charset.Decoded{}, head)
	return err
}

// description returns what is known of the file so far.
func (f *file) description() api.Extracted {
	if f.extracted != nil {
		return f.described
	}
	plain := read.Plain(f.verdict.Decoded, nil)
	plain.Title, plain.Author = f.described.Title, f.described.Author
	plain.Escaped = f.described.Escaped
	return plain
}

// Repeatable reports whether the files can be searched again. A long pipe cannot.
func (f *Files) Repeatable() bool {
	return !slices.ContainsFunc(f.files, func(each file) bool { return each.pipe != nil && each.pipe.isSpent() })
}

// Paths returns the paths of the files, and of the members known so far, that match globs. It reads none of them.
func (f *Files) Paths(globs glob.List) (paths []string) {
	for _, each := range withMembers(f.admitted(globs)) {
		if f.admits(globs, each) {
			paths = append(paths, each.path)
		}
	}
	return paths
}

// StdinMarkup returns the source of standard input, if that was read as HTML or XML and is short enough to keep.
func (f *Files) StdinMarkup() []byte {
	for _, each := range f.files {
		if each.path == api.StdinPath && each.pipe != nil {
			return each.pipe.markup
		}
	}
	return nil
}

// Close closes whatever is still open.
func (f *Files) Close() (err error) {
	f.closed.Store(true)
	f.mu.Lock()
	defer f.mu.Unlock()
	f.view.close()
	f.viewed = nil
	err = f.spools.close()
	for i := range f.files {
		if p := f.files[i].pipe; p != nil {
			err = errors.Join(err, p.close())
		}
	}
	return err
}

// Report says what was passed over, and which encodings were guessed, in the searches so far.
func (f *Files) Report() *api.Report {
	r := &api.Report{Skipped: slices.Clone(f.skips), Guessed: map[string]int{}}
	for _, each := range withMembers(f.admitted(nil)) {
		outcome := read.Outcome{Path: each.path, Extracted: each.description(), Err: each.fault}
		if skip, ok := outcome.Count(r); ok {
			r.Skipped = append(r.Skipped, skip)
		} else if each.fault == nil && outcome.Loss != "" {
			r.Flaws = append(r.Flaws, api.Flaw{Path: each.path, Loss: outcome.Loss})
		}
	}
	read.SortSkips(r.Skipped)
	return r
}

// withMembers returns some files and the members that they are known to have, in the order of their paths.
func withMembers(files []*file) []*file {
	all := slices.Clip(files)
	for _, each := range files {
		all = append(all, each.members...)
	}
	if len(all) > len(files) {
		slices.SortFunc(all, func(a, b *file) int { return strings.Compare(a.path, b.path) })
	}
	return all
}

// documents calls emit with each file or member that holds text, until emit fails.
func (f *Files) documents(ctx context.Context, globs glob.List, filter api.Filter, emit func(*api.Document) error) error {
	var text fileText
	defer text.close()
	files := f.admitted(globs)
	for _, each := range files {
		if each.known {
			continue
		}
		if err := f.read(ctx, each, &text, false, readNothing); err != nil {
			return err
		}
	}
	for _, each := range withMembers(files) {
		if each.fault == nil && f.admits(globs, each) && each.passes(filter) {
			if err := emit(f.document(each)); err != nil {
				return err
			}
		}
	}
	return nil
}

// readNothing is a use for read that reads nothing, so a file is read only as far as it takes to identify it.
func readNothing(search.Stream, func() error) error { return nil }

func (f *Files) document(each *file) *api.Document {
	return read.Describe(each.path, each.size, new(each.description())).WithText(content{f, each})
}

// content is the [api.Source] of a file, for callers that want more of its text than a match has.
type content struct {
	files *Files
	file  *file
}

func (c content) Marks() []api.Mark { return c.file.described.Marks }
func (content) IsFile() bool        { return true }
func (content) Changed() bool       { return false }

func (c content) ReadAt(p []byte, offset int64) (int, error) {
	f := c.files
	f.mu.Lock()
	defer f.mu.Unlock()
	var text []byte
	var err error
	if c.file.pipe != nil {
		text, err = c.file.pipe.recall(offset, offset+int64(len(p)))
	} else if err = f.bringIntoView(c.file); err == nil {
		f.view.Release(offset)
		text, err = f.view.Read(offset, offset+int64(len(p)))
	}
	if err == nil && len(text) < len(p) {
		err = io.EOF
	}
	return copy(p, text), err
}

func (f *Files) bringIntoView(each *file) error {
	if f.viewed == each {
		return nil
	}
	f.viewed = nil
	if err := f.view.open(each, f.source(each)); err != nil {
		return err
	}
	f.viewed = each
	return nil
}
