//go:build linux

package main

import (
	"bytes"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"
)

// corners times the searches that could easily cost far more than their plain neighbours.
func (b *bench) corners() {
	heading("Harder searches", "`query`", "time", "beside", "its time", "speed")
	versus := func(label string, ours command, name string, others ...command) {
		times := race(nil, append(others, ours)...)
		var sum time.Duration
		for _, each := range times[:len(others)] {
			sum += each
		}
		row(label, show(times[len(others)]), name, show(sum), ratio(sum, times[len(others)]))
	}
	kernel := func(args ...string) command { return b.query(b.kernelIndex(), args...) }
	books := func(args ...string) command { return b.query(b.booksIndex(), args...) }
	const rare = "kvm_vcpu_gfn_to_hva_prot"
	versus("a rare count, the kernel tree", kernel("-c", rare), "an empty Go program", b.emptyProgram())
	versus("the same with `-g '*.c'`", kernel("-c", "-g", "*.c", rare), "no glob", kernel("-c", rare))
	versus("`--kwic the`, the books", books("--kwic", "the"), "`--json the`", books("--json", "the"))
	versus("`-c the --near of`", books("-c", "the", "--near", "of"), "both counts", books("-c", "the"), books("-c", "of"))

	phrases, err := os.ReadFile(b.corpus("queries/phrases-10k.txt"))
	must(err)
	must(os.WriteFile(b.path("thousand"), bytes.Join(slices.Collect(bytes.Lines(phrases))[:1000], nil), 0o600))
	versus("`-c -k 1 -f`, 1,000 phrases", books("-c", "-k", "1", "-f", b.path("thousand")), "the exact batch", books("-c", "-f", b.path("thousand")))

	letter := func(megabytes int) command {
		name := "letter" + strconv.Itoa(megabytes)
		must(os.WriteFile(b.path(name+".txt"), bytes.Repeat([]byte("a"), megabytes*1e6), 0o600))
		return b.query(b.index(name, b.path(name+".txt")), "-c", "-k", "2", "aaaaaaab")
	}
	versus("`-c -k 2 aaaaaaab`, 20 MB of `a`", letter(20), "10 MB", letter(10))
	edits := func(k string) command {
		return b.query(b.index("novel", b.corpus("war-and-peace.txt")), "-c", "-j", "1", "-k", k, "and the of")
	}
	versus("`-c -j 1 -k 8 'and the of'`, 3.4 MB", edits("8"), "`-k 2`", edits("2"))
	for _, phrase := range [][2]string{{"call me ishmeal", "Call me Ishmael"}, {"Prince Andrwe", "Prince Andrew"}, {"the old prance said", "the old prince said"}} {
		versus("`-c '"+phrase[0]+"'`, with hints", books("-c", phrase[0]), "the right spelling", books("-c", phrase[1]))
	}
}

func (b *bench) emptyProgram() command {
	must(os.WriteFile(b.path("empty.go"), []byte("package main\nfunc main() {}\n"), 0o600))
	command{"go", "build", "-o", b.path("linked/empty"), b.path("empty.go")}.output()
	command{"cp", b.path("linked/empty"), b.path("bin")}.output()
	return command{b.path("bin/empty")}
}

// scripts searches about 42 MB each of Russian, Greek and Chinese. The Greek is the Russian, letter for letter.
func (b *bench) scripts() {
	russian, err := os.ReadFile(filepath.Join(b.russian(), "0"))
	must(err)
	chinese, err := os.ReadFile(b.corpus("world/zh-sanguo-yanyi.utf8.txt"))
	must(err)
	const cyrillic, greek = "абвгдежзийклмнопрстуфхцчшщъыьэюя", "αβψγδεζζιίκλμνοπρστυφχξθέςϊηάώόω"
	from, to := []rune(cyrillic+strings.ToUpper(cyrillic)), []rune(greek+strings.ToUpper(greek))
	transliterated := bytes.Map(func(r rune) rune {
		if i := slices.Index(from, r); i >= 0 {
			return to[i]
		}
		return r
	}, russian)

	heading("Other scripts", "`query -c`", "matches", "Concord", "`rg -i`", "speed")
	for i, c := range []struct {
		text         []byte
		rare, common string
	}{{russian, "любовь", "не"}, {transliterated, "λόβοψά", "νε"}, {bytes.Repeat(chinese, 3), "曹操", "之"}} {
		dir := b.path("script-text" + strconv.Itoa(i))
		must(os.Mkdir(dir, 0o700))
		for n := range 8 {
			must(os.WriteFile(filepath.Join(dir, strconv.Itoa(n)), c.text, 0o600))
		}
		index := b.index("script"+strconv.Itoa(i), dir)
		ours, theirs := b.query(index, "-c", "-i", c.rare), b.ripgrepCount("-i", c.rare, dir)
		besideRipgrep("`-i "+c.rare+"`", agree(ours, theirs), ours, theirs)
		besideRipgrep("the same, printed", ours.total(), b.query(index, "-i", c.rare), peer(b.ripgrep, "-ni", c.rare, dir))
		ours = b.query(index, "-c", "--loose", c.common)
		batch := b.query(index, "-c", "--loose", "-e", c.common, "-e", "zzzz") // A batch folds all the text.
		besideRipgrep("`--loose "+c.common+"`", agree(ours, batch), ours, b.ripgrepCount("-i", c.common, dir))
	}
}
