//go:build linux

package main

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
)

func (b *bench) wordLists() {
	heading("Word lists", "`query`, the books", "time", "peak memory", "`tr \\| sort \\| uniq -c \\| sort`", "speed")
	pipeline := command{"sh", "-c", `cat "$0"/* | tr -cs A-Za-z '\n' | tr A-Z a-z | sort | uniq -c | sort -rn`, b.books}.run(io.Discard).time
	for _, args := range [][]string{
		{"--frequencies"}, {"--collocates", "whale"}, {"--keywords", "-g", "ulysses.txt"}, {"--frequencies", "--ngram", "3"}, {"--frequencies", "--ngram", "5"},
	} {
		c := b.query(b.booksIndex(), args...)
		elapsed := race(nil, c)[0]
		row("`"+strings.Join(args, " ")+"`", show(elapsed), mebibytes(c.peak()), show(pipeline), ratio(pipeline, elapsed))
	}
	different := b.index("different", b.differentBooks())
	for label, c := range map[string]command{
		"`--frequencies --ngram 5 --limit 0`":          b.query(b.booksIndex(), "--frequencies", "--ngram", "5", "--limit", "0"),
		"`--frequencies --ngram 5`, ten times as much": b.query(different, "--frequencies", "--ngram", "5"),
		"`--kwic --sort left the`, a million matches":  b.query(b.booksIndex(), "--kwic", "--sort", "left", "the"),
	} {
		spent := c.weigh()
		row(label, show(spent.time), mebibytes(spent.memory), "–", "–")
	}
	must(errors.Join(os.RemoveAll(different), os.RemoveAll(b.path("different-text"))))
}

// differentBooks writes the books ten times, each with its letters shifted further, and returns their folder.
func (b *bench) differentBooks() string {
	dir := b.path("different-text")
	must(os.MkdirAll(dir, 0o700))
	eachFile(b.books, func(path string, _ int64) {
		text, err := os.ReadFile(path)
		must(err)
		text = bytes.ToValidUTF8(text, nil)
		for shift := range 10 {
			for i, letter := range text {
				if 'a' <= letter && letter <= 'z' {
					text[i] = 'a' + (letter-'a'+1)%26
				}
			}
			must(os.WriteFile(filepath.Join(dir, fmt.Sprint(shift, filepath.Base(path))), text, 0o600))
		}
	})
	return dir
}
