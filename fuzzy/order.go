package fuzzy

import (
	"cmp"
	"slices"
	"strings"
)

// sortedOrder returns the numbers below n, sorted by key, then by tie, then by
// value.
//
// Comparing strings misses the cache at every step, so this is an LSD radix
// sort on the first eight bytes of each key. Only keys that share those bytes
// are compared.
func sortedOrder(n int, key func(i uint32) string, tie func(i, j uint32) int) []uint32 {
	type item struct {
		prefix [8]byte
		number uint32
	}
	items, spare := make([]item, n), make([]item, n)
	var places [8][256]int
	for i := range items {
		items[i].number = uint32(i)
		copy(items[i].prefix[:], key(uint32(i)))
		for at, b := range items[i].prefix {
			places[at][b]++
		}
	}
	for at := len(places) - 1; at >= 0; at-- {
		next := &places[at]
		sum := 0
		for b, count := range next {
			next[b], sum = sum, sum+count
		}
		for i := range items {
			b := items[i].prefix[at]
			spare[next[b]] = items[i]
			next[b]++
		}
		items, spare = spare, items
	}
	order := make([]uint32, n)
	first := 0
	for i, it := range items {
		order[i] = it.number
		if i+1 < n && it.prefix == items[i+1].prefix {
			continue
		}
		slices.SortFunc(order[first:i+1], func(a, b uint32) int {
			if byKey := strings.Compare(key(a), key(b)); byKey != 0 {
				return byKey
			}
			return cmp.Or(tie(a, b), cmp.Compare(a, b))
		})
		first = i + 1
	}
	return order
}
