// Package walk lists the files under some roots, with a reason for each that it passes over.
package walk

import (
	"cmp"
	"context"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"syscall"

	"golang.org/x/sync/errgroup"

	"github.com/concord-search/concord/internal/base/fault"
	"github.com/concord-search/concord/internal/format/marker"
	"github.com/concord-search/concord/internal/source/fspath"
	"github.com/concord-search/concord/internal/source/glob"
)

// An Entry is a file to read, or a file or folder that is passed over.
type Entry struct {
	Path  string
	Stamp fspath.Stamp
	Skip  string // It says why a rule passes the path over, or is "".
	Err   error  // It says why the path could not be examined, or is nil.
}

// Rules say which of the files under a root are wanted.
type Rules struct {
	Globs glob.List
	// GlobDepth is how many folders above the root the globs were typed. Unlike a path,
	// it stays true when the project moves.
	GlobDepth int
	Hidden    bool // Names that start with a dot are taken.
	NoIgnore  bool // Ignore files are disregarded.
	Follow    bool // Symbolic links are followed.
}

// A Root is an absolute path to walk. It is taken whatever its rules say, even if it is
// a symbolic link.
type Root struct {
	Path string
	Rules
}

// A Walker holds the settings that all the roots of a walk share. Its sets hold each path both as it is spelled and as
// it really is; see [fspath.Resolver].
type Walker struct {
	Workers int
	// Roots are left out where another root holds them, since each has rules of its own.
	Roots fspath.Set
	// Unwanted files and folders are left out, even where a link leads into them.
	Unwanted fspath.Set
	// Visit, unless nil, is called with each folder before it is read, from several goroutines.
	Visit func(folder string)
	// NoStamps leaves the stamps of entries empty, which saves a system call for each file.
	NoStamps bool
}

// A walk is one call of [Walker.Walk].
type walk struct {
	Walker
	ctx      context.Context
	group    errgroup.Group
	resolver fspath.Resolver

	mu    sync.Mutex
	links []place    // These links are still to be followed.
	taken fspath.Set // It holds the real paths seen so far. It is nil unless links are followed.
}

// A tree is a root with what has been found under it.
type tree struct {
	Root
	globsTypedIn string
	entries      [][]Entry // Each folder has a slice, since one growing slice would be copied under the lock.
}

// A place is a file or folder under a root.
type place struct {
	tree           *tree
	path, realPath string
	ignore         *ignoreRules // These are the rules of the parent folder.
	folder         *os.File     // It is the parent folder while that is being listed, or else nil.
}

// Walk returns the entries under each root, in no particular order. No file is listed twice,
// provided that no two roots are really the same. It fails only if ctx ends.
func (w Walker) Walk(ctx context.Context, roots ...Root) ([][]Entry, error) {
	state := &walk{Walker: w, ctx: ctx}
	state.group.SetLimit(max(w.Workers, 1))
	if slices.ContainsFunc(roots, func(root Root) bool { return root.Follow }) {
		state.taken = fspath.Set{}
	}
	trees := make([]tree, len(roots))
	for i, root := range roots {
		trees[i] = tree{Root: root, globsTypedIn: root.Path}
		for range root.GlobDepth {
			trees[i].globsTypedIn = filepath.Dir(trees[i].globsTypedIn)
		}
		state.start(&trees[i])
	}
	_ = state.group.Wait() // Failures become entries, so there is no error.
	state.followLinks()

	entries := make([][]Entry, len(roots))
	for i := range trees {
		entries[i] = slices.Concat(trees[i].entries...)
	}
	return entries, ctx.Err()
}

func (w *walk) start(t *tree) {
	p := place{tree: t, path: t.Path, realPath: w.resolver.Real(t.Path)}
	info, err := os.Stat(t.Path)
	switch {
	case err != nil:
		w.add(t, Entry{Path: t.Path, Err: err})
	case !info.IsDir():
		w.claim(p.realPath)
		w.add(t, p.fileEntry())
	default:
		if !t.NoIgnore {
			p.ignore = rulesAbove(t.Path)
		}
		w.claim(p.realPath)
		w.descend(p)
	}
}

func (p *place) fileEntry() Entry {
	e := Entry{Path: p.path}
	if p.folder != nil {
		e.Stamp, e.Err = fspath.StampIn(p.folder, p.path)
	} else {
		e.Stamp, e.Err = fspath.StampOf(p.path)
	}
	e.Err = cmp.Or(e.Err, fault.At(fault.Open, p.path))
	return e
}

// descend lists a folder on an idle worker if there is one, and otherwise in this goroutine.
func (w *walk) descend(folder place) {
	if !w.group.TryGo(func() error { w.list(folder); return nil }) {
		w.list(folder)
	}
}

