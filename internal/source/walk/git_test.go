//go:build unix

package walk

import (
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/concord-search/concord/internal/test/testkit"
)

var names = []string{"a", "b", "out", "a.log", "b.txt", "Icon", "Icon\r", "#c", "!d", "e ", "[f]"}

func randomRules(rng *rand.Rand) string {
	var rules strings.Builder
	for range rng.IntN(5) {
		part := func() string {
			return testkit.Pick(rng, testkit.Pick(rng, names...), "a", "b", "out", "*", "**", "*.log", "?", "[ab]", "[!a]*", `\#c`, `\!d`, `e\ `, "o*")
		}
		rules.WriteString(testkit.Pick(rng, "", "", "!") + testkit.Pick(rng, "", "", "/") + part())
		for rng.IntN(4) == 0 {
			rules.WriteString("/" + part())
		}
		rules.WriteString(testkit.Pick(rng, "", "", "/", " ") + testkit.Pick(rng, "\n", "\n", "\r\n"))
	}
	return rules.String()
}

func git(t *testing.T, dir string, args ...string) string {
	t.Helper()
	cmd := exec.Command("git", append([]string{"-c", "core.excludesFile=", "-c", "core.ignoreCase=false"}, args...)...)
	cmd.Dir, cmd.Env = dir, []string{"GIT_CONFIG_NOSYSTEM=1", "GIT_CONFIG_GLOBAL=" + os.DevNull}
	out, err := cmd.Output()
	testkit.Must(t, err)
	return string(out)
}

func plantTree(t *testing.T, rng *rand.Rand, dir string, depth int) {
	testkit.WriteFiles(t, dir, map[string]string{".gitignore": randomRules(rng)})
	if depth == 0 || rng.IntN(12) == 0 {
		git(t, dir, "init", "--quiet", "--template=")
		testkit.WriteFiles(t, dir, map[string]string{".git/info/exclude": randomRules(rng)})
	}
	for i, name := range names {
		switch {
		case depth < 3 && (i < 3 && rng.IntN(2) == 0 || rng.IntN(20) == 0):
			plantTree(t, rng, filepath.Join(dir, name), depth+1)
		case rng.IntN(2) == 0:
			testkit.WriteFiles(t, dir, map[string]string{name: ""})
		}
	}
}

// untracked asks git, and then each repository inside, for the files that are not ignored.
func untracked(t *testing.T, top, under string) (files []string) {
	for name := range strings.SplitSeq(git(t, filepath.Join(top, under), "ls-files", "-z", "--others", "--exclude-standard"), "\x00") {
		if strings.HasSuffix(name, "/") {
			files = append(files, untracked(t, top, under+name)...)
		} else if name != "" && filepath.Base(name) != ".gitignore" {
			files = append(files, under+name)
		}
	}
	return files
}

func TestIgnoreRulesMeanWhatTheyMeanToGit(t *testing.T) {
	if _, err := exec.LookPath("git"); err != nil {
		t.Skip("needs git")
	}
	ignored := 0
	for seed := range testkit.Rounds(100) {
		top := t.TempDir()
		plantTree(t, testkit.Seeded(seed), top, 0)
		var got []string
		for name, skip := range listing(t, Rules{}, top) {
			if skip == "" {
				got = append(got, name)
			} else if skip != "hidden" {
				ignored++
			}
		}
		want := untracked(t, top, "")
		slices.Sort(got)
		slices.Sort(want)
		if !slices.Equal(got, want) {
			t.Fatalf("seed %d:\ngot  %q\nwant %q", seed, got, want)
		}
	}
	if ignored == 0 {
		t.Error("no rule ignored anything")
	}
}
