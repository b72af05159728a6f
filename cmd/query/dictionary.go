package main

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/concord-search/concord/fuzzy"
)

// readDictionary reads a word from each line, and the count that may follow it.
func readDictionary(path, encoding string) (*fuzzy.Dictionary, error) {
	counts := map[string]int64{}
	err := readLines(path, encoding, func(_ int, text string) error {
		word, count, err := parseEntry(text)
		counts[word] = min(counts[word]+count, math.MaxInt64>>12)
		return err
	})
	if err != nil {
		return nil, err
	}
	return fuzzy.New(counts)
}

func parseEntry(text string) (word string, count int64, err error) {
	word = strings.TrimSpace(text)
	count = 1
	if at := strings.LastIndexAny(word, " \t,;"); at > 0 && strings.IndexAny(word[at+1:], "0123456789-") == 0 {
		count, err = strconv.ParseInt(word[at+1:], 10, 52)
		if err != nil || count < 0 {
			return "", 0, fmt.Errorf("%q is not a count", word[at+1:])
		}
		word = strings.TrimRight(word[:at], " \t,;")
		count = max(count, 1)
	}
	if length := len([]rune(word)); length > fuzzy.MaxWordLength {
		return "", 0, fmt.Errorf("the word has %d characters; the limit is %d", length, fuzzy.MaxWordLength)
	}
	return word, count, nil
}