func (w *walk) list(folder place) {
	if w.ctx.Err() != nil {
		return
	}
	if w.Visit != nil {
		w.Visit(folder.path)
	}
	var children []fs.DirEntry
	// A pipe may have replaced the folder, and must not block.
	opened, err := os.OpenFile(folder.path, os.O_RDONLY|syscall.O_NONBLOCK, 0)
	if err == nil {
		defer opened.Close()
		children, err = opened.ReadDir(-1)
	}
	slices.SortFunc(children, func(a, b fs.DirEntry) int { return strings.Compare(a.Name(), b.Name()) })
	if err := cmp.Or(err, fault.At(fault.Open, folder.path)); err != nil {
		w.add(folder.tree, Entry{Path: folder.path, Err: err})
		return
	}
	if slices.ContainsFunc(children, func(child fs.DirEntry) bool { return marker.MarksIndex(child.Name()) }) {
		w.add(folder.tree, Entry{Path: folder.path, Skip: "a Concord index"})
		return
	}
	var entries []Entry
	if !folder.tree.NoIgnore {
		folder.ignore, entries = folder.ignore.enter(folder.path, func(name string) bool {
			return slices.ContainsFunc(children, func(child fs.DirEntry) bool { return child.Name() == name })
		})
		// Git goes on without rules that it has no permission to read. Any other failure may be temporary, and until
		// it ends there is no telling which files are wanted.
		if i := slices.IndexFunc(entries, func(e Entry) bool { return !errors.Is(e.Err, fs.ErrPermission) }); i >= 0 {
			w.add(folder.tree, Entry{Path: folder.path, Err: entries[i].Err})
			return
		}
	}
	entries = slices.Grow(entries, len(children))
	for _, child := range children {
		p := folder.child(child.Name())
		if child.Type().IsRegular() { // Other kinds of file may be examined after the folder is closed.
			p.folder = opened
		}
		if entry, ok := w.consider(p, child); ok {
			entries = append(entries, entry)
		}
	}
	w.add(folder.tree, entries...)
}

func (p place) child(name string) place {
	join := func(dir string) string {
		return strings.TrimSuffix(dir, string(filepath.Separator)) + string(filepath.Separator) + name
	}
	child := place{tree: p.tree, path: join(p.path), ignore: p.ignore}
	child.realPath = child.path
	if p.realPath != p.path {
		child.realPath = join(p.realPath)
	}
	return child
}

// consider returns the entry for one name in a folder, if it gets one now.
func (w *walk) consider(p place, child fs.DirEntry) (Entry, bool) {
	switch {
	case w.Roots[p.path] || w.Unwanted[p.path] || p.realPath != p.path && (w.Roots[p.realPath] || w.Unwanted[p.realPath]):
		return Entry{}, false
	case !p.tree.Hidden && strings.HasPrefix(child.Name(), "."):
		return Entry{Path: p.path, Skip: "hidden"}, true
	}
	if file := p.ignore.ignoring(p.path, child.IsDir()); file != "" {
		return Entry{Path: p.path, Skip: "ignored by " + file}, true
	}
	switch {
	case child.Type()&fs.ModeSymlink == 0:
		return w.take(p, child.Type(), "indexed under another name")
	case !p.tree.Follow:
		return Entry{Path: p.path, Skip: Link}, true
	}
	w.mu.Lock()
	defer w.mu.Unlock()
	w.links = append(w.links, p)
	return Entry{}, false
}

// take lists a folder or returns the entry of a file, unless either was taken before.
func (w *walk) take(p place, mode fs.FileMode, ifTaken string) (Entry, bool) {
	switch {
	case !mode.IsDir() && !mode.IsRegular():
		return Entry{Path: p.path, Skip: "not a regular file"}, true
	case mode.IsRegular() && !p.tree.Globs.Admit(p.path, p.tree.Path, p.tree.globsTypedIn):
		return Entry{Path: p.path, Skip: "left out by a glob"}, true
	case !w.claim(p.realPath):
		return Entry{Path: p.path, Skip: ifTaken}, true
	case mode.IsDir():
		w.descend(p)
		return Entry{}, false
	}
	if w.NoStamps {
		return Entry{Path: p.path}, true
	}
	entry := p.fileEntry()
	return entry, !errors.Is(entry.Err, fs.ErrNotExist) // A missing file was deleted after the listing.
}

// claim reports whether this is the first time that the walk has come to a real path.
func (w *walk) claim(realPath string) bool {
	if w.taken == nil {
		return true
	}
	w.mu.Lock()
	defer w.mu.Unlock()
	first := !w.taken[realPath]
	w.taken[realPath] = true
	return first
}

func (w *walk) add(t *tree, entries ...Entry) {
	w.mu.Lock()
	defer w.mu.Unlock()
	t.entries = append(t.entries, entries)
}
