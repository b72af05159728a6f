package wordindex

import (
	"cmp"
	"context"
	"encoding/binary"
	"maps"
	"slices"

	"github.com/concord-search/concord/internal/algo/radix"
	"github.com/concord-search/concord/internal/base/fanout"
	"github.com/concord-search/concord/internal/base/pages"
)

// A use is a spelling of a key, by their numbers in a lexicon.
type use struct {
	text  uint32
	use   Use
	next  int32 // The place of the key's next use, counted from 1; or 0.
	count int64
}

// An encoder turns a draft into its stored form.
type encoder struct {
	*draft
	*lexicon
	uses     []use
	firstUse []int32 // For each key, the place of its first use, counted from 1; or 0.
}

// encodedBlocks is the stored form of some consecutive blocks of keys, each of whose offsets counts from the first.
type encodedBlocks struct {
	postings, keys []byte
	starts         [][2]int // Where each block starts in keys, and in postings.
}

// encodeBuffers are one worker's. They spare each task the copies of slices that grow.
type encodeBuffers struct {
	cells          []uint32
	postings, keys []byte
}

// encode returns the stored form of the draft in pieces, and fills in its Part. It is given the count of each stretch.
func (d *draft) encode(ctx context.Context, l *lexicon, counts []uint32, workers int) ([][]byte, error) {
	const blocksPerTask = 64
	e := &encoder{draft: d, lexicon: l, firstUse: make([]int32, l.table.Len())}
	e.listUses(counts)
	keys := make([]uint32, 0, len(d.keys))
	for number := range d.keys {
		if d.keys[number].tail != 0 || e.firstUse[number] != 0 {
			keys = append(keys, uint32(number))
		}
	}
	radix.Sort(keys, l.table.Text, cmp.Compare)

	tasks := slices.Collect(slices.Chunk(keys, blocksPerTask*keysPerBlock))
	encoded := make([]encodedBlocks, len(tasks))
	buffers := make([]encodeBuffers, workers)
	err := fanout.Each(ctx, workers, len(tasks), func(worker, task int) error {
		encoded[task] = e.encodeBlocks(tasks[task], &buffers[worker])
		return nil
	})
	if err != nil {
		return nil, err
	}
	return e.assemble(keys, encoded, e.encodeCompounds(counts)), nil
}

// listUses lists the spellings of each key, and adds up the words.
func (e *encoder) listUses(counts []uint32) {
	add := func(key, text uint32, as Use, count int64) {
		if as&AsWord != 0 {
			e.Words += count
		}
		e.uses = append(e.uses, use{text, as, e.firstUse[key], count})
		e.firstUse[key] = int32(len(e.uses))
	}
	inComplex := map[[2]uint32]int64{} // The count of each key and word that is only a part of a stretch.
	e.uses = pages.Make[use](0, len(counts)+len(e.complex))
	for number, count := range counts {
		text, meaning := uint32(number), e.meanings[number]
		if count == 0 {
			continue
		} else if meaning&isComplex == 0 {
			add(meaning, text, AsStretch|AsWord, int64(count))
			continue
		}
		c := &e.complex[meaning&^isComplex]
		if len(c.words) == 1 && c.words[0] == text {
			add(c.key, text, AsStretch|AsWord, int64(count))
			continue
		}
		add(c.key, text, AsStretch, int64(count))
		for i, word := range c.words {
			inComplex[[2]uint32{c.wordKeys[i], word}] += int64(count)
		}
	}
	for _, pair := range slices.SortedFunc(maps.Keys(inComplex), func(a, b [2]uint32) int { return cmp.Compare(a[1], b[1]) }) {
		add(pair[0], pair[1], AsWord, inComplex[pair])
	}
}

func (e *encoder) encodeBlocks(keys []uint32, buffers *encodeBuffers) encodedBlocks {
	out := encodedBlocks{postings: buffers.postings[:0], keys: buffers.keys[:0]}
	cells := buffers.cells
	var entry Entry
	for block := range slices.Chunk(keys, keysPerBlock) {
		out.starts = append(out.starts, [2]int{len(out.keys), len(out.postings)})
		e.prefetch(block)
		var before []byte
		for _, number := range block {
			k := &e.keys[number]
			entry = Entry{
				Key: e.table.Text(number), Spellings: entry.Spellings[:0],
				Documents: int64(k.documents &^ inFirst), InFirst: k.documents&inFirst != 0, InLast: k.lastDocument == uint32(e.LastDocument+1),
			}
			if cells = e.appendCells(cells[:0], k); len(cells) > 0 {
				start := len(out.postings)
				out.postings, entry.list.coding = appendList(out.postings, cells, e.cells())
				entry.list.size = int64(len(out.postings) - start)
			}
			for place := e.firstUse[number]; place != 0; place = e.uses[place-1].next {
				u := &e.uses[place-1]
				entry.Spellings = append(entry.Spellings, newSpelling(e.table.Text(u.text), entry.Key, u.use, u.count))
			}
			out.keys = entry.append(out.keys, before)
			before = entry.Key
		}
	}
	*buffers = encodeBuffers{cells, out.postings, out.keys}
	return encodedBlocks{slices.Clone(out.postings), slices.Clone(out.keys), out.starts}
}

// prefetch brings what the entries of a block are made from into the cache.
func (e *encoder) prefetch(block []uint32) {
	pages.Prefetch(e.keys, block)
	pages.Prefetch(e.firstUse, block)
	e.table.Prefetch(block)
	var heads, uses [keysPerBlock]uint32
	for i, number := range block {
		heads[i] = e.keys[number].head
		uses[i] = uint32(e.firstUse[number] - 1)
	}
	pages.Prefetch(e.chunks, heads[:len(block)])
	pages.Prefetch(e.uses, uses[:len(block)])
}

// assemble makes the table of blocks, and returns all the pieces in order.
func (e *encoder) assemble(keys []uint32, encoded []encodedBlocks, compounds []byte) [][]byte {
	var postings, entries [][]byte
	var table, firstKeys []byte
	var keysSize, postingsSize int
	addToTable := func(keysAt, postingsAt int) {
		for _, offset := range [...]int{keysField: keysAt, postingsField: postingsAt, firstKeyField: len(firstKeys)} {
			table = binary.LittleEndian.AppendUint32(table, uint32(offset))
		}
	}
	for _, task := range encoded {
		for _, start := range task.starts {
			addToTable(keysSize+start[0], postingsSize+start[1])
			firstKeys = append(firstKeys, e.table.Text(keys[e.blocks*keysPerBlock])...)
			e.blocks++
		}
		postings, entries = append(postings, task.postings), append(entries, task.keys)
		keysSize += len(task.keys)
		postingsSize += len(task.postings)
	}
	addToTable(keysSize, postingsSize)
	table = append(table, firstKeys...)
	entries = append(entries, compounds)
	keysSize += len(compounds)
	for piece, size := range [pieces]int{postingsSize, keysSize, len(table), len(e.variety)} {
		e.starts[piece+1] = e.starts[piece] + int64(size)
	}
	return append(slices.Concat(postings, entries), table, e.variety)
}
