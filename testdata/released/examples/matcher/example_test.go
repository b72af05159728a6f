package matcher_test

import (
	"fmt"
	"log"

	"github.com/concord-search/concord/matcher"
)

func ExampleNew() {
	m, err := matcher.New(matcher.ScanLeft, []byte("abcab"))
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(matcher.All(m, []byte("ababcabcab")), matcher.Index(m, []byte("abc")))
	// Output: [2 5] -1
}

func ExampleNewSet() {
	set, err := matcher.NewSet(matcher.AhoCorasick, [][]byte{[]byte("he"), []byte("she"), []byte("his")})
	if err != nil {
		log.Fatal(err)
	}
	counts := make([]int, 3)
	set.Each([]byte("she sells shells to the heir"), func(pattern, _ int) { counts[pattern]++ })
	fmt.Println(counts)
	// Output: [4 2 0]
}
