package e2e

import (
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/concord-search/concord/internal/test/testkit"
)

// anchors returns the fragments by which GitHub links to the headings of a page.
func anchors(page string) (fragments []string) {
	punctuation := regexp.MustCompile(`[^\pL\pN _-]`)
	for _, heading := range regexp.MustCompile(`(?m)^#+ (.*)`).FindAllStringSubmatch(page, -1) {
		fragments = append(fragments, strings.ReplaceAll(punctuation.ReplaceAllString(strings.ToLower(heading[1]), ""), " ", "-"))
	}
	return fragments
}

func TestTheManualNamesOnlyFilesAndHeadingsThatExist(t *testing.T) {
	const top = "../../.."
	pages, err := filepath.Glob(top + "/docs/*.md")
	testkit.Must(t, err)
	links := regexp.MustCompile(`\]\(([\w./-]*)(?:#([^)]+))?\)`)
	paths := regexp.MustCompile("[` ](?:\\./)?((?:internal|cmd)/[\\w/]+(?:\\.go)?)")
	for _, page := range append(pages, top+"/README.md", top+"/CONTRIBUTING.md", top+"/testdata/released/README.md") {
		text, err := os.ReadFile(page)
		testkit.Must(t, err)
		for _, path := range paths.FindAllStringSubmatch(string(text), -1) {
			if _, err := os.Stat(filepath.Join(top, path[1])); err != nil {
				t.Errorf("%s: %v", page, err)
			}
		}
		for _, link := range links.FindAllStringSubmatch(string(text), -1) {
			target := page
			if link[1] != "" {
				target = filepath.Join(filepath.Dir(page), link[1])
			}
			if _, err := os.Stat(target); err != nil {
				t.Errorf("%s: %v", page, err)
			} else if link[2] != "" {
				linked, err := os.ReadFile(target)
				testkit.Must(t, err)
				if !slices.Contains(anchors(string(linked)), link[2]) {
					t.Errorf("%s: %s has no heading #%s", page, target, link[2])
				}
			}
		}
	}
}
