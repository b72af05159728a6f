// Package direct searches files and pipes that are in no index.
//
// It lists the files as an update would (list.go), and gives each to a worker as a stream
// (file.go, pipe.go), of which only a window is in memory (window.go). The plans and matchers are
// those of an index, so the answers are the same.
package direct

import (
	"context"
	"errors"
	"io"
	"slices"
	"sync"

	"github.com/concord-search/concord/internal/catalog"
	"github.com/concord-search/concord/internal/charset"
	"github.com/concord-search/concord/internal/glob"
	"github.com/concord-search/concord/internal/position"
	"github.com/concord-search/concord/internal/search"
	"github.com/concord-search/concord/internal/update"
)

// Files is some files to search. It is for one search at a time.
type Files struct {
	// Waiting, unless nil, is called before each wait for a pipe.
	Waiting func()
	// KeepPipes holds all of each pipe in memory, for a caller that will read its text again.
	KeepPipes bool

	options update.Options
	files   []file // in the order of their paths
	skips   []catalog.Skip
	typedIn string

	mu     sync.Mutex // guards what follows
	viewed *file      // whose text was last read through its document
	view   fileText
}

// A file is one entry of the list, with what is known of it so far.
type file struct {
	path string
	root string // from which globs see it
	pipe *pipe  // nil for a regular file

	known   bool // it has been read, and one of the next two says how that went
	verdict charset.Verdict
	fault   error
	size    int64 // of its text, or -1

	extracted *extracted // nil for plain text
}

// Repeatable reports whether the files can be searched again. A long pipe cannot.
func (f *Files) Repeatable() bool {
	return !slices.ContainsFunc(f.files, func(each file) bool { return each.pipe != nil && each.pipe.isSpent() })
}

// Close closes whatever is still open.
func (f *Files) Close() (err error) {
	f.mu.Lock()
	defer f.mu.Unlock()
	f.view.close()
	f.viewed = nil
	for i := range f.files {
		if p := f.files[i].pipe; p != nil {
			err = errors.Join(err, p.close())
		}
	}
	return err
}

// Report says what was passed over, and which encodings were guessed, in the searches so far.
func (f *Files) Report() (skips []catalog.Skip, guessed map[string]int) {
	skips, guessed = slices.Clone(f.skips), map[string]int{}
	for i := range f.files {
		switch each := &f.files[i]; {
		case each.fault != nil:
			skips = append(skips, update.SkipFor(each.path, each.fault))
		case each.verdict.Guessed:
			guessed[each.verdict.Encoding]++
		}
	}
	catalog.SortSkips(skips)
	return skips, guessed
}

// Documents calls emit with each file that holds text, until emit fails.
func (f *Files) Documents(ctx context.Context, globs glob.List, emit func(*search.Document) error) error {
	var text fileText
	defer text.close()
	for _, each := range f.admitted(globs) {
		if !each.known {
			err := f.read(ctx, each, &text, false, func(stream search.Stream, _ func() error) error {
				_, err := stream.Peek(0, 1)
				return err
			})
			if err != nil {
				return err
			}
		}
		if each.fault == nil {
			if err := emit(f.document(each)); err != nil {
				return err
			}
		}
	}
	return nil
}

func (f *Files) document(each *file) *search.Document {
	d := &search.Document{Span: position.Span{To: each.size}, Content: content{f, each}}
	d.Path, d.Decoded = each.path, each.verdict.Decoded
	if each.extracted != nil {
		d.Reading = each.extracted.Reading
	}
	return d
}

// content is the text of a file, for those who want more of it than a match has.
type content struct {
	files *Files
	file  *file
}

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
	if err := f.view.open(each, ""); err != nil {
		return err
	}
	f.viewed = each
	return nil
}
