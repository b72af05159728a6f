package charset

import (
	"testing"

	"github.com/concord-search/concord/internal/test/testkit"
)

func TestATextHasOdditiesJustIfSomeAreCounted(t *testing.T) {
	rng := testkit.Seeded(1)
	for b := range 256 {
		text := []byte(testkit.Letters(rng, "aé \n", 1+rng.IntN(300)))
		text[rng.IntN(len(text))] = byte(b)
		if got := hasOddities(text); got != (countOddities(text) > 0) {
			t.Errorf("with the byte %#x, hasOddities is %v", b, got)
		}
	}
}
