package grep

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/concord-search/concord/index/api"
	"github.com/concord-search/concord/internal/base/fanout"
	"github.com/concord-search/concord/internal/source/charset"
	"github.com/concord-search/concord/internal/source/filetype"
	"github.com/concord-search/concord/internal/source/fspath"
	"github.com/concord-search/concord/internal/source/glob"
	"github.com/concord-search/concord/internal/source/read"
	"github.com/concord-search/concord/internal/source/walk"
)

// Open lists the files at or under some paths. It fails if none of the paths can be read.
func Open(ctx context.Context, paths []string, options api.Options) (*Files, error) {
	f := &Files{options: options}
	if options.Encoding != "" { // Looking a name up builds tables, which shows in a short search.
		f.options.Encoding, _ = charset.Name(options.Encoding) // The name is valid, or is "auto", which gives "".
	}
	f.typedIn, _ = os.Getwd() // If this fails, globs are matched from the roots alone.
	spellings := fspath.Spellings{}
	roots, listed, err := f.nameRoots(paths, &spellings)
	if err != nil {
		return nil, err
	}
	var toWalk []walk.Root
	for _, root := range roots {
		toWalk = append(toWalk, walk.Root{Path: root, Rules: walk.Rules{
			Globs: options.Globs, GlobDepth: fspath.Depth(root, f.typedIn),
			Hidden: isSet(options.Hidden), NoIgnore: isSet(options.NoIgnore), Follow: isSet(options.Follow),
		}})
	}
	walker := walk.Walker{Workers: fanout.Workers(options.Workers), Roots: spellings.Both(roots...), Visit: options.Folder, NoStamps: true}
	entries, err := walker.Walk(ctx, toWalk...)
	for i, underRoot := range entries {
		listed = f.appendEntries(listed, underRoot, outermost(roots[i], walker.Roots))
	}
	// A file is many times the size of its listing, so it is the listings that are sorted.
	slices.SortFunc(listed, func(a, b listing) int { return strings.Compare(a.path, b.path) })
	f.files = make([]file, len(listed))
	for i, each := range listed {
		f.files[i].listing = each
		f.files[i].size = -1
	}
	return f, err
}

func isSet(option *bool) bool { return option != nil && *option }

// nameRoots returns the paths that are to be walked, each once, and the pipes.
func (f *Files) nameRoots(paths []string, spellings *fspath.Spellings) (roots []string, pipes []listing, _ error) {
	var refusal error
	seen := fspath.Set{}
	isNull := false
	for _, path := range paths {
		if path == "" {
			return nil, nil, errors.New("a path is empty")
		}
		isStdin := path == api.StdinPath && f.options.Stdin != nil
		if !isStdin {
			absolute, err := fspath.Absolute(path)
			if err != nil {
				return nil, nil, err
			}
			path = spellings.Respell(absolute)
		}
		if seen[path] {
			continue
		}
		seen[path] = true
		if isStdin {
			pipes = append(pipes, listing{path: path, pipe: &pipe{input: f.options.Stdin}})
			continue
		}
		switch info, err := os.Stat(path); {
		case err != nil:
			skip := read.SkipFor(path, err)
			f.skips = append(f.skips, skip)
			refusal = fmt.Errorf("cannot read %s: %w", path, errors.Unwrap(err))
		case path == os.DevNull || path == `\\.\NUL`: // Editors add this path to make grep print file names. Windows spells it out.
			isNull = true
		case info.Mode()&fs.ModeNamedPipe != 0:
			pipes = append(pipes, listing{path: path, root: filepath.Dir(path), pipe: new(pipe)})
		default:
			spellings.AddRoot(path)
			roots = append(roots, path)
		}
	}
	if len(roots)+len(pipes) == 0 && !isNull {
		return nil, nil, refusal
	}
	return roots, pipes, nil
}

// outermost returns the highest of roots that contains root.
func outermost(root string, roots fspath.Set) string {
	for dir := root; dir != filepath.Dir(dir); {
		dir = filepath.Dir(dir)
		if roots[dir] {
			root = dir
		}
	}
	return root
}

// appendEntries appends the files among some entries, and notes the others as skipped.
func (f *Files) appendEntries(listed []listing, entries []walk.Entry, root string) []listing {
	listed = slices.Grow(listed, len(entries))
	for _, e := range entries {
		switch {
		case e.Err != nil:
			f.skips = append(f.skips, read.SkipFor(e.Path, e.Err))
		case e.Skip != "":
			f.skips = append(f.skips, api.Skip{Path: e.Path, Kind: api.Ignored, Reason: e.Skip})
		case e.Path == root:
			listed = append(listed, listing{path: e.Path, root: filepath.Dir(root)})
		default:
			listed = append(listed, listing{path: e.Path, root: root})
		}
	}
	return listed
}

// admitted returns the files that match globs, and the archives that may have a member which does.
func (f *Files) admitted(globs glob.List) []*file {
	files := make([]*file, 0, len(f.files))
	for i := range f.files {
		if each := &f.files[i]; f.admits(globs, each) || f.mayHoldMembers(each.path) {
			files = append(files, each)
		}
	}
	return files
}

func (f *Files) mayHoldMembers(path string) bool {
	return filetype.MayHoldMembers(path) || len(f.options.Records) > 0 && filetype.NamedRecords(path) != filetype.Plain
}

func (f *Files) admits(globs glob.List, each *file) bool {
	return globs.Admit(each.path, each.root, f.typedIn)
}
