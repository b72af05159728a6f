package wordindex

import (
	"encoding/binary"
	"math"
	"math/bits"

	"github.com/concord-search/concord/internal/base/pages"
	"github.com/concord-search/concord/internal/text/position"
)

// A draft is a part in the making: where its keys have been met so far.
type draft struct {
	*Part
	keys    []keyState // They go by their numbers in the part's lexicon.
	chunks  []byte     // The postings of all the keys.
	variety []byte

	nextCell uint32       // The cells before this one have been given their lead.
	recent   [Lead]uint32 // The keys of the last tokens, counted from 1.

	complexSeen int              // How many complex stretches of the current batch have been posted.
	tails       [postStep]uint32 // This is a buffer for prefetch.
}

// A keyState is where a key has been met so far.
//
// Its postings are a linked list of chunks, since nobody knows yet how many there will be. A chunk is some gaps,
// of one to three bytes each, and then the offset of the next chunk. The two low bits of a gap are its size.
type keyState struct {
	head, tail   uint32 // The offset of its first chunk, and of its next gap. Both are 0 until it has a posting.
	chunks       uint32 // How many it has.
	lastCell     uint32 // This counts from 1.
	lastDocument uint32 // This counts from 1 too.
	documents    uint32 // How many have it as a word, with inFirst set if the first of the part does.
}

const (
	inFirst = 1 << 31

	chunkSize = 32
	linkAt    = chunkSize - 4
	lastGapAt = linkAt - 4 // A gap is stored as four bytes, and the next overwrites what it does not need.
	// Once a key has this many chunks, it is given that many at a time, so that its list is mostly read in order.
	chunksInRun = 8

	postStep = 256 // The states and chunks of this many keys fit the first-level cache.
)

func newDraft(from int64, document int) *draft {
	return &draft{Part: &Part{Span: position.Span{From: from, To: from}, FirstDocument: document, LastDocument: document}, chunks: make([]byte, chunkSize)}
}

// add takes the stretches of a batch.
func (d *draft) add(b *numberedBatch) {
	d.keys = pages.Extend(d.keys, b.texts-len(d.keys))
	d.To = b.end
	d.variety = pages.Extend(d.variety, d.cells()-len(d.variety))
	d.complexSeen = 0
	from := 0
	for _, to := range b.documentEnds {
		d.postDocument(b, from, to)
		d.LastDocument++
		from = to
	}
	d.postDocument(b, from, len(b.meanings))
}

// postDocument notes where some stretches of a batch are. They all lie in the last document.
func (d *draft) postDocument(b *numberedBatch, from, to int) {
	for ; from < to; from += postStep {
		end := min(from+postStep, to)
		d.prefetch(b.meanings[from:end])
		d.post(b, from, end)
	}
}

// prefetch brings the states of some keys into the cache, and the chunks that they will write to.
func (d *draft) prefetch(meanings []uint32) {
	pages.Prefetch(d.keys, meanings)
	keys, tails := d.keys, d.tails[:len(meanings)]
	for i, meaning := range meanings {
		tails[i] = keys[meaning&^isComplex].tail // For a complex stretch this is some other key, which does no harm.
	}
	pages.Prefetch(d.chunks, tails)
}

func (d *draft) post(b *numberedBatch, from, to int) {
	document, mark := d.document()
	keys, variety := d.keys, d.variety
	cells := b.cells[from:to]
	for i, meaning := range b.meanings[from:to] {
		cell := b.firstCell + uint32(cells[i])
		if meaning&isComplex != 0 {
			d.postComplex(&b.complex[meaning&^isComplex], cell, b.firstCell+uint32(b.lastCells[d.complexSeen]))
			d.complexSeen++
			continue
		}
		if cell >= d.nextCell {
			d.postLead(cell)
		}
		d.remember(meaning)
		k := &keys[meaning]
		k.addDocument(document, mark)
		d.makeRoom(k)
		variety[cell] += k.addCell(d.chunks, cell)
	}
}

