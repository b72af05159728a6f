package wordindex

import (
	"bytes"
	"encoding/binary"
	"math"
	"math/bits"
	"slices"

	"github.com/concord-search/concord/internal/text/fold"
	"github.com/concord-search/concord/internal/text/position"
	"github.com/concord-search/concord/internal/text/words"
)

// A draft is a part in the making. Its table numbers every stretch, and every word and token of those, as
// written and folded. The states in keys go by those numbers.
type draft struct {
	*Part
	table   words.Table
	keys    []keyState
	complex []complexStretch
	chunks  []byte // The postings of all the keys so far.
	variety []byte

	nextCell uint32       // The cells before this one have been given their lead.
	recent   [Lead]uint32 // The keys of the last tokens, counted from 1.

	splitter words.Splitter
	folded   []byte
}

// The meaning of a stretch is the number of its key if it is just one word and one token, as nearly all are.
// Otherwise it is isComplex with a place in draft.complex.
const (
	isComplex = 1 << 31
	unknown   = math.MaxUint32 // The text has not been met as a stretch.
)

// A complexStretch is one such as "don't", which is two tokens, or "rock'n'roll", which is two words.
type complexStretch struct {
	key             uint32
	tokens          []uint32 // The keys of its tokens.
	words, wordKeys []uint32 // Its words as written, and their keys.
}

// A keyState is where a key has been met so far.
//
// Its postings are a linked list of chunks, since nobody knows yet how many there will be. A chunk is some gaps,
// of one to three bytes each, and then the offset of the next chunk. The two low bits of a gap are its size.
type keyState struct {
	// meaning is that of the same text as a stretch. Most stretches are their own keys, so one miss of the cache brings both.
	meaning      uint32
	head, tail   uint32 // The offset of its first chunk, and of its next gap. Both are 0 until it has a posting.
	lastCell     uint32 // This counts from 1.
	lastDocument uint32 // This counts from 1 too.
	documents    uint32 // How many have it as a word, with inFirst set if the first of the part does.
}

const (
	inFirst = 1 << 31

	chunkSize = 32
	linkAt    = chunkSize - 4
	lastGapAt = linkAt - 4 // A gap is stored as four bytes, and the next overwrites what it does not need.
)

func newDraft(from int64, document int) *draft {
	return &draft{Part: &Part{Span: position.Span{From: from, To: from}, FirstDocument: document, LastDocument: document}, chunks: make([]byte, chunkSize)}
}

// add takes the stretches of a batch. It is given the offsets at which the next documents start, and
// returns those that it has not reached. It uses numbers as a buffer.
func (d *draft) add(b *words.Batch, numbers *[]uint32, starts []int64) []int64 {
	*numbers = d.table.Add((*numbers)[:0], b)
	d.grow()
	meanings := *numbers
	for i, number := range meanings {
		if d.keys[number].meaning == unknown {
			d.learn(number)
		}
		meanings[i] = d.keys[number].meaning
	}
	d.To = b.End
	d.variety = append(d.variety, make([]byte, d.cells()-len(d.variety))...)
	for from := 0; ; starts = starts[1:] {
		to := len(meanings)
		endsDocument := len(starts) > 0 && starts[0] <= b.End
		if endsDocument {
			to, _ = slices.BinarySearch(b.Starts, int32(starts[0]-b.Base))
		}
		d.post(b, meanings, from, to)
		if !endsDocument {
			return starts
		}
		from = to
		d.LastDocument++
	}
}

// grow keeps keys as long as the table.
func (d *draft) grow() {
	for len(d.keys) < d.table.Len() {
		d.keys = append(d.keys, keyState{meaning: unknown})
	}
}

// learn finds the meaning of a stretch that has not been met before.
func (d *draft) learn(number uint32) {
	defer d.grow()
	stretch := d.table.Text(number)
	d.folded = fold.Loose.Append(d.folded[:0], stretch)
	key := number
	if !bytes.Equal(d.folded, stretch) {
		key = d.foldedKey()
	}
	if words.IsSimple(stretch, d.folded) {
		d.keys[number].meaning = key
		return
	}
	c := complexStretch{key: key}
	for start, end := range words.Tokens(d.folded) {
		c.tokens = append(c.tokens, d.table.Number(d.folded[start:end]))
	}
	d.splitter.Split(stretch)
	for i, start := range d.splitter.Starts {
		word := stretch[start:d.splitter.Ends[i]]
		d.folded = fold.Loose.Append(d.folded[:0], word)
		c.words = append(c.words, d.table.Number(word))
		c.wordKeys = append(c.wordKeys, d.foldedKey())
	}
	d.keys[number].meaning = isComplex | uint32(len(d.complex))
	d.complex = append(d.complex, c)
}

// foldedKey returns the number of the key of what has just been folded.
func (d *draft) foldedKey() uint32 {
	if len(d.folded) == 0 {
		return d.table.Number([]byte(EmptyKey))
	}
	return d.table.Number(d.folded)
}

// post notes where some stretches of a batch are. They all lie in the last document.
func (d *draft) post(b *words.Batch, meanings []uint32, from, to int) {
	document := uint32(d.LastDocument + 1)
	base := b.Base - int64(d.firstCell())*CellSize
	for i := from; i < to; i++ {
		cell := uint32(uint64(base+int64(b.Starts[i])) / CellSize)
		if meanings[i]&isComplex != 0 {
			d.postComplex(&d.complex[meanings[i]&^isComplex], cell, uint32((base+int64(b.Ends[i])-1)/CellSize))
			continue
		}
		if cell >= d.nextCell {
			d.postLead(cell)
		}
		d.remember(meanings[i])
		k := &d.keys[meanings[i]]
		if k.lastDocument != document {
			d.countDocument(k)
		}
		d.makeRoom(k)
		d.variety[cell] += k.addCell(d.chunks, cell)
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
		if k := &d.keys[key]; k.lastDocument != uint32(d.LastDocument+1) {
			d.countDocument(k)
		}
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

func (d *draft) countDocument(k *keyState) {
	k.lastDocument = uint32(d.LastDocument + 1)
	k.documents++
	if d.LastDocument == d.FirstDocument {
		k.documents |= inFirst
	}
}

func (d *draft) addChunk(k *keyState) {
	chunk := uint32(len(d.chunks))
	d.chunks = append(d.chunks, make([]byte, chunkSize)...)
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
