package index_test

import (
	"context"
	"fmt"
	"log"
	"strings"

	"github.com/concord-search/concord/index"
)

// embed stands in for a model. A real one would call a server, or run a network.
func embed(_ context.Context, _ string, texts []string) (vectors [][]float32, _ error) {
	for _, text := range texts {
		light := strings.Count(text, "lantern") + strings.Count(text, "lamp")
		vectors = append(vectors, []float32{float32(light), 0.1})
	}
	return vectors, nil
}

func ExampleIndex_Rank_meaning() {
	ctx := context.Background()
	options := index.Options{Embedding: &index.Embedding{Model: "toy"}, Embedder: embed}
	ix, _, err := index.OpenTemporary(ctx, []string{"../testdata/samples/harbour.txt"}, options)
	if err != nil {
		log.Fatal(err)
	}
	defer ix.Close()

	ranking, err := ix.Rank(ctx, index.RankQuery{Text: "a lamp", Meaning: true, Embedder: embed, Limit: 1})
	if err != nil {
		log.Panic(err)
	}
	fmt.Println(strings.Contains(ranking.Passages[0].Text, "lantern"))
	// Output: true
}