// postComplex puts each token in every cell that its stretch touches, since it could start in any of them.
func (d *draft) postComplex(c *complexStretch, firstCell, lastCell uint32) {
	for cell := firstCell; cell <= lastCell; cell++ {
		if cell >= d.nextCell {
			d.postLead(cell)
		}
		for _, key := range c.tokens {
			d.postKey(key, cell)
		}
	}
	for _, key := range c.tokens {
		d.remember(key)
	}
	for _, key := range c.wordKeys {
		d.keys[key].addDocument(d.document())
	}
}

// postLead puts the last tokens in a cell that has none yet.
func (d *draft) postLead(cell uint32) {
	d.nextCell = cell + 1
	for _, key := range d.recent {
		if key > 0 {
			d.postKey(key-1, cell)
		}
	}
}

func (d *draft) remember(key uint32) {
	d.recent[0], d.recent[1], d.recent[2] = d.recent[1], d.recent[2], key+1
}

func (d *draft) postKey(key, cell uint32) {
	k := &d.keys[key]
	d.makeRoom(k)
	k.addCell(d.chunks, cell)
}

// makeRoom sees that a key's last chunk can take one more gap.
func (d *draft) makeRoom(k *keyState) {
	if k.tail%chunkSize > lastGapAt || k.tail == 0 {
		d.addChunk(k)
	}
}

// document returns the number of the last document, counted from 1, and inFirst if it is the part's first.
func (d *draft) document() (number, mark uint32) {
	return uint32(d.LastDocument + 1), uint32(bit(d.LastDocument == d.FirstDocument)) * inFirst
}

// addDocument counts a document, unless the key has been met in it. That cannot be predicted, so it is no branch.
func (k *keyState) addDocument(number, mark uint32) {
	k.documents = (k.documents + uint32(bit(k.lastDocument != number))) | mark
	k.lastDocument = number
}

func (d *draft) addChunk(k *keyState) {
	chunk := uint32(len(d.chunks))
	switch {
	case k.chunks < chunksInRun:
		d.chunks = pages.Extend(d.chunks, chunkSize)
	case k.chunks%chunksInRun == 0:
		d.chunks = pages.Extend(d.chunks, chunksInRun*chunkSize)
	default:
		chunk = k.tail&^(chunkSize-1) + chunkSize
	}
	k.chunks++
	if k.tail == 0 {
		k.head = chunk
	} else {
		binary.LittleEndian.PutUint32(d.chunks[k.tail&^(chunkSize-1)+linkAt:], chunk)
	}
	k.tail = chunk
}

// addCell adds a posting, and returns 1; or 0 if the key has that cell already. Which of the two it is
// cannot be predicted, so nothing here branches on it.
func (k *keyState) addCell(chunks []byte, cell uint32) (added uint8) {
	gap := cell + 1 - k.lastCell
	size := gapSizes[bits.Len32(gap)]
	binary.LittleEndian.PutUint32(chunks[k.tail:], gap<<2|uint32(size))
	k.tail += uint32(size)
	k.lastCell = cell + 1
	return (size | size>>1) & 1
}

// gapSizes gives the bytes that a gap of so many bits takes. A part has too few cells for a longer gap.
var gapSizes = [33]uint8{0, 1, 1, 1, 1, 1, 1, 2, 2, 2, 2, 2, 2, 2, 2, 3, 3, 3, 3, 3, 3, 3, 3}

// appendCells appends the cells of a key.
func (d *draft) appendCells(cells []uint32, k *keyState) []uint32 {
	cell := uint32(math.MaxUint32) // The first gap counts from just before cell 0.
	at := k.head
	chunk := *(*[chunkSize]byte)(d.chunks[at:])
	for at != k.tail {
		// The next chunk is copied first, so that it comes from memory while this one is decoded.
		link := binary.LittleEndian.Uint32(chunk[linkAt:])
		next := *(*[chunkSize]byte)(d.chunks[link:])
		for at != k.tail && at%chunkSize <= lastGapAt {
			stored := binary.LittleEndian.Uint32(chunk[at%chunkSize:])
			size := stored & 3
			cell += stored & (1<<(8*size) - 1) >> 2
			cells = append(cells, cell)
			at += size
		}
		if at != k.tail {
			at, chunk = link, next
		}
	}
	return cells
}
