package fuzzy

import "github.com/concord-search/concord/internal/algo/radix"

// sortedOrder returns the numbers below n, sorted by key, then by tie, then by value.
func sortedOrder[Text string | []byte](n int, key func(i uint32) Text, tie func(i, j uint32) int) []uint32 {
	order := make([]uint32, n)
	for i := range order {
		order[i] = uint32(i)
	}
	radix.Sort(order, key, tie)
	return order
}
