package fuzzy

// The format of a layer. Fixed-width numbers are little-endian. Words are numbered
// in the bytewise order of their keys, which are their loosely folded forms.
//
//	header    the edition of folding, then where each of the six parts ends (4 bytes each).
//	          Edition 1 omits the edition, so its header starts with 24 or more
//	forward   vellum FST from key to number
//	backward  vellum FST of the keys with their characters reversed
//	offsets   where each word's record starts in records, then where the last ends (4 bytes each)
//	records   key, then for each spelling its text ("" if that is the key) and its count;
//	          a string is a uvarint length and bytes, a count a signed varint
//	sounds    the numbers (4 bytes each), sorted by the typo.Sound of their keys, then by length
//	tree      the BK-tree; see bktree.go

import (
	"bytes"
	"encoding/binary"
	"errors"
	"io"
	"sync"

	"github.com/concord-search/concord/internal/text/fold"
)

const (
	forwardPart = iota
	backwardPart
	offsetsPart
	recordsPart
	soundsPart
	treePart
	parts

	headerSize = 4 + 4*parts
	readUnit   = 4096
)

// ErrMalformed is returned for bytes that [Write] did not write.
var ErrMalformed = errors.New("malformed dictionary")

// A readFailure is a panic that carries an error of the underlying reader. It never leaves
// the package. Malformed bytes lead to an index out of range, so every exported function has to recover
// in any case, and this spares each small accessor an error result.
type readFailure struct{ err error }

func recoverInto(err *error) {
	switch cause := recover().(type) {
	case nil:
	case readFailure:
		*err = cause.err
	default:
		*err = ErrMalformed
	}
}

// A layer is what one call of Write wrote.
type layer struct {
	parts   [parts]part
	edition int
	// rekeyed holds the words whose keys differ from what their spellings fold
	// to now. They count as having no spellings here, and another layer holds
	// those spellings under the right keys.
	rekeyed map[int]bool
}

func openLayer(source *io.SectionReader) (*layer, error) {
	var header [headerSize]byte
	if n, err := source.ReadAt(header[:], 0); errors.Is(err, io.EOF) && n < headerSize {
		return nil, ErrMalformed
	} else if n < headerSize {
		return nil, err
	}
	l := &layer{edition: int(binary.LittleEndian.Uint32(header[:]))}
	ends := header[4:]
	start := int64(headerSize)
	if uint32(l.edition) >= 4*parts {
		l.edition = 1
		ends = header[:]
		start = 4 * parts
	}
	for i := range l.parts {
		end := int64(binary.LittleEndian.Uint32(ends[4*i:]))
		if end < start || end > source.Size() {
			return nil, ErrMalformed
		}
		l.parts[i].source = io.NewSectionReader(source, start, end-start)
		start = end
	}
	return l, nil
}

// rekey finds the words that the current edition of folding gives other keys. It takes them
// out of the layer, and adds their spellings to counts.
func (l *layer) rekey(counts map[string]int64) (err error) {
	defer recoverInto(&err)
	l.preload(offsetsPart, recordsPart)
	rekeyed := map[int]bool{}
	var folded []byte
	for number := range l.words() {
		key, _ := l.record(number)
		l.eachSpelling(number, func(text []byte, _ int64) {
			folded = fold.Loose.Append(folded[:0], text)
			if !bytes.Equal(folded, key) {
				rekeyed[number] = true
			}
		})
		if rekeyed[number] {
			l.eachSpelling(number, func(text []byte, count int64) { counts[string(text)] += count })
		}
	}
	l.rekeyed = rekeyed
	return nil
}

func (l *layer) all(part int) []byte { return l.parts[part].bytes(0, l.parts[part].size()) }

// preload reads whole parts concurrently, since touching fresh memory for them is most of
// the time of a first suggestion. What fails here fails again when it is used.
func (l *layer) preload(parts ...int) {
	var group sync.WaitGroup
	for _, part := range parts {
		if !l.parts[part].whole.Load() {
			group.Go(func() {
				defer recoverInto(new(error))
				l.all(part)
			})
		}
	}
	group.Wait()
}

func (l *layer) words() int { return l.parts[soundsPart].size() / 4 }

// record returns a word's key and its encoded spellings.
func (l *layer) record(number int) (key, spellings []byte) {
	offsets := &l.parts[offsetsPart]
	return cutString(l.parts[recordsPart].bytes(offsets.uint32(number), offsets.uint32(number+1)))
}

func cutString(data []byte) (s, rest []byte) {
	size, n := binary.Uvarint(data)
	if n <= 0 || size > uint64(len(data)-n) {
		panic(readFailure{ErrMalformed})
	}
	return data[n:][:size], data[n:][size:]
}

func cutSpelling(data []byte) (text []byte, count int64, rest []byte) {
	text, rest = cutString(data)
	count, n := binary.Varint(rest)
	if n <= 0 {
		panic(readFailure{ErrMalformed})
	}
	return text, count, rest[n:]
}

// positiveTotal adds up the counts of some encoded spellings, apart from those that take away from another layer.
func positiveTotal(spellings []byte) (total int64) {
	for len(spellings) > 0 {
		var count int64
		_, count, spellings = cutSpelling(spellings)
		total += max(count, 0)
	}
	return total
}

// eachRecord yields the encoded spellings of the words from number first up to end, which it reads in one go.
func (l *layer) eachRecord(first, end int, yield func(number int, spellings []byte)) {
	offsets := l.parts[offsetsPart].bytes(4*first, 4*end+4)
	offset := func(number int) int { return int(binary.LittleEndian.Uint32(offsets[4*(number-first):])) }
	start := offset(first)
	records := l.parts[recordsPart].bytes(start, offset(end))
	for number := first; number < end; number++ {
		_, spellings := cutString(records[offset(number)-start : offset(number+1)-start])
		yield(number, spellings)
	}
}

func (l *layer) eachSpelling(number int, yield func(text []byte, count int64)) {
	if l.rekeyed != nil && l.rekeyed[number] {
		return
	}
	key, rest := l.record(number)
	for len(rest) > 0 {
		var text []byte
		var count int64
		text, count, rest = cutSpelling(rest)
		if len(text) == 0 {
			text = key
		}
		yield(text, count)
	}
}

func (l *layer) forward() fst  { return fst{&l.parts[forwardPart]} }
func (l *layer) backward() fst { return fst{&l.parts[backwardPart]} }
