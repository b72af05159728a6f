package output

import (
	"fmt"
	"strings"
)

// Size returns a number of bytes for people to read.
func Size(bytes int64) string {
	if bytes < 1000 {
		return Plural(bytes, "byte")
	}
	size, unit := float64(bytes)/1000, 0
	for ; size >= 999.95 && unit < 3; unit++ {
		size /= 1000
	}
	return fmt.Sprintf("%.1f %cB", size, "kMGT"[unit])
}

// Plural returns a number and its noun.
func Plural[N int | int64](n N, noun string) string {
	switch {
	case n == 1:
		return "1 " + noun
	case strings.HasSuffix(noun, "ch"):
		return fmt.Sprintf("%d %ses", n, noun)
	}
	return fmt.Sprintf("%d %ss", n, noun)
}
