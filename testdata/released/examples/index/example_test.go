package index_test

import (
	"context"
	"fmt"
	"log"
	"os"
	"path/filepath"
	"strings"

	"github.com/concord-search/concord/index"
)

func Example() {
	ctx := context.Background()
	dir, err := os.MkdirTemp("", "example")
	if err != nil {
		log.Fatal(err)
	}
	defer os.RemoveAll(dir)
	if _, err := index.Update(ctx, dir, []string{"../testdata/samples"}, index.Options{}); err != nil {
		log.Panic(err)
	}
	ix, err := index.Open(dir)
	if err != nil {
		log.Panic(err)
	}
	defer ix.Close()

	for m, err := range ix.Search(ctx, index.Query{Patterns: []string{"zoe's lantern"}, Loose: true}) {
		if err != nil {
			log.Panic(err)
		}
		fmt.Printf("%s:%d:%d: %q\n", filepath.Base(m.Document.Path), m.Line, m.Column, m.Text)
	}
	// Output:
	// harbour.txt:1:56: "Zoë’s\nlantern"
	// letter.latin1.txt:2:12: "Zoë's lantern"
}

func ExampleIndex_Count() {
	ctx := context.Background()
	ix, _, err := index.OpenTemporary(ctx, []string{"../testdata/samples/harbour.txt"}, index.Options{})
	if err != nil {
		log.Fatal(err)
	}
	defer ix.Close()

	fmt.Println(ix.Count(ctx, index.Query{Patterns: []string{"boat", "ana", "whale"}}))
	// Output: [2 2 0] <nil>
}

func ExampleIndex_DidYouMean() {
	ctx := context.Background()
	ix, _, err := index.OpenTemporary(ctx, []string{"../testdata/samples/harbour.txt"}, index.Options{})
	if err != nil {
		log.Fatal(err)
	}
	defer ix.Close()

	fmt.Println(ix.DidYouMean(ctx, index.Query{Patterns: []string{"light house keepr"}}, 3))
	// Output: [{lighthouse keeper 1 2}] <nil>
}

func ExampleWriter_Put() {
	ctx := context.Background()
	dir, err := os.MkdirTemp("", "example")
	if err != nil {
		log.Fatal(err)
	}
	defer os.RemoveAll(dir)

	w, err := index.OpenWriter(dir)
	if err != nil {
		log.Panic(err)
	}
	defer w.Close()
	for name, text := range map[string]string{"ticket/7": "The printer is on fire.", "ticket/9": "No fire, but no printer either."} {
		if err := w.Put(ctx, name, strings.NewReader(text)); err != nil {
			log.Panic(err)
		}
	}
	if err := w.Commit(ctx); err != nil {
		log.Panic(err)
	}

	ix, err := index.Open(dir)
	if err != nil {
		log.Panic(err)
	}
	defer ix.Close()
	for m, err := range ix.Search(ctx, index.Query{Patterns: []string{"printer"}}) {
		if err != nil {
			log.Panic(err)
		}
		fmt.Println(m.Document.Path, m.Column)
	}
	// Output:
	// ticket/7 5
	// ticket/9 17
}

func ExampleIndex_Rank() {
	ctx := context.Background()
	ix, _, err := index.OpenTemporary(ctx, []string{"../testdata/samples/harbour.txt"}, index.Options{})
	if err != nil {
		log.Fatal(err)
	}
	defer ix.Close()

	ranking, err := ix.Rank(ctx, index.RankQuery{Text: "zoe lanturn", Limit: 1})
	if err != nil {
		log.Panic(err)
	}
	fmt.Println(ranking.Corrections, "line", ranking.Passages[0].Line)
	// Output: [{lanturn [lantern]}] line 1
}
