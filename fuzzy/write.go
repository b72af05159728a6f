package fuzzy

import (
	"bytes"
	"cmp"
	"encoding/binary"
	"errors"
	"io"
	"math"
	"runtime"
	"slices"
	"unicode/utf8"

	"github.com/blevesearch/vellum"
	"golang.org/x/sync/errgroup"

	"github.com/concord-search/concord/internal/text/fold"
	"github.com/concord-search/concord/internal/text/typo"
)

// MaxWordLength is the most characters that a word may have once it is folded.
const MaxWordLength = 60

// A textList is many short texts end to end. It has no pointer to each, for the garbage collector to follow.
type textList struct {
	bytes []byte // The text that is being added lies at the end.
	ends  []int
}

func newTextList(texts int) *textList {
	const usualSize = 10
	return &textList{bytes: make([]byte, 0, usualSize*texts), ends: make([]int, 1, texts+1)}
}

// end ends the text that is being added.
func (l *textList) end() { l.ends = append(l.ends, len(l.bytes)) }

func (l *textList) at(i uint32) []byte { return l.bytes[l.ends[i]:l.ends[i+1]] }

// order returns the numbers of the texts, sorted by text, then by tie, then by value.
func (l *textList) order(tie func(i, j uint32) int) []uint32 {
	return sortedOrder(len(l.ends)-1, l.at, tie)
}

// Write encodes a layer of a dictionary, given the count of each spelling. A negative
// count takes away from the other layers. Spellings that are not UTF-8, fold to nothing
// or are longer than [MaxWordLength] are left out.
func Write(w io.Writer, counts map[string]int64) error {
	var encoded [parts][]byte
	var keys []string
	keys, encoded[offsetsPart], encoded[recordsPart] = encodeRecords(counts)

	// The parts are begun from the slowest down, so that few cores finish at about the same time.
	var group errgroup.Group
	group.SetLimit(runtime.GOMAXPROCS(0))
	group.Go(func() (err error) {
		encoded[backwardPart], err = encodeBackward(keys)
		return err
	})
	group.Go(func() (err error) {
		encoded[forwardPart], err = encodeForward(keys)
		return err
	})
	group.Go(func() error {
		encoded[treePart] = encodeTree(keys)
		return nil
	})
	group.Go(func() error {
		encoded[soundsPart] = encodeSounds(keys)
		return nil
	})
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

// listSpellings returns the key, the text and the count of each spelling that is kept.
func listSpellings(all map[string]int64) (keys, texts *textList, counts []int64) {
	keys, texts = newTextList(len(all)), newTextList(len(all))
	counts = make([]int64, 0, len(all))
	var text, folded []byte
	for spelling, count := range all {
		text = append(text[:0], spelling...)
		folded = fold.Loose.Append(folded[:0], text)
		if count == 0 || len(folded) == 0 || utf8.RuneCount(folded) > MaxWordLength || !utf8.Valid(text) {
			continue
		}
		keys.bytes = append(keys.bytes, folded...)
		keys.end()
		texts.bytes = append(texts.bytes, text...)
		texts.end()
		counts = append(counts, count)
	}
	return keys, texts, counts
}

func encodeRecords(all map[string]int64) (sortedKeys []string, offsets, records []byte) {
	keys, texts, counts := listSpellings(all)
	different := newTextList(len(counts))
	offsets = make([]byte, 0, 4*len(counts)+4)
	records = make([]byte, 0, len(keys.bytes)+len(texts.bytes)+4*len(counts))
	appendText := func(text []byte) { records = append(binary.AppendUvarint(records, uint64(len(text))), text...) }
	var before []byte
	for _, i := range keys.order(func(i, j uint32) int { return bytes.Compare(texts.at(i), texts.at(j)) }) {
		key, text := keys.at(i), texts.at(i)
		if !bytes.Equal(key, before) {
			different.bytes = append(different.bytes, key...)
			different.end()
			offsets = binary.LittleEndian.AppendUint32(offsets, uint32(len(records)))
			appendText(key)
		}
		before = key
		if bytes.Equal(text, key) {
			text = nil
		}
		appendText(text)
		records = binary.AppendVarint(records, counts[i])
	}
	packed := string(different.bytes)
	sortedKeys = make([]string, len(different.ends)-1)
	for i := range sortedKeys {
		sortedKeys[i] = packed[different.ends[i]:different.ends[i+1]]
	}
	return sortedKeys, binary.LittleEndian.AppendUint32(offsets, uint32(len(records))), records
}

func encodeForward(keys []string) ([]byte, error) {
	var key []byte
	return encodeFST(len(keys), func(number int) ([]byte, uint64) {
		key = append(key[:0], keys[number]...)
		return key, uint64(number)
	})
}

func encodeBackward(keys []string) ([]byte, error) {
	reversed := newTextList(len(keys))
	for _, key := range keys {
		for key != "" {
			_, size := utf8.DecodeLastRuneInString(key)
			reversed.bytes = append(reversed.bytes, key[len(key)-size:]...)
			key = key[:len(key)-size]
		}
		reversed.end()
	}
	order := reversed.order(cmp.Compare)
	return encodeFST(len(keys), func(place int) ([]byte, uint64) { return reversed.at(order[place]), 0 })
}

// encodeFST encodes some keys with their values, which it asks for in order.
func encodeFST(size int, pair func(place int) (key []byte, value uint64)) ([]byte, error) {
	var encoded bytes.Buffer
	options := &vellum.BuilderOpts{Encoder: 1, RegistryTableSize: min(size+1, 20_000), RegistryMRUSize: 2}
	builder, err := vellum.New(&encoded, options)
	if err != nil {
		return nil, err
	}
	for place := range size {
		if err := builder.Insert(pair(place)); err != nil {
			return nil, err
		}
	}
	err = builder.Close()
	return encoded.Bytes(), err
}

func encodeSounds(keys []string) []byte {
	sounds := newTextList(len(keys)) // Each sound ends in its word's length, which breaks ties.
	for _, key := range keys {
		sounds.bytes = append(append(sounds.bytes, typo.Sound(key)...), 0, byte(utf8.RuneCountInString(key)))
		sounds.end()
	}
	encoded := make([]byte, 0, 4*len(keys))
	for _, number := range sounds.order(cmp.Compare) {
		encoded = binary.LittleEndian.AppendUint32(encoded, number)
	}
	return encoded
}

func reverse(s string) string {
	characters := []rune(s)
	slices.Reverse(characters)
	return string(characters)
}
