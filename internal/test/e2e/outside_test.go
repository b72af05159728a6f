package e2e

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/concord-search/concord/internal/test/testkit"
)

// The examples of the release run unchanged in a module of their own, where internal packages are out of reach.
// So does today's example of a Searcher.
func TestExamplesRunInAnotherModule(t *testing.T) {
	if _, err := exec.LookPath("go"); err != nil || testing.Short() {
		t.Skip("needs the go command, and links four programs")
	}
	top, err := filepath.Abs("../../..")
	testkit.Must(t, err)
	read := func(name string) string {
		data, err := os.ReadFile(filepath.Join(top, name))
		testkit.Must(t, err)
		return string(data)
	}
	showSourcesToTestCache()

	// The module requires the versions that ours does, so all that it needs is in the module cache.
	ours := strings.TrimSuffix(module, "/")
	goMod := strings.Replace(read("go.mod"), ours, "example.com/outside", 1) +
		"\nrequire " + ours + " v0.0.0\nreplace " + ours + " => " + strconv.Quote(top) + "\n"
	dir := t.TempDir()
	testkit.Must(t, os.CopyFS(dir, os.DirFS(filepath.Join(top, "testdata/released/examples"))))
	files := map[string]string{"go.mod": goMod}
	for _, name := range []string{
		"go.sum", "index/example_searcher_test.go",
		"testdata/samples/harbour.txt", "testdata/samples/letter.latin1.txt", "extract/testdata/notice.html",
	} {
		files[name] = read(name)
	}
	testkit.WriteFiles(t, dir, files)

	test := exec.Command("go", "test", "-v", "-vet=off", "./...")
	test.Dir = dir
	test.Env = append(os.Environ(), "GOPROXY=off", "GOWORK=off")
	out, err := test.CombinedOutput()
	if err != nil {
		t.Fatalf("%v: %s", err, out)
	}

	sources, err := filepath.Glob(filepath.Join(dir, "*/example*_test.go"))
	testkit.Must(t, err)
	examples := 0
	for _, path := range sources {
		source, err := os.ReadFile(path)
		testkit.Must(t, err)
		examples += len(regexp.MustCompile(`(?m)^func Example`).FindAll(source, -1))
	}
	if passed := strings.Count(string(out), "--- PASS: Example"); passed != examples || examples == 0 {
		t.Errorf("%d of %d examples ran:\n%s", passed, examples, out)
	}
}
