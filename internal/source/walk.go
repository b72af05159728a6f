package source

import (
	"context"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"golang.org/x/sync/errgroup"

	"github.com/concord-search/concord/store"
)

// An Entry is a file to read, or a file or folder that is passed over.
type Entry struct {
	Path  string
	Stamp Stamp
	Skip  string // why it is passed over by rule
	Err   error  // why it could not be looked at
}

// A Walker lists what is under a root.
type Walker struct {
	Globs    Globs
	Hidden   bool // take names that start with a dot
	NoIgnore bool // disregard ignore files
	Workers  int

	// Prune names paths to leave out with no entry.
	Prune func(path string) bool

	// Visit is told each folder before it is read. It must be safe for concurrent use.
	Visit func(folder string)
}

type walk struct {
	Walker
	root  string
	group errgroup.Group

	mu      sync.Mutex
	entries [][]Entry // of each folder; one growing list would be copied under the lock
}

// Walk returns the entries under the absolute path root, in no particular order.
// The root itself is taken whatever the rules say, even through a symbolic link.
func (w Walker) Walk(ctx context.Context, root string) ([]Entry, error) {
	info, err := os.Stat(root)
	switch {
	case err != nil:
		return []Entry{{Path: root, Err: err}}, ctx.Err()
	case !info.IsDir():
		stamp, err := StampOf(root)
		return []Entry{{Path: root, Stamp: stamp, Err: err}}, nil
	}
	state := &walk{Walker: w, root: root}
	state.group.SetLimit(max(w.Workers, 1))
	var rules *ignoreRules
	if !w.NoIgnore {
		rules = rulesAbove(root)
	}
	state.descend(ctx, root, rules)
	_ = state.group.Wait() // what fails is an entry, not an error
	return slices.Concat(state.entries...), ctx.Err()
}

func (w *walk) folder(ctx context.Context, dir string, rules *ignoreRules) {
	if ctx.Err() != nil {
		return
	}
	if w.Visit != nil {
		w.Visit(dir)
	}
	children, err := os.ReadDir(dir)
	if err != nil {
		w.add(Entry{Path: dir, Err: err})
		return
	}
	if slices.ContainsFunc(children, func(child fs.DirEntry) bool { return store.IsMarker(child.Name()) }) {
		w.add(Entry{Path: dir, Skip: "a Concord index"})
		return
	}
	entries := make([]Entry, 0, len(children))
	for _, name := range ignoreFiles {
		if !w.NoIgnore && slices.ContainsFunc(children, func(child fs.DirEntry) bool { return child.Name() == name }) {
			if rules, err = rules.with(dir, name); err != nil {
				entries = append(entries, Entry{Path: filepath.Join(dir, name), Err: err})
			}
		}
	}
	prefix := strings.TrimSuffix(dir, string(filepath.Separator)) + string(filepath.Separator)
	for _, child := range children {
		entry := Entry{Path: prefix + child.Name()}
		if w.Prune != nil && w.Prune(entry.Path) {
			continue
		}
		if entry.Skip = w.reasonToSkip(entry.Path, child, rules); entry.Skip == "" {
			if child.IsDir() {
				w.descend(ctx, entry.Path, rules)
				continue
			}
			if entry.Stamp, entry.Err = StampOf(entry.Path); os.IsNotExist(entry.Err) {
				continue
			}
		}
		entries = append(entries, entry)
	}
	w.add(entries...)
}

func (w *walk) descend(ctx context.Context, dir string, rules *ignoreRules) {
	if !w.group.TryGo(func() error { w.folder(ctx, dir, rules); return nil }) {
		w.folder(ctx, dir, rules)
	}
}

func (w *walk) reasonToSkip(path string, child fs.DirEntry, rules *ignoreRules) string {
	if !w.Hidden && strings.HasPrefix(child.Name(), ".") {
		return "hidden"
	}
	if file := rules.ignoring(path, child.IsDir()); file != "" {
		return "ignored by " + file
	}
	switch {
	case child.Type()&fs.ModeSymlink != 0:
		return "a symbolic link"
	case child.IsDir():
		return ""
	case !child.Type().IsRegular():
		return "not a regular file"
	case !w.Globs.Admit(path, w.root):
		return "left out by a glob"
	}
	return ""
}

func (w *walk) add(entries ...Entry) {
	w.mu.Lock()
	defer w.mu.Unlock()
	w.entries = append(w.entries, entries)
}

// Within reports whether path is dir or lies under it. Both are clean.
func Within(path, dir string) bool {
	rest, ok := strings.CutPrefix(path, dir)
	return ok && (rest == "" || os.IsPathSeparator(rest[0]) || os.IsPathSeparator(dir[len(dir)-1]))
}

// below returns the slash-separated path of what lies under dir.
func below(path, dir string) string {
	return strings.TrimPrefix(filepath.ToSlash(path[len(dir):]), "/")
}
