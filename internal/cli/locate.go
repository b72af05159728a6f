package cli

import (
	"cmp"
	"os"
	"path/filepath"
)

// IndexHelp is the help for --index in every command.
const IndexHelp = "the index (default: $CONCORD_INDEX, or else the\nnearest .concord at or above the current directory)"

// WithHelp is the help for --with.
const WithHelp = "another index to search with it; may be repeated"

const defaultIndex = ".concord"

// HasIndex reports whether the environment names an index, or there is one at or above the current directory.
func HasIndex() bool {
	return os.Getenv("CONCORD_INDEX") != "" || IndexDir("") != defaultIndex
}

// IndexDir returns the directory of the index, given the value of --index. The directory need not exist.
func IndexDir(flag string) string {
	if dir := cmp.Or(flag, os.Getenv("CONCORD_INDEX")); dir != "" {
		return dir
	}
	dir, err := os.Getwd()
	for err == nil {
		if info, err := os.Stat(filepath.Join(dir, defaultIndex)); err == nil && info.IsDir() {
			return filepath.Join(dir, defaultIndex)
		}
		if dir == filepath.Dir(dir) {
			break
		}
		dir = filepath.Dir(dir)
	}
	return defaultIndex
}
