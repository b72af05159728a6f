package source

import (
	"bytes"
	"os"
	"path/filepath"
	"slices"

	"github.com/git-pkgs/gitignore"
)

// ignoreFiles are in rising order of precedence.
var ignoreFiles = [...]string{".gitignore", ".ignore"}

// ignoreRules is one ignore file and those that it overrides. nil ignores nothing.
type ignoreRules struct {
	dir, name string
	matcher   *gitignore.Matcher
	outer     *ignoreRules
}

// with returns r under the rules of one more file, or r itself on an error.
func (r *ignoreRules) with(dir, name string) (*ignoreRules, error) {
	path := filepath.Join(dir, name)
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() {
		return r, err
	}
	var patterns bytes.Buffer
	if _, err := DecodeFile(&patterns, path, ""); err != nil {
		return r, err
	}
	matcher := gitignore.New("")
	text := bytes.TrimPrefix(patterns.Bytes(), []byte(BOM))
	matcher.AddPatterns(bytes.ReplaceAll(text, []byte("\r"), []byte("\n")), "")
	return &ignoreRules{dir: dir, name: name, matcher: matcher, outer: r}, nil
}

// ignoring returns the name of the file whose rule ignores path, or "".
func (r *ignoreRules) ignoring(path string, isDir bool) string {
	for ; r != nil; r = r.outer {
		relative := below(path, r.dir)
		if isDir {
			relative += "/"
		}
		if verdict := r.matcher.MatchDetail(relative); verdict.Ignored {
			return r.name
		} else if verdict.Matched {
			return ""
		}
	}
	return ""
}

// rulesAbove returns the rules between root and the top of its git repository, if it
// is in one. A root that they ignore was asked for all the same, so then none apply.
func rulesAbove(root string) (rules *ignoreRules) {
	var above []string
	for dir := root; ; above = append(above, dir) {
		if _, err := os.Lstat(filepath.Join(dir, ".git")); err == nil {
			break
		}
		if dir == filepath.Dir(dir) {
			return nil
		}
		dir = filepath.Dir(dir)
	}
	for _, dir := range slices.Backward(above) {
		for _, name := range ignoreFiles {
			rules, _ = rules.with(dir, name) // mostly there is no such file
		}
	}
	if rules.ignoring(root, true) != "" {
		return nil
	}
	return rules
}
