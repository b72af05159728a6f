package suffix

import (
	"bytes"
	"math/rand/v2"
	"slices"
	"testing"
)

func TestSortEqualsComparisonSort(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	fibonacci, previous := []byte("ab"), []byte("a")
	for len(fibonacci) < 2000 {
		fibonacci, previous = slices.Concat(fibonacci, previous), fibonacci
	}
	texts := [][]byte{nil, fibonacci, bytes.Repeat([]byte("a"), 500), bytes.Repeat([]byte("\xff\x00"), 300)}
	for range 3000 {
		text, alphabet := make([]byte, rng.IntN(200)), 1+rng.IntN(4)
		for i := range text {
			text[i] = byte(rng.IntN(alphabet) * 85)
		}
		texts = append(texts, text)
	}
	for _, text := range texts {
		want := make([]int32, len(text))
		for i := range want {
			want[i] = int32(i)
		}
		slices.SortFunc(want, func(i, j int32) int { return bytes.Compare(text[i:], text[j:]) })
		if got := Sort(text); !slices.Equal(got, want) {
			t.Fatalf("Sort(%q) = %v, want %v", text, got, want)
		}
	}
}
