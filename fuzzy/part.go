package fuzzy

import (
	"encoding/binary"
	"io"
	"sync"
	"sync/atomic"
)

// A part is a range of a layer. It is read a unit at a time, as its bytes are first wanted.
type part struct {
	source *io.SectionReader
	once   sync.Once
	data   []byte
	loaded []atomic.Bool
	whole  atomic.Bool

	mu          sync.Mutex
	loadedUnits int
}

func (p *part) size() int { return int(p.source.Size()) }

func (p *part) bytes(from, to int) []byte {
	p.need(from, to)
	return p.data[from:to]
}

// need makes sure that a range of data has been read.
func (p *part) need(from, to int) {
	if !p.whole.Load() {
		p.load(from, to)
	}
}

func (p *part) uint32(i int) int { return int(binary.LittleEndian.Uint32(p.bytes(4*i, 4*i+4))) }

func (p *part) load(from, to int) {
	p.once.Do(func() {
		p.data = make([]byte, p.size())
		p.loaded = make([]atomic.Bool, (p.size()+readUnit-1)/readUnit)
	})
	for unit := from / readUnit; unit*readUnit < to; unit++ {
		if !p.loaded[unit].Load() {
			p.loadUnits(unit, to)
		}
	}
}

// loadUnits reads units from number first on, until it comes to one that is
// loaded or has covered the byte offset to.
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
	p.loadedUnits += end - first
	p.whole.Store(p.loadedUnits == len(p.loaded))
}
