//go:build linux

package main

import (
	"bytes"
	"errors"
	"io"
	"os"
	"path/filepath"
	"strconv"
	"strings"
)

func (b *bench) ripgrepCount(args ...string) command {
	return peer(b.ripgrep, append([]string{"-a", "--count-matches"}, args...)...)
}

func besideRipgrep(label string, count int64, ours, theirs command) {
	times := race(nil, ours, theirs)
	row(label, grouped(count), show(times[0]), show(times[1]), ratio(times[1], times[0]))
}

func (b *bench) direct() {
	heading("Files with no index", "`query -c`", "matches", "Concord", "ripgrep", "speed")
	count := func(args ...string) command { return append(command{b.path("bin/query"), "-c"}, args...) }
	net, arch := filepath.Join(b.kernel, "drivers/net"), filepath.Join(b.kernel, "arch")
	for _, c := range [][3]string{
		{"War and Peace", "Austerlitz", b.corpus("war-and-peace.txt")}, {"the books", "Austerlitz", b.books}, {"the books", "-i austerlitz", b.books},
		{"`drivers/net`", "kzalloc", net}, {"`arch`, whose files are smaller", "kvm_vcpu", arch},
	} {
		args := append(strings.Fields(c[1]), c[2])
		ours, theirs := count(args...), b.ripgrepCount(args...)
		besideRipgrep("`"+c[1]+"`, "+c[0], agree(ours, theirs), ours, theirs)
	}
	ours, theirs := count("--lines", "the", b.books), peer(b.ripgrep, "-ac", "the", b.books)
	besideRipgrep("`--lines the`, the books", agree(ours, theirs), ours, theirs)
	piped := func(c command) command {
		if c == nil {
			return nil
		}
		return append(command{"sh", "-c", `cat "$0"/* | "$@"`, b.books}, c...)
	}
	ours, theirs = piped(count("Austerlitz", "-")), piped(b.ripgrepCount("Austerlitz"))
	besideRipgrep("`Austerlitz`, the books through a pipe", agree(ours, theirs), ours, theirs)
}

// russian writes eight copies of War and Peace in Russian, and returns their folder.
func (b *bench) russian() string {
	dir := b.path("russian-text")
	must(os.MkdirAll(dir, 0o700))
	text := command{"iconv", "-f", "cp1251", "-t", "utf-8", b.corpus("world/ru-voyna-i-mir.cp1251.txt")}.output()
	for i := range 8 {
		must(os.WriteFile(filepath.Join(dir, strconv.Itoa(i)), []byte(text), 0o600))
	}
	return dir
}

func (b *bench) expressions() {
	heading("Expressions", "`query -c -E`", "matches", "Concord", "ripgrep", "speed")
	// Ripgrep does not decode the books that are in Latin-1, so there the counts differ a little.
	for _, pattern := range []string{`\w+ing\b`, `[A-Z][a-z]+ [A-Z][a-z]+`, `the \w+ of`, `of \w+ and`, `in \w+ \w+ the`, `\w+ of the \w+`, `and.*the`} {
		ours := b.query(b.booksIndex(), "-cE", pattern)
		besideRipgrep("`"+pattern+"`, the books", agree(ours, command{b.path("bin/query"), "-cE", pattern, b.books}), ours, b.ripgrepCount(pattern, b.books))
	}
	const names = `\p{Lu}\p{Ll}+ \p{Lu}\p{Ll}+`
	russian := b.russian()
	ours, theirs := b.query(b.index("russian", russian), "-cE", names), b.ripgrepCount(names, russian)
	besideRipgrep("`"+names+"`, 42 MB of Russian", agree(ours, theirs), ours, theirs)

	heading("One line of 800 MB", "`query -c -E`", "matches", "time", "peak memory")
	line := b.longLine(800e6)
	for _, c := range []struct {
		label string
		command
	}{
		{"`Auster\\w+`, indexed", b.query(b.index("line", line), "-cE", `Auster\w+`)},
		{"the same in the file", command{b.path("bin/query"), "-cE", `Auster\w+`, line}},
		{"`Auster(.*qqq)?`, indexed", b.query(b.path("line"), "-cE", `Auster(.*qqq)?`)},
	} {
		spent := c.run(io.Discard)
		row(c.label, grouped(c.total()), show(spent.time), "at most "+mebibytes(c.peak()))
	}
	must(errors.Join(os.Remove(line), os.RemoveAll(b.path("line"))))
}

func (b *bench) longLine(size int) string {
	text, err := os.ReadFile(b.corpus("war-and-peace.txt"))
	must(err)
	text = []byte(strings.Join(strings.Fields(string(text)), " "))
	must(os.WriteFile(b.path("line.txt"), bytes.Repeat(text, size/len(text)+1), 0o600))
	return b.path("line.txt")
}
