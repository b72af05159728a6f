package compress

import (
	"bytes"
	"context"
	"encoding/binary"
	"math"
	"math/rand/v2"
	"slices"
	"sync/atomic"

	"github.com/concord-search/concord/internal/base/fanout"
)

// A Source returns block n of a text. Workers call it concurrently, each with its own number,
// and each needs the bytes only until its next call.
type Source func(worker int, n int64) ([]byte, error)

const (
	// Strings can at most double in length in a round. So the first rounds need little text,
	// and each reads twice as many blocks as the last.
	rounds      = 12
	firstSample = 32
	// The sample stops growing at a tenth of the text, within these bounds. A larger one gives
	// a better codebook, but learning should not take longer than encoding.
	minFullSample = 2048
	maxFullSample = 8192
)

// Learn returns an Encoder whose codebook suits a text with this many blocks.
// It also returns the expected size of the encoded text as a share of the
// original. That share leaves out the codebook, and assumes that a block which
// would grow is stored as it is.
//
// It starts from the single bytes. Each round encodes a fresh sample, and keeps the strings that
// were used most, together with the pairs of them that stood side by side most often.
func Learn(ctx context.Context, blocks int64, workers int, source Source) (e *Encoder, share float64, err error) {
	e = new(Encoder)
	e.reset(choose(nil))
	fullSample := min(max(blocks/10, minFullSample), maxFullSample)
	for round := range rounds {
		encoded, size, err := e.encodeSample(ctx, sample(blocks, min(firstSample<<round, fullSample), round), workers, source)
		if err != nil {
			return nil, 0, err
		}
		// A string that is used saves about one code each time, which must pay for its entry.
		sampled := float64(len(encoded)) / float64(blocks)
		minUses := max(int32(sampled*entrySize/codeSize), 1)
		candidates := e.usedStrings(encoded, minUses)
		if round < rounds-1 {
			candidates = e.appendPairs(candidates, encoded, max(minUses, 2))
		}
		e.reset(choose(candidates))

		encodedSize := 0
		for _, block := range encoded {
			encodedSize += min(len(block), MaxBlock)
		}
		share = float64(encodedSize) / float64(max(size, 1))
	}
	return e, share, nil
}

// sample returns the numbers of some blocks, spread evenly, that differ from round to round.
func sample(blocks, wanted int64, round int) []int64 {
	numbers := make([]int64, min(wanted, blocks))
	rng := rand.New(rand.NewPCG(uint64(round), 0))
	for i := range numbers {
		from, to := int64(i)*blocks/int64(len(numbers)), int64(i+1)*blocks/int64(len(numbers))
		numbers[i] = from + rng.Int64N(to-from)
	}
	return numbers
}

// encodeSample returns the codes of each block, and the size of their text.
func (e *Encoder) encodeSample(ctx context.Context, numbers []int64, workers int, source Source) (encoded [][]byte, size int64, err error) {
	encoded = make([][]byte, len(numbers))
	var total atomic.Int64
	err = fanout.Each(ctx, workers, len(numbers), func(worker, i int) error {
		block, err := source(worker, numbers[i])
		var scratch [MaxBlock * codeSize]byte
		encoded[i] = bytes.Clone(e.Append(scratch[:0], block))
		total.Add(int64(len(block)))
		return err
	})
	return encoded, total.Load(), err
}

// A candidate is a string, and how often a sample used it or could have.
type candidate struct {
	entry
	uses int32
}

func codeAt(block []byte, at int) uint16 { return binary.LittleEndian.Uint16(block[at:]) }

// usedStrings returns the strings, other than single bytes, that a sample used often enough.
func (e *Encoder) usedStrings(encoded [][]byte, minUses int32) (used []candidate) {
	uses := new([maxCodes]int32)
	for _, block := range encoded {
		for at := 0; at < len(block); at += codeSize {
			uses[codeAt(block, at)]++
		}
	}
	for code := 256; code < len(e.entries); code++ {
		if uses[code] >= minUses {
			used = append(used, candidate{e.entries[code], uses[code]})
		}
	}
	return used
}

// appendPairs appends the strings that two neighbours in a sample spelled often enough. None of
// them is in the codebook, or the encoder would have taken it whole.
func (e *Encoder) appendPairs(candidates []candidate, encoded [][]byte, minUses int32) []candidate {
	// The pairs are counted by sorting them by their first code, which is kinder to the cache than a map.
	eachPair := func(visit func(first, second uint16)) {
		for _, block := range encoded {
			for at := codeSize; at < len(block); at += codeSize {
				visit(codeAt(block, at-codeSize), codeAt(block, at))
			}
		}
	}
	ends := new([maxCodes]int32)
	eachPair(func(first, _ uint16) { ends[first]++ })
	total := int32(0)
	for first, count := range ends {
		ends[first], total = total, total+count // This is the group's start for now. Filling the group moves it to the end.
	}
	seconds := make([]uint16, total)
	eachPair(func(first, second uint16) {
		seconds[ends[first]] = second
		ends[first]++
	})

	uses := new([maxCodes]int32)
	start := int32(0)
	for first, left := range e.entries {
		followers := seconds[start:ends[first]]
		start = ends[first]
		for _, second := range followers {
			uses[second]++
		}
		for _, second := range followers {
			if uses[second] >= minUses && left.length()+e.entries[second].length() <= maxLength {
				candidates = append(candidates, candidate{join(left, e.entries[second]), uses[second]})
			}
			uses[second] = 0
		}
	}
	return candidates
}

func join(left, right entry) entry {
	var text [2 * entrySize]byte
	right.append(left.append(text[:0])[:left.length()])
	return load(text[:]).prefix(left.length() + right.length())
}

// choose returns the single bytes and then the most used candidates. They go in the order of
// their uses, so that those which decoding needs most share lines of the cache.
func choose(candidates []candidate) []entry {
	entries := make([]entry, 0, maxCodes)
	for b := range uint64(256) {
		entries = append(entries, entry{low: b}.prefix(1))
	}
	order := make([]uint64, len(candidates))
	for i, c := range candidates {
		order[i] = uint64(math.MaxInt32-c.uses)<<32 | uint64(i)
	}
	slices.Sort(order)
	for _, key := range order[:min(len(order), maxCodes-len(entries))] {
		entries = append(entries, candidates[uint32(key)].entry)
	}
	return entries
}
