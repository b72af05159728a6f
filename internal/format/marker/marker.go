// Package marker names the files that mark a directory as an index or as a replica. Package store
// writes them. Other packages recognise such a directory here, without opening it.
package marker

import (
	"os"
	"path/filepath"
)

// The names of the files. store/manifest.go describes their content.
const (
	Lock     = "concord.lock"
	Manifest = "concord.manifest"
	Spare    = "concord.manifest.spare"
	Replica  = "concord.replica"
)

// MarksIndex reports whether a file of this name shows that its directory is an index.
func MarksIndex(name string) bool { return name == Lock || name == Manifest || name == Spare }

// IsReplica reports whether dir holds a copy of an index that is kept elsewhere.
func IsReplica(dir string) bool {
	_, err := os.Lstat(filepath.Join(dir, Replica))
	return err == nil
}
