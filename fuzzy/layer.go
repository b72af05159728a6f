package fuzzy

// The format of a layer. Fixed-width numbers are little-endian. Words are numbered
// in the bytewise order of their keys, which are their loosely folded forms.
//
//	header    where each of the six parts ends (4 bytes each)
//	forward   vellum FST from key to number
//	backward  vellum FST of the keys with their characters reversed
//	offsets   where each word's record starts in records, then where the last ends (4 bytes each)
//	records   key, then for each spelling its text ("" if that is the key) and its count;
//	          a string is a uvarint length and bytes, a count a signed varint
//	sounds    the numbers (4 bytes each), sorted by the typo.Sound of their keys, then by length
//	tree      the BK-tree; see bktree.go

import (
	"encoding/binary"
	"errors"
	"io"
	"sync"
	"sync/atomic"

	"github.com/blevesearch/vellum"
)

const (
	forwardPart = iota
	backwardPart
	offsetsPart
	recordsPart
	soundsPart
	treePart
	parts

	headerSize = 4 * parts
	readUnit   = 4096
)

// ErrMalformed is returned for bytes that [Write] did not write.
var ErrMalformed = errors.New("malformed dictionary")

// A readFailure is a panic that carries an error of the underlying reader. It never leaves
// the package. Vellum panics on malformed bytes, so every exported function has to recover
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

func must[T any](value T, err error) T {
	if err != nil {
		panic(readFailure{ErrMalformed})
	}
	return value
}

// A part is a range of a layer. It is read a unit at a time, as its bytes are first wanted.
type part struct {
	source *io.SectionReader
	once   sync.Once
	data   []byte
	loaded []atomic.Bool
	whole  atomic.Bool
	mu     sync.Mutex
}

func (p *part) size() int { return int(p.source.Size()) }

func (p *part) bytes(from, to int) []byte {
	if !p.whole.Load() {
		p.load(from, to)
	}
	return p.data[from:to]
}

func (p *part) uint32(i int) int { return int(binary.LittleEndian.Uint32(p.bytes(4*i, 4*i+4))) }

func (p *part) load(from, to int) {
	p.once.Do(func() {
		p.data, p.loaded = make([]byte, p.size()), make([]atomic.Bool, p.size()/readUnit+1)
	})
	for unit := from / readUnit; unit*readUnit < to; unit++ {
		if !p.loaded[unit].Load() {
			p.loadUnits(unit, to)
		}
	}
	if to-from == len(p.data) {
		p.whole.Store(true)
	}
}

// loadUnits reads units from first on, until it comes to one that is loaded or has passed to.
func (p *part) loadUnits(first, to int) {
	p.mu.Lock()
	defer p.mu.Unlock()
	end := first
	for end*readUnit < to && !p.loaded[end].Load() {
		end++
	}
	run := p.data[first*readUnit : min(end*readUnit, len(p.data))]
	if n, err := p.source.ReadAt(run, int64(first*readUnit)); n < len(run) {
		panic(readFailure{err})
	}
	for unit := first; unit < end; unit++ {
		p.loaded[unit].Store(true)
	}
}

// A layer is what one call of Write wrote.
type layer struct {
	parts             [parts]part
	forward, backward func() *vellum.FST
}

func openLayer(source *io.SectionReader) (*layer, error) {
	var header [headerSize]byte
	if n, err := source.ReadAt(header[:], 0); errors.Is(err, io.EOF) && n < headerSize {
		return nil, ErrMalformed
	} else if n < headerSize {
		return nil, err
	}
	l, start := new(layer), int64(headerSize)
	for i := range l.parts {
		end := int64(binary.LittleEndian.Uint32(header[4*i:]))
		if end < start || end > source.Size() {
			return nil, ErrMalformed
		}
		l.parts[i].source, start = io.NewSectionReader(source, start, end-start), end
	}
	l.forward = sync.OnceValue(func() *vellum.FST { return must(vellum.Load(l.all(forwardPart))) })
	l.backward = sync.OnceValue(func() *vellum.FST { return must(vellum.Load(l.all(backwardPart))) })
	return l, nil
}

func (l *layer) all(part int) []byte { return l.parts[part].bytes(0, l.parts[part].size()) }

// preload reads whole parts side by side, since touching fresh memory for them is most of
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

func (l *layer) eachSpelling(number int, yield func(text []byte, count int64)) {
	key, rest := l.record(number)
	for len(rest) > 0 {
		text, after := cutString(rest)
		count, n := binary.Varint(after)
		if n <= 0 {
			panic(readFailure{ErrMalformed})
		}
		rest = after[n:]
		if len(text) == 0 {
			text = key
		}
		yield(text, count)
	}
}

func (l *layer) find(key []byte) (number int, ok bool) {
	value, ok, err := l.forward().Get(key)
	return must(int(value), err), ok
}
