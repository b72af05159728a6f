package fuzzy

import (
	"bytes"
	"cmp"
	"encoding/binary"
	"errors"
	"io"
	"math"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/blevesearch/vellum"
	"golang.org/x/sync/errgroup"

	"github.com/concord-search/concord/internal/text/fold"
	"github.com/concord-search/concord/internal/text/typo"
)

// MaxWordLength is the most characters that a word may have once it is folded.
const MaxWordLength = 60

type spelling struct {
	key, text string
	count     int64
}

// Write encodes a layer of a dictionary, given the count of each spelling. A negative
// count takes away from the other layers. Spellings that are not UTF-8, fold to nothing
// or are longer than [MaxWordLength] are left out.
func Write(w io.Writer, counts map[string]int64) error {
	var encoded [parts][]byte
	var keys []string
	keys, encoded[offsetsPart], encoded[recordsPart] = encodeRecords(sortedSpellings(counts))

	var group errgroup.Group
	group.Go(func() (err error) {
		encoded[forwardPart], err = encodeFST(keys, true)
		return err
	})
	group.Go(func() (err error) {
		encoded[backwardPart], err = encodeFST(sortedReversals(keys), false)
		return err
	})
	group.Go(func() error {
		encoded[soundsPart] = encodeSounds(keys)
		return nil
	})
	encoded[treePart] = encodeTree(keys)
	if err := group.Wait(); err != nil {
		return err
	}

	header := binary.LittleEndian.AppendUint32(nil, fold.Edition)
	end := int64(headerSize)
	for _, part := range encoded {
		end += int64(len(part))
		if end > math.MaxInt32 {
			return errors.New("the dictionary would pass 2 GiB")
		}
		header = binary.LittleEndian.AppendUint32(header, uint32(end))
	}
	for _, part := range append([][]byte{header}, encoded[:]...) {
		if _, err := w.Write(part); err != nil {
			return err
		}
	}
	return nil
}

func sortedSpellings(counts map[string]int64) []spelling {
	spellings := make([]spelling, 0, len(counts))
	var folded []byte
	for text, count := range counts {
		folded = fold.Loose.Append(folded[:0], []byte(text))
		if count == 0 || len(folded) == 0 || utf8.RuneCount(folded) > MaxWordLength || !utf8.ValidString(text) {
			continue
		}
		key := text
		if string(folded) != text {
			key = string(folded)
		}
		spellings = append(spellings, spelling{key, text, count})
	}
	order := sortedOrder(len(spellings), func(i uint32) string { return spellings[i].key },
		func(i, j uint32) int { return strings.Compare(spellings[i].text, spellings[j].text) })
	return inOrder(spellings, order)
}

func inOrder[T any](items []T, order []uint32) []T {
	sorted := make([]T, len(order))
	for place, i := range order {
		sorted[place] = items[i]
	}
	return sorted
}

// pack lays strings side by side in memory, where they are read twice as fast.
func pack(texts []string) []string {
	packed := strings.Join(texts, "")
	for i, text := range texts {
		texts[i], packed = packed[:len(text)], packed[len(text):]
	}
	return texts
}

func encodeRecords(spellings []spelling) (keys []string, offsets, records []byte) {
	keys = make([]string, 0, len(spellings))
	offsets = make([]byte, 0, 4*len(spellings)+4)
	appendString := func(s string) { records = append(binary.AppendUvarint(records, uint64(len(s))), s...) }
	for i, s := range spellings {
		if i == 0 || s.key != spellings[i-1].key {
			keys = append(keys, s.key)
			offsets = binary.LittleEndian.AppendUint32(offsets, uint32(len(records)))
			appendString(s.key)
		}
		if s.text == s.key {
			s.text = ""
		}
		appendString(s.text)
		records = binary.AppendVarint(records, s.count)
	}
	return pack(keys), binary.LittleEndian.AppendUint32(offsets, uint32(len(records))), records
}

func sortedReversals(keys []string) []string {
	reversed := make([]string, len(keys))
	for i, key := range keys {
		reversed[i] = reverse(key)
	}
	return pack(inOrder(reversed, sortedOrder(len(keys), func(i uint32) string { return reversed[i] }, cmp.Compare)))
}

func encodeFST(sorted []string, numbered bool) ([]byte, error) {
	var encoded bytes.Buffer
	options := &vellum.BuilderOpts{Encoder: 1, RegistryTableSize: min(len(sorted)+1, 20_000), RegistryMRUSize: 2}
	builder, err := vellum.New(&encoded, options)
	if err != nil {
		return nil, err
	}
	for number, key := range sorted {
		if !numbered {
			number = 0
		}
		if err := builder.Insert([]byte(key), uint64(number)); err != nil {
			return nil, err
		}
	}
	err = builder.Close()
	return encoded.Bytes(), err
}

func encodeSounds(keys []string) []byte {
	sounds := make([]string, len(keys)) // Each sound ends in its word's length, which breaks ties.
	for i, key := range keys {
		sounds[i] = typo.Sound(key) + "\x00" + string(rune(utf8.RuneCountInString(key)))
	}
	encoded := make([]byte, 0, 4*len(keys))
	for _, number := range sortedOrder(len(keys), func(i uint32) string { return sounds[i] }, cmp.Compare) {
		encoded = binary.LittleEndian.AppendUint32(encoded, number)
	}
	return encoded
}

func reverse(s string) string {
	characters := []rune(s)
	slices.Reverse(characters)
	return string(characters)
}
