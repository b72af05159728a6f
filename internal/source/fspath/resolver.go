package fspath

import (
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"unicode/utf8"
)

// A Resolver finds the real path of a file: the one with no symbolic link in it, and with
// each name spelled as the disk has it. Two paths name the same file if their real paths
// are equal. Hard links have real paths of their own, and so count as separate files.
//
// A Resolver remembers what it has seen, so it is for one goroutine and a short while.
// The zero value is ready.
type Resolver struct {
	resolved map[string]string
	listings map[string][]string // It holds the sorted names in each folder.
}

// Real returns the real path for an absolute one. What does not exist stays as it is spelled.
func (r *Resolver) Real(path string) string {
	dir := filepath.Dir(path)
	if dir == path || !filepath.IsAbs(path) {
		volume := filepath.VolumeName(path) // The drives c: and C: are the same.
		return strings.ToUpper(volume) + path[len(volume):]
	}
	if resolved, ok := r.resolved[path]; ok {
		return resolved
	}
	if r.resolved == nil {
		r.resolved, r.listings = map[string]string{}, map[string][]string{}
	}
	resolved := r.resolveLast(r.Real(dir), filepath.Base(path))
	r.resolved[path] = resolved
	return resolved
}

// resolveLast resolves one name in a folder whose path is real.
func (r *Resolver) resolveLast(dir, name string) string {
	path := filepath.Join(dir, name)
	info, err := os.Lstat(path)
	switch {
	case err != nil:
	case info.Mode()&fs.ModeSymlink != 0:
		if target, err := filepath.EvalSymlinks(path); err == nil && target != path {
			return r.Real(target)
		}
	case mayHaveOtherSpellings(dir, name):
		return filepath.Join(dir, r.nameOnDisk(dir, name, info))
	}
	return path
}

// mayHaveOtherSpellings reports whether the disk may list a name otherwise, which spares most disks the listing of a
// folder. A disk may ignore the case of a name, and the way in which its accents are composed.
func mayHaveOtherSpellings(dir, name string) bool {
	if strings.ContainsFunc(name, func(r rune) bool { return r >= utf8.RuneSelf }) {
		return true
	}
	other := strings.ToUpper(name)
	if other == name {
		other = strings.ToLower(name)
	}
	_, err := os.Lstat(filepath.Join(dir, other))
	return other != name && err == nil
}

// nameOnDisk returns the name under which dir lists a file.
func (r *Resolver) nameOnDisk(dir, name string, file fs.FileInfo) string {
	names, listed := r.listings[dir]
	if !listed {
		entries, _ := os.ReadDir(dir) // Without a listing, the name stays as it is.
		for _, entry := range entries {
			names = append(names, entry.Name())
		}
		r.listings[dir] = names
	}
	if _, exact := slices.BinarySearch(names, name); exact {
		return name
	}
	// Case is tried first, since on some disks two spellings do not give the same inode.
	if i := slices.IndexFunc(names, func(other string) bool { return strings.EqualFold(other, name) }); i >= 0 {
		return names[i]
	}
	for _, other := range names {
		if info, err := os.Lstat(filepath.Join(dir, other)); err == nil && os.SameFile(info, file) {
			return other
		}
	}
	return name
}
