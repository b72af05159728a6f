//go:build linux

package main

import (
	"fmt"
	"math/rand/v2"
	"os"
	"regexp"
	"strings"
)

func (b *bench) ranking() {
	heading("Ranking", "`query --rank`", "Concord", "beside", "its time", "speed")
	versus := func(label string, ours command, name string, theirs command) {
		if ours.output() == "" {
			must(fmt.Errorf("%q finds nothing", ours))
		}
		times := race(nil, ours, theirs)
		row(label, show(times[0]), name, show(times[1]), ratio(times[1], times[0]))
	}
	books := b.booksIndex()
	for _, words := range []string{"prince andrew lofty sky", "it was the best of times and the worst of times", "the of and to a in"} {
		versus("`"+words+"`, the books", b.query(books, "--rank", words), "`-c Austerlitz`", b.query(books, "-c", "Austerlitz"))
	}
	const kernelWords = "hugepage compaction watermark deferred"
	versus("`"+kernelWords+"`, the kernel tree", b.query(b.kernelIndex(), "--rank", kernelWords), "`rg watermark`", peer(b.ripgrep, "-uuu", "-c", "watermark", b.kernel))

	paragraphs := b.paragraphs()
	queries := keywordQueries(paragraphs, 300)
	must(os.WriteFile(b.path("keywords"), []byte(strings.Join(queries, "\n")), 0o600))
	versus("`-f`, 300 queries of four keywords", b.query(books, "--rank", "-f", b.path("keywords")), "SQLite FTS5", b.fts5(paragraphs, queries))
}

func (b *bench) paragraphs() (all []string) {
	eachFile(b.books, func(path string, _ int64) {
		text, err := os.ReadFile(path)
		must(err)
		all = append(all, strings.Split(strings.ReplaceAll(strings.ToValidUTF8(string(text), ""), "\r", ""), "\n\n")...)
	})
	return all
}

// keywordQueries draws queries of four words, each of four letters or more, from some paragraph's start.
func keywordQueries(paragraphs []string, count int) (queries []string) {
	rng, keyword := rand.New(rand.NewPCG(1, 1)), regexp.MustCompile(`\b[A-Za-z]{4,}\b`)
	for len(queries) < count {
		if words := keyword.FindAllString(paragraphs[rng.IntN(len(paragraphs))], 16); len(words) == 16 {
			rng.Shuffle(len(words), func(i, j int) { words[i], words[j] = words[j], words[i] })
			queries = append(queries, strings.ToLower(strings.Join(words[:4], " ")))
		}
	}
	return queries
}

// fts5 fills a database with the paragraphs, and returns the command that asks it the queries.
func (b *bench) fts5(paragraphs, queries []string) command {
	var fill, ask strings.Builder
	fill.WriteString("create virtual table p using fts5(text, tokenize = porter); begin;\n")
	for _, text := range paragraphs {
		fmt.Fprintf(&fill, "insert into p values (cast(x'%x' as text));\n", text)
	}
	fill.WriteString("commit; insert into p (p) values ('optimize');\n")
	for _, words := range queries {
		fmt.Fprintf(&ask, "select text from p where p match '%s' order by rank limit 10;\n", strings.ReplaceAll(words, " ", " OR "))
	}
	script := func(name, text string) command {
		must(os.WriteFile(b.path(name), []byte(text), 0o600))
		return peer("sqlite3", "-bail", b.path("fts5"), ".read "+b.path(name))
	}
	if load := script("fill.sql", fill.String()); load != nil {
		load.output()
	}
	return script("ask.sql", ask.String())
}
