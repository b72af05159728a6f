package walk

import (
	"bytes"
	"cmp"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"syscall"

	"github.com/concord-search/concord/internal/base/fault"
	"github.com/concord-search/concord/internal/source/charset"
	"github.com/concord-search/concord/internal/source/fspath"
	"github.com/git-pkgs/gitignore"
)

// The files that hold ignore rules, in rising order of precedence within one folder.
const (
	excludeFile   = ".git/info/exclude"
	gitignoreFile = ".gitignore"
	ignoreFile    = ".ignore"
)

// ignoreRules holds the rules that apply in one folder. It never changes, so the folders below can share it. A nil
// value ignores nothing.
type ignoreRules struct {
	files []ruleFile // The file of the outermost folder comes first.
	// One matcher holds all the files. With a matcher for each, an outer file would ignore everything in a folder that
	// an inner file has included again.
	matcher *gitignore.Matcher
}

type ruleFile struct {
	dir, name string
	patterns  []byte
}

// ignoring returns the name of the file whose rule ignores path, or "".
func (r *ignoreRules) ignoring(path string, isDir bool) string {
	if r == nil {
		return ""
	}
	relative := fspath.Below(path, r.files[0].dir)
	if isDir {
		relative += "/"
	}
	if verdict := r.matcher.MatchDetail(relative); verdict.Ignored {
		return verdict.Source
	}
	return ""
}

// enter returns the rules inside dir, given those outside and which names dir holds.
// A file of rules that cannot be read is left out, and returned as an entry.
func (r *ignoreRules) enter(dir string, holds func(name string) bool) (_ *ignoreRules, unread []Entry) {
	var files []ruleFile
	if r != nil {
		files = slices.Clip(r.files)
	}
	changed := false
	add := func(name, path string) {
		patterns, err := readPatterns(path)
		if err != nil {
			unread = append(unread, Entry{Path: filepath.Join(dir, name), Err: err})
		} else if len(patterns) > 0 {
			files = append(files, ruleFile{dir, name, patterns})
			changed = true
		}
	}
	if holds(".git") { // This is a repository of its own, to which git's rules from outside do not apply.
		files = slices.DeleteFunc(slices.Clone(files), func(f ruleFile) bool { return f.name != ignoreFile })
		changed = true
		add(excludeFile, filepath.Join(gitDir(dir), "info", "exclude"))
	}
	for _, name := range []string{gitignoreFile, ignoreFile} {
		if holds(name) {
			add(name, filepath.Join(dir, name))
		}
	}
	if !changed {
		return r, unread
	}
	return compile(files), unread
}

func compile(files []ruleFile) *ignoreRules {
	if len(files) == 0 {
		return nil
	}
	matcher := gitignore.New("")
	for _, file := range files {
		matcher.AddPatternsWithSource(file.patterns, fspath.Below(file.dir, files[0].dir), file.name)
	}
	return &ignoreRules{files, matcher}
}

// readPatterns reads a file of rules. It returns nothing for what git would not read: a file that is missing or not
// regular, or a .gitignore that is a link. Patterns are bytes, as they are to git, but two forms that git would
// silently misread are understood: UTF-16, and lines that end in CR alone.
func readPatterns(path string) ([]byte, error) {
	stat := os.Stat
	if filepath.Base(path) == gitignoreFile {
		stat = os.Lstat
	}
	if info, err := stat(path); errors.Is(err, fs.ErrNotExist) || errors.Is(err, syscall.ENOTDIR) || err == nil && !info.Mode().IsRegular() {
		return nil, nil
	}
	patterns, err := os.ReadFile(path)
	if err := cmp.Or(err, fault.At(fault.Read, path)); err != nil {
		return nil, err
	}
	patterns = charset.Unmarked(patterns)
	if !bytes.ContainsRune(patterns, '\n') && bytes.ContainsRune(bytes.TrimRight(patterns, "\r"), '\r') {
		patterns = bytes.ReplaceAll(patterns, []byte("\r"), []byte("\n"))
	}
	return patterns, nil
}

// gitDir returns the folder that holds info/exclude for the repository at dir. In a submodule
// or a linked work tree, .git is a file that points elsewhere; see gitrepository-layout(5).
func gitDir(dir string) string {
	follow := func(from, file, prefix string) (string, bool) {
		content, _ := readPatterns(filepath.Join(from, file)) // If the file cannot be read, there is nothing to follow.
		target, ok := strings.CutPrefix(strings.TrimSpace(string(content)), prefix)
		if filepath.IsAbs(target) {
			return target, ok
		}
		return filepath.Join(from, target), ok
	}
	own, isPointer := follow(dir, ".git", "gitdir: ")
	if !isPointer {
		return filepath.Join(dir, ".git")
	}
	common, _ := follow(own, "commondir", "")
	return common
}

// rulesAbove returns the rules between root and the top of its git repository, if it
// is in one. A root that they ignore was asked for all the same, so then none apply.
func rulesAbove(root string) (rules *ignoreRules) {
	holds := func(dir string) func(string) bool {
		return func(name string) bool {
			_, err := os.Lstat(filepath.Join(dir, name))
			return err == nil
		}
	}
	var above []string
	for dir := root; !holds(dir)(".git"); above = append(above, dir) {
		if dir == filepath.Dir(dir) {
			return nil
		}
		dir = filepath.Dir(dir)
	}
	for _, dir := range slices.Backward(above) {
		rules, _ = rules.enter(dir, holds(dir)) // Unreadable files above the root are not reported.
	}
	if len(above) == 0 || rules.ignoring(root, true) != "" {
		return nil
	}
	return rules
}
