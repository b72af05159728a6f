// Package glob chooses files by patterns such as *.txt and !drafts/**.
package glob

import (
	"cmp"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/bmatcuk/doublestar/v4"

	"github.com/concord-search/concord/internal/source/fspath"
)

// A List is an ordered list of globs. A leading ! leaves out what a glob matches. The last glob that matches decides;
// if none does, a file is taken only when every glob has a !.
//
// A glob matches the end of the path of a file, or of a folder that holds the file. It sees
// only the part of that path below the file's root, so where a project happens to be kept
// does not matter. A glob with a slash may also spell out the way to the root, in any of the
// forms in which people type that: absolutely (/home/shelf/*.txt), by the last names of the
// root (shelf/*.txt), or from the folder in which the glob was typed.
type List []string

// Validate names the first glob that is malformed.
func (l List) Validate() error {
	for _, glob := range l {
		if pattern := strings.TrimPrefix(glob, "!"); pattern == "" || !doublestar.ValidatePattern(pattern) {
			return fmt.Errorf("%q is not a valid glob", glob)
		}
	}
	return nil
}

// Admit reports whether the file at path is taken. The root holds the file, or is "" for a
// name that is no path. The globs were typed in the folder typedIn, which may be "".
func (l List) Admit(path, root, typedIn string) bool {
	allNegated := true
	for _, glob := range slices.Backward(l) {
		pattern, negated := strings.CutPrefix(glob, "!")
		if matches(strings.TrimSuffix(pattern, "/"), path, root, typedIn) {
			return !negated
		}
		allNegated = allNegated && negated
	}
	return allNegated
}

// matches is matchesPlainly, with short cuts for what people mostly type.
func matches(pattern, path, root, typedIn string) bool {
	if ending, ok := strings.CutPrefix(pattern, "*"); ok && ending != "" && !strings.ContainsAny(ending, special+"/") {
		inRoot := below(path, root)
		return strings.HasSuffix(inRoot, ending) || strings.Contains(inRoot, ending+"/")
	}
	return strings.Contains(filepath.ToSlash(path), neededText(pattern)) && matchesPlainly(pattern, path, root, typedIn)
}

const special = `*?[]{}\`

// neededText returns a literal that occurs in every path that pattern matches.
func neededText(pattern string) (longest string) {
	if end := strings.IndexAny(pattern, `[{\`); end >= 0 {
		pattern = pattern[:end]
	}
	for text := range strings.FieldsFuncSeq(strings.TrimPrefix(pattern, "./"), func(r rune) bool { return r == '*' || r == '?' }) {
		if text = strings.Trim(text, "/"); len(text) > len(longest) {
			longest = text
		}
	}
	return longest
}

func below(path, root string) string { return cmp.Or(fspath.Below(path, root), filepath.Base(path)) }

func matchesPlainly(pattern, path, root, typedIn string) bool {
	if strings.HasPrefix(pattern, "/") || filepath.IsAbs(pattern) {
		return matchesFromStart(pattern, filepath.ToSlash(path))
	}
	hasSlash := strings.Contains(pattern, "/")
	pattern = strings.TrimPrefix(pattern, "./")
	inRoot := below(path, root)
	if matchesFromStart("**/"+pattern, inRoot) {
		return true
	}
	if !hasSlash || strings.HasPrefix(pattern, "**") {
		return false
	}
	if typedIn != "" && fspath.Within(path, typedIn) && matchesFromStart(pattern, fspath.Below(path, typedIn)) {
		return true
	}
	for names := filepath.ToSlash(root); names != ""; _, names, _ = strings.Cut(names, "/") {
		if rest, ok := strings.CutPrefix(pattern+"/", names+"/"); ok && (rest == "" || matchesFromStart(strings.TrimSuffix(rest, "/"), inRoot)) {
			return true
		}
	}
	return false
}

// matchesFromStart reports whether pattern matches all of path, or a folder that holds it.
func matchesFromStart(pattern, path string) bool {
	return doublestar.MatchUnvalidated(pattern, path) || doublestar.MatchUnvalidated(pattern+"/**/*", path)
}
