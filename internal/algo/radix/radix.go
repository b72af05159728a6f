// Package radix sorts many short texts.
package radix

import (
	"cmp"
	"slices"
)

// Sort sorts numbers by the texts that key gives for them, then by tie, then by value.
//
// Comparing texts misses the cache at every step, so this is an LSD radix sort on the first eight bytes
// of each. Only texts that share those bytes are compared.
func Sort[Text string | []byte](numbers []uint32, key func(number uint32) Text, tie func(a, b uint32) int) {
	type item struct {
		prefix [8]byte
		number uint32
	}
	items, spare := make([]item, len(numbers)), make([]item, len(numbers))
	var places [8][256]int
	for i := range items {
		items[i].number = numbers[i]
		copy(items[i].prefix[:], key(numbers[i]))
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
	first := 0
	for i, it := range items {
		numbers[i] = it.number
		if i+1 < len(items) && it.prefix == items[i+1].prefix {
			continue
		}
		slices.SortFunc(numbers[first:i+1], func(a, b uint32) int {
			switch own, other := key(a), key(b); {
			case string(own) < string(other):
				return -1
			case string(own) > string(other):
				return 1
			}
			return cmp.Or(tie(a, b), cmp.Compare(a, b))
		})
		first = i + 1
	}
}
