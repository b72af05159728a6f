package e2e

import (
	"maps"
	"os"
	"os/exec"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/concord-search/concord/internal/test/testkit"
)

const module = "github.com/concord-search/concord/"

// goList returns a line for each package, in the format of go list.
func goList(t *testing.T, system, format string, args ...string) []string {
	t.Helper()
	if _, err := exec.LookPath("go"); err != nil {
		t.Skip("needs the go command")
	}
	list := exec.Command("go", append([]string{"list", "-f", format}, args...)...)
	list.Dir, list.Env = "../../..", append(os.Environ(), "GOOS="+system)
	out, err := list.Output()
	testkit.Must(t, err)
	return strings.Split(strings.TrimSpace(strings.ReplaceAll(string(out), module, "")), "\n")
}

// layers returns the row of each package in the table of the architecture page.
func layers(t *testing.T) map[string]int {
	page, err := os.ReadFile("../../../docs/architecture.md")
	testkit.Must(t, err)
	_, section, _ := strings.Cut(string(page), "## Packages")
	section, _, _ = strings.Cut(section, "\n## ")
	rows := map[string]int{}
	for row, cell := range regexp.MustCompile(`(?m)^\|[^|]*`).FindAllString(section, -1) {
		for _, name := range regexp.MustCompile("`(.*?)`").FindAllStringSubmatch(cell, -1) {
			rows[name[1]] = row
		}
	}
	return rows
}

func TestImportsPointDownTheTableOfPackages(t *testing.T) {
	rows := layers(t)
	unseen := maps.Clone(rows)
	for _, line := range goList(t, "linux", `{{.ImportPath}} {{join .Imports " "}}`, "./...") {
		names := strings.Fields(line)
		row, listed := rows[names[0]]
		if !listed {
			t.Errorf("%s is not in docs/architecture.md", names[0])
		}
		delete(unseen, names[0])
		for _, imported := range names[1:] {
			if below, ours := rows[imported]; ours && below <= row {
				t.Errorf("%s imports %s, which is not below it", names[0], imported)
			}
			if strings.HasSuffix(imported, "/bbolt") && names[0] != "store" {
				t.Errorf("%s imports bbolt, which is for store alone", names[0])
			}
		}
	}
	for name := range unseen {
		t.Errorf("docs/architecture.md lists %s, which does not exist", name)
	}
}

// Each of these would add milliseconds to the start of every search.
func TestQueryLinksNeitherTheNetworkNorPDF(t *testing.T) {
	for _, system := range []string{"linux", "darwin"} { // On Windows, x/sys itself imports net.
		linked := goList(t, system, "{{.ImportPath}}", "-deps", "./cmd/query")
		if !slices.Contains(linked, "index") {
			t.Fatalf("go list printed %q", linked)
		}
		for _, name := range linked {
			if name == "net" || name == "runtime/cgo" || strings.Contains(name, "pdfium") || strings.Contains(name, "wazero") || strings.Contains(name, "modelcontextprotocol") {
				t.Errorf("query links %s on %s", name, system)
			}
		}
	}
}
