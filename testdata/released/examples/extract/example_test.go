package extract_test

import (
	"context"
	"fmt"
	"log"

	"github.com/concord-search/concord/extract"
	"github.com/concord-search/concord/index"
)

func Example() {
	ctx := context.Background()
	extractor := extract.New()
	defer extractor.Close()

	ix, _, err := index.OpenTemporary(ctx, []string{"testdata/notice.html"}, index.Options{Extractor: extractor.Extract})
	if err != nil {
		log.Panic(err)
	}
	defer ix.Close()
	for m, err := range ix.Search(ctx, index.Query{Patterns: []string{"ferry sails"}}) {
		if err != nil {
			log.Panic(err)
		}
		fmt.Printf("%s: %s%s%s\n", m.Document.Format, m.Before, m.Text, m.After)
	}
	// Output: html: The ferry sails at nine & at noon.
}
