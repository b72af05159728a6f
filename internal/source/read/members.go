package read

import (
	"cmp"
	"fmt"
	"path"
	"path/filepath"
	"strings"
)

// memberPaths gives the members of one file their paths. The zero value is ready.
type memberPaths struct{ uses map[string]int }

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
