package cascade

import (
	"slices"
	"testing"

	"github.com/concord-search/concord/internal/test/testkit"
)

func TestSiftAgreesWithItsTwin(t *testing.T) {
	rng := testkit.Seeded(1)
	for range 300 {
		s := NewSampler([][]byte{make([]byte, ShortestSampled+rng.IntN(10))}, nil)
		for i := range s.filter.words {
			s.filter.words[i] = rng.Uint32() | rng.Uint32()
		}
		text := []byte(testkit.Letters(rng, "abc \x00\xff", rng.IntN(1<<rng.IntN(14))))
		fast, plain := new(batch), new(batch)
		got, want := s.sift(fast, text), s.siftPortable(plain, text, 0, 0)
		if fast.hashes != plain.hashes || !slices.Equal(fast.passed[:got], plain.passed[:want]) {
			t.Fatalf("with a step of %d over %d bytes, %d samples pass and %d should", s.step, len(text), got, want)
		}
	}
}
