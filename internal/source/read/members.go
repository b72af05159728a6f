package read

import (
	"cmp"
	"fmt"
	"path"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/concord-search/concord/index/api"
)

// memberPaths gives the members of one file their paths. The zero value is ready.
type memberPaths struct {
	uses map[string]int

	// The latest record lies in the member with this name, and its path begins with this prefix.
	listName, listPrefix string
}

// ofRecord returns the path of a record. Only the first record of a list has Fields, which tells two lists of the
// same name apart.
func (m *memberPaths) ofRecord(file string, record api.Member) string {
	if m.listPrefix == "" || record.Name != m.listName || record.Fields != nil {
		if record.Name != "" {
			file = m.next(file, record.Name)
		}
		m.listName = record.Name
		m.listPrefix = file + string(filepath.Separator)
	}
	var digits [20]byte
	return m.listPrefix + string(strconv.AppendInt(digits[:0], int64(record.Record), 10))
}

// next returns a path that is under the file, whatever the name says, and that no other member has.
func (m *memberPaths) next(file, name string) string {
	name = strings.NewReplacer(`\`, "/", "\x00", "").Replace(name)
	name = cmp.Or(path.Clean("/" + name)[1:], "unnamed")
	if m.uses == nil {
		m.uses = map[string]int{}
	}
	unique := name
	extension := path.Ext(name)
	for m.uses[unique] > 0 {
		m.uses[name]++
		unique = fmt.Sprintf("%s (%d)%s", strings.TrimSuffix(name, extension), m.uses[name], extension)
	}
	m.uses[unique]++
	return file + string(filepath.Separator) + filepath.FromSlash(unique)
}
