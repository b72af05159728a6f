package wordindex

import (
	"bytes"
	"encoding/binary"
	"sort"

	"github.com/concord-search/concord/internal/format/wire"
)

// A Cursor goes through some entries of a part in the order of their keys. The zero Cursor is ready to be
// pointed at a part, and is for one goroutine.
type Cursor struct {
	// Entry is the current one. Its slices are valid until the next call of Next.
	Entry

	part     *Part
	reader   Reader
	table    blockTable
	next     int // The first block that has not been read.
	end      int
	perRead  int // How many blocks the next read takes. It grows, since most look-ups need only one.
	stored   []byte
	decoder  entryDecoder
	leastKey []byte // The entries before this key are passed over.
	err      error
}

// A blockTable is the piece of a part that says where its blocks of keys start.
type blockTable struct {
	stored []byte
	blocks int
}

// The fields of a block's entry in the table.
const (
	keysField = iota
	postingsField
	firstKeyField
)

func (t blockTable) field(block, field int) int64 {
	return int64(binary.LittleEndian.Uint32(t.stored[block*blockEntrySize+4*field:]))
}

func (t blockTable) firstKey(block int) []byte {
	keys := t.stored[(t.blocks+1)*blockEntrySize:]
	to := min(t.field(block+1, firstKeyField), int64(len(keys)))
	return keys[min(t.field(block, firstKeyField), to):to]
}

// Range points the cursor before the entries of the blocks from first up to end.
func (c *Cursor) Range(r Reader, p *Part, first, end int) {
	*c = Cursor{Entry: Entry{Key: c.Key[:0], Spellings: c.Spellings[:0]}, part: p, reader: r, next: first, end: end, perRead: 1, stored: c.stored}
	table := p.blockTable.Load()
	if table == nil {
		stored, err := p.read(r, blocksPiece, 0, p.pieceSize(blocksPiece))
		if c.err = err; err != nil {
			return
		}
		table = new(bytes.Clone(stored))
		p.blockTable.Store(table)
	}
	c.table = blockTable{*table, p.blocks}
}

// Seek points the cursor before the first entry whose key is not less than key, which it keeps.
func (c *Cursor) Seek(r Reader, p *Part, key []byte) {
	c.Range(r, p, 0, p.blocks)
	if c.err == nil {
		after := sort.Search(p.blocks, func(block int) bool { return bytes.Compare(c.table.firstKey(block), key) > 0 })
		c.next = max(after-1, 0)
		c.leastKey = key
	}
}

// Next moves to the next entry, and reports whether there is one. If not, Err says whether that is the end.
func (c *Cursor) Next() bool {
	for c.err == nil {
		if c.decoder.at == len(c.decoder.data) {
			if c.next >= c.end {
				return false
			}
			c.err = c.readBlocks()
			continue
		}
		c.decoder.next(&c.Entry)
		if c.decoder.failed {
			c.err = wire.ErrMalformed
		} else if c.leastKey == nil || bytes.Compare(c.Key, c.leastKey) >= 0 {
			c.leastKey = nil
			return true
		}
	}
	return false
}

// Err returns the error that has stopped the cursor, if any.
func (c *Cursor) Err() error { return c.err }

// readBlocks keeps a copy of what it reads, so that the caller is free to use the Reader for postings.
func (c *Cursor) readBlocks() error {
	const mostPerRead = 32
	end := min(c.next+c.perRead, c.end)
	stored, err := c.part.read(c.reader, keysPiece, c.table.field(c.next, keysField), c.table.field(end, keysField))
	c.stored = append(c.stored[:0], stored...)
	c.decoder = entryDecoder{data: c.stored}
	c.list = list{offset: c.table.field(c.next, postingsField)}
	c.next = end
	c.perRead = min(2*c.perRead, mostPerRead)
	return err
}

// SkipTo moves on to the first entry whose key is not less than key, and reports whether there is one. That may be
// the current entry. It does not read the blocks that it can leap over.
func (c *Cursor) SkipTo(key []byte) bool {
	if len(c.Key) > 0 && bytes.Compare(c.Key, key) >= 0 {
		return c.err == nil
	}
	isAfter := func(block int) bool { return block >= c.end || bytes.Compare(c.table.firstKey(block), key) > 0 }
	if c.err == nil && !isAfter(c.next) {
		if leap := sort.Search(c.end-c.next, func(i int) bool { return isAfter(c.next + i + 1) }); leap > 0 {
			c.next += leap
			c.perRead = 1
		}
		c.decoder = entryDecoder{}
	}
	c.leastKey = key
	return c.Next()
}
