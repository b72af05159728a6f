package catalog

import (
	"hash/fnv"
	"math/bits"
	"path/filepath"

	"github.com/concord-search/concord/internal/source/fspath"
)

// Takes reports whether the file at path is in the catalog's partition.
//
// The rule is part of the format, since indexes that different releases refresh must agree on it. The path
// below the outermost root, with slashes, is hashed by FNV-1a and multiplied by 2⁶⁴ over the golden ratio,
// in 64 bits. The partitions divide that range evenly.
func (c *Catalog) Takes(path string) bool {
	if c.Partition.Count == 0 {
		return true
	}
	hash := fnv.New64a()
	_, _ = hash.Write([]byte(fspath.Below(path, c.OutermostFolder(path)))) // a hash never fails
	share, _ := bits.Mul64(hash.Sum64()*0x9E3779B97F4A7C15, uint64(c.Partition.Count))
	return share == uint64(c.Partition.Number-1)
}

// OutermostFolder returns the outermost root above a file, or the file's own folder if there is none.
func (c *Catalog) OutermostFolder(path string) string {
	folder := filepath.Dir(path)
	for above := c.RootAbove(path); above != nil; above = c.RootAbove(folder) {
		folder = above.Path
	}
	return folder
}
