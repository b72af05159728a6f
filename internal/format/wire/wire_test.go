package wire

import (
	"slices"
	"testing"
)

func FuzzRoundTripAndTruncation(f *testing.F) {
	f.Add(uint64(1<<63), "naïve", true)
	f.Fuzz(func(t *testing.T, n uint64, s string, b bool) {
		var e Encoder
		e.Uint64(n)
		WriteList(&e, []string{s, ""}, e.Text)
		e.Bool(b)
		for size := range len(e) + 1 {
			d := NewDecoder(e[:size])
			same := d.Uint64() == n
			same = slices.Equal(ReadList(d, d.Text), []string{s, ""}) && same
			same = d.Bool() == b && same
			if whole := size == len(e); (d.Err() == nil) != whole || whole && !same {
				t.Fatalf("%d of %d bytes: same = %v, err = %v", size, len(e), same, d.Err())
			}
		}
	})
}
