package pages

import "testing"

func TestExtendKeepsWhatIsThereAndAddsZeros(t *testing.T) {
	var s []int32
	for more := 0; len(s) < 2*hugeSize; more = 3*more + 1 {
		old := len(s)
		s = Extend(s, more)
		if len(s) != old+more {
			t.Fatalf("%d and %d more make %d", old, more, len(s))
		}
		for i, got := range s {
			if i < old && got != int32(i) || i >= old && got != 0 {
				t.Fatalf("after %d were extended by %d, element %d is %d", old, more, i, got)
			}
			s[i] = int32(i)
		}
	}
}
