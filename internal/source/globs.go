package source

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/bmatcuk/doublestar/v4"
)

// Globs choose files. A glob with no slash matches the name of a file or of a folder
// under the root; one with a slash matches the end of a file's or a folder's path. A
// leading ! leaves out what it matches. The last glob that matches decides; if none
// does, a file is taken only when every glob has a !.
type Globs []string

// Validate names the first glob that is malformed.
func (g Globs) Validate() error {
	for _, glob := range g {
		if pattern := strings.TrimPrefix(glob, "!"); pattern == "" || !doublestar.ValidatePattern(pattern) {
			return fmt.Errorf("%q is not a valid glob", glob)
		}
	}
	return nil
}

// Admit reports whether the file at path, which is within root, is taken.
func (g Globs) Admit(path, root string) bool {
	allNegated := true
	for _, glob := range slices.Backward(g) {
		pattern, negated := strings.CutPrefix(glob, "!")
		if globMatches(pattern, path, root) {
			return !negated
		}
		allNegated = allNegated && negated
	}
	return allNegated
}

func globMatches(pattern, path, root string) bool {
	subject := filepath.ToSlash(path)
	if pattern = strings.TrimSuffix(pattern, "/"); !strings.Contains(pattern, "/") {
		if subject = below(path, root); subject == "" {
			subject = filepath.Base(path)
		}
	}
	if !strings.HasPrefix(pattern, "/") {
		pattern = "**/" + strings.TrimPrefix(pattern, "./")
	}
	return doublestar.MatchUnvalidated(pattern, subject) || doublestar.MatchUnvalidated(pattern+"/**/*", subject)
}
