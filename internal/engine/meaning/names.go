package meaning

import (
	"cmp"
	"context"
	"math"
	"strings"

	"github.com/concord-search/concord/internal/text/fold"
	"github.com/concord-search/concord/internal/text/typo"
)

// A model makes much of names. The vector of "Emma insults Miss Bates at the picnic" is nearest to the hundreds of
// passages that are full of both women, whatever happens there. So the description is embedded without its names too,
// and the query is the sum of the two vectors.

// withoutNames returns a description less the words that the text mostly spells with a capital. It returns "" if
// there are none, or if too little would be left.
func withoutNames(ctx context.Context, ix Index, description string) (string, error) {
	const leastWords = 2
	d, err := ix.Dictionary(ctx)
	if err != nil {
		return "", err
	}
	german, germanErr := d.Lookup("und")
	english, englishErr := d.Lookup("and")
	if err := cmp.Or(germanErr, englishErr); err != nil || german.Count > english.Count { // German gives every noun a capital.
		return "", err
	}
	fields := strings.Fields(description)
	var kept []string
	for _, field := range fields {
		word, err := d.Lookup(strings.TrimFunc(field, func(r rune) bool { return !fold.IsWordRune(r) }))
		if err != nil {
			return "", err
		} else if !typo.HasCapital(word.Text) {
			kept = append(kept, field)
		}
	}
	if len(kept) < leastWords || len(kept) == len(fields) {
		return "", nil
	}
	return strings.Join(kept, " "), nil
}

// directionOf returns the sum of some embeddings of the same dimensions, each taken at unit length.
func directionOf(embeddings [][]float32) []float32 {
	sum := make([]float32, len(embeddings[0]))
	for _, embedding := range embeddings {
		var squares float64
		for _, x := range embedding {
			squares += float64(x) * float64(x)
		}
		for i := 0; i < len(sum) && squares != 0; i++ {
			sum[i] += float32(float64(embedding[i]) / math.Sqrt(squares))
		}
	}
	return sum
}
