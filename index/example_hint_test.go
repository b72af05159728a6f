package index_test

import (
	"context"
	"fmt"
	"log"
	"strings"

	"github.com/concord-search/concord/index"
)

func ExampleHints() {
	ctx := context.Background()
	text := strings.NewReader("Chapter 1\nCall me Ishmael.\nChapter 2\n")
	files, err := index.OpenFiles(ctx, []string{index.StdinPath}, index.Options{Stdin: text})
	if err != nil {
		log.Panic(err)
	}
	defer files.Close()

	q := index.Query{Patterns: []string{"^Chapter"}}
	counts, err := files.Count(ctx, q)
	if err != nil {
		log.Panic(err)
	}
	hints, err := index.Hints(ctx, files, index.Attempt{Query: q, Found: counts})
	if err != nil {
		log.Panic(err)
	}
	for _, hint := range hints {
		fmt.Printf("%s: %s\n", hint.Cause, hint.Message)
		for _, retry := range hint.Retries {
			fmt.Println(files.Count(ctx, retry.Apply(q)))
		}
	}
	// Output:
	// expression: "^Chapter" was taken literally; for an expression add --regexp
	// [2] <nil>
}
