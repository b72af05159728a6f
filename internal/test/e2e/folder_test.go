package e2e

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/concord-search/concord/internal/test/testkit"
)

type folder struct {
	*testing.T
	dir string
}

func newFolder(t *testing.T, files map[string]string) folder {
	f := folder{t, t.TempDir()}
	testkit.WriteFiles(t, f.dir, files)
	return f
}

func (f folder) command(name string, args ...string) *exec.Cmd {
	cmd := exec.CommandContext(f.Context(), filepath.Join(bin, name), args...)
	cmd.Dir, cmd.Env = f.dir, append(os.Environ(), "CONCORD_INDEX="+filepath.Join(f.dir, ".concord"))
	return cmd
}

func (f folder) output(name string, args ...string) string {
	out, _ := f.command(name, args...).CombinedOutput()
	return strings.TrimSpace(string(out))
}

func (f folder) segments() int {
	paths, _ := filepath.Glob(filepath.Join(f.dir, ".concord", "*.segment"))
	return len(paths)
}
