package catalog

import (
	"path/filepath"
	"testing"

	"github.com/concord-search/concord/index/api"
	"github.com/concord-search/concord/internal/source/walk"
)

// Indexes that different releases refresh must agree on this rule.
func TestTheRuleOfPartitionsIsFixed(t *testing.T) {
	root := t.TempDir()
	for name, number := range map[string]int{"a.txt": 857, "books/war and peace.txt": 56, "кот": 48} {
		c := Catalog{Roots: []Root{{Root: walk.Root{Path: root}}}, Partition: api.Partition{Number: number, Count: 1000}}
		if !c.Takes(filepath.Join(root, filepath.FromSlash(name))) {
			t.Errorf("%s is not in partition %d of 1,000", name, number)
		}
	}
}
