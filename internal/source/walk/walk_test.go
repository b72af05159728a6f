package walk

import (
	"maps"
	"path/filepath"
	"testing"

	"github.com/concord-search/concord/internal/source/charset"
	"github.com/concord-search/concord/internal/source/fspath"
	"github.com/concord-search/concord/internal/source/glob"
	"github.com/concord-search/concord/internal/test/testkit"
)

func checkWalk(t *testing.T, rules Rules, root string, want map[string]string) {
	t.Helper()
	if got := listing(t, rules, root); !maps.Equal(got, want) {
		t.Errorf("got  %q\nwant %q", got, want)
	}
}

// listing returns why each entry under root is passed over, or "".
func listing(t *testing.T, rules Rules, root string) map[string]string {
	t.Helper()
	entries, err := Walker{Workers: 3}.Walk(t.Context(), Root{root, rules})
	testkit.Must(t, err)
	got := map[string]string{}
	for _, entry := range entries[0] {
		if entry.Err != nil {
			entry.Skip = "error: " + entry.Err.Error()
		}
		got[fspath.Below(entry.Path, root)] = entry.Skip
	}
	return got
}

func TestFollowedLinksGiveEachFileOnce(t *testing.T) {
	top := t.TempDir()
	testkit.WriteFiles(t, top, map[string]string{"root/z.txt": "", "root/.store/h": "", "out/a.txt": "", "out/b.txt": "", "far/c.txt": ""})
	for link, target := range map[string]string{
		"root/a-file": "../out/a.txt", "root/b-folder": "../out", "root/c-again": "../out", "root/loop": ".", "root/twin": "z.txt",
		"root/shown": ".store/h", "root/broken": "nowhere", "root/self": "self", "out/on": "../far", "far/back": "../root",
	} {
		testkit.Symlink(t, target, filepath.Join(top, link))
	}
	const again, broken = "a symbolic link to what is indexed under another name", "error: a symbolic link that leads nowhere"
	checkWalk(t, Rules{Follow: true}, filepath.Join(top, "root"), map[string]string{
		"z.txt": "", ".store": "hidden", "shown": "", "a-file": "", "b-folder/a.txt": "indexed under another name", "b-folder/b.txt": "",
		"b-folder/on/c.txt": "", "b-folder/on/back": again, "c-again": again, "loop": again, "twin": again, "broken": broken, "self": broken,
	})
}

func TestIgnoreFilesAsOtherEditorsSaveThem(t *testing.T) {
	for _, rules := range []string{"\xff\xfea\x00\r\x00\n\x00", "x\ra\r"} {
		root := t.TempDir()
		testkit.WriteFiles(t, root, map[string]string{".ignore": rules, "a": "", "b": ""})
		checkWalk(t, Rules{}, root, map[string]string{".ignore": "hidden", "a": "ignored by .ignore", "b": ""})
	}
}

func TestALinkedWorkTreeSharesTheExcludeFile(t *testing.T) {
	top := t.TempDir()
	testkit.WriteFiles(t, top, map[string]string{
		"main/.git/info/exclude": "a\n", "main/.git/worktrees/w/commondir": "../..\n", "w/.git": "gitdir: ../main/.git/worktrees/w\n", "w/a": "", "w/b": "",
	})
	checkWalk(t, Rules{}, filepath.Join(top, "w"), map[string]string{".git": "hidden", "a": "ignored by .git/info/exclude", "b": ""})
}

func FuzzIgnoreFiles(f *testing.F) {
	f.Add("gitdir: x\n", "a\r\r\n!b/\n[[:x:]")
	root := f.TempDir()
	f.Fuzz(func(t *testing.T, pointer, rules string) {
		testkit.WriteFiles(t, root, map[string]string{".git": pointer, ".gitignore": rules, "a": ""})
		if got := listing(t, Rules{}, root); len(got) == 0 {
			t.Error("the folder is not accounted for")
		}
	})
}

func TestWalkAccountsForEverything(t *testing.T) {
	root := t.TempDir()
	testkit.WriteFiles(t, root, map[string]string{
		".gitignore": charset.BOM + "*.log\r\nout/\r\n", "a.log": "", "out/x.txt": "", "a.txt": "", "a.md": "",
		"sub/.ignore": "!keep.log\n/b.txt", "sub/keep.log": "", "sub/b.txt": "", "sub/deep/b.txt": "", "idx/concord.lock": "",
	})
	testkit.Symlink(t, "..", filepath.Join(root, "loop"))
	checkWalk(t, Rules{Globs: glob.List{"!*.md"}}, root, map[string]string{
		".gitignore": "hidden", "a.log": "ignored by .gitignore", "out": "ignored by .gitignore", "a.txt": "",
		"a.md": "left out by a glob", "sub/.ignore": "hidden", "sub/keep.log": "", "sub/b.txt": "ignored by .ignore",
		"sub/deep/b.txt": "", "idx": "a Concord index", "loop": "a symbolic link",
	})
	checkWalk(t, Rules{Hidden: true, NoIgnore: true}, filepath.Join(root, "sub"),
		map[string]string{".ignore": "", "keep.log": "", "b.txt": "", "deep/b.txt": ""})
	checkWalk(t, Rules{}, filepath.Join(root, ".gitignore"), map[string]string{"": ""})
}

func TestRulesOfTheEnclosingRepositoryApply(t *testing.T) {
	top := t.TempDir()
	testkit.WriteFiles(t, top, map[string]string{".git/HEAD": "", ".gitignore": "*.o\nout/\n", "src/a.o": "", "src/a.c": "", "out/b.c": ""})
	checkWalk(t, Rules{}, filepath.Join(top, "src"), map[string]string{"a.o": "ignored by .gitignore", "a.c": ""})
	checkWalk(t, Rules{}, filepath.Join(top, "out"), map[string]string{"b.c": ""})
}
