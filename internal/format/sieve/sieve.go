// Package sieve says which blocks of a text can hold a pattern.
//
// The sieve is a bit-sliced signature file, as in BitFunnel (Goodwin and
// others, SIGIR 2017), over n-grams instead of words. Each block has a
// signature: a Bloom filter with one bit set for the hash of each gram in the
// block and in a little of what follows. To sign a block is to compute its
// signature. The grams are:
//
//   - every 4 bytes of its letters and digits, as [fold.Letters] leaves them. A match in any
//     mode has the pattern's letters in order, so these serve every search.
//   - every 3 bytes of its loosely folded text. These serve short patterns, and tell a word
//     from the same letters with a space among them.
//   - every 4 bytes of that text that hold a symbol: anything but an ASCII letter, digit or
//     space. These serve patterns with few letters, such as "x->y".
//
// In edition 1 of folding, the grams were every 3 and 4 bytes of the loosely folded text. Edition 2
// has the grams above, but with most digits in their own scripts.
//
// The signatures of a stripe of blocks are stored transposed, a row for each bit. So a search
// reads one short row for each gram of its pattern, and ANDs them.
//
// Stored form: the stripes in order, each its rows in order, each row a bit for each block, low
// bit first, padded to whole bytes. After the rows of the signature come one for the blocks with
// no line feed, and one for those that fold to fewer than 512 bytes. Last comes a byte for each
// row: the share of all blocks that are set in it, out of 255.
package sieve

import (
	"cmp"
	"encoding/binary"
	"math/bits"
	"slices"

	"github.com/concord-search/concord/internal/text/fold"
)

// BlockSize is the number of bytes of text that share a signature.
const BlockSize = 4096

const (
	// A signature is 31% of its block. 4-grams hash to its first 8,192 bits, and 3-grams,
	// of which there are fewer, to its last 8,192.
	hashBits      = 13
	signatureBits = 10240

	// Two more rows follow the signature. They mark the blocks with no line feed,
	// and the sparse blocks, which fold to fewer than sparseSize bytes.
	noLineFeedRow = signatureBits
	sparseRow     = noLineFeedRow + 1
	rows          = sparseRow + 1

	sparseSize = 512

	gramSize = 4

	// reach is how many folded bytes past its end a block's signature covers, and so
	// how much of a pattern can be tested against the block in which it starts.
	reach = 32

	// stripeBlocks is how many blocks are stored together as one set of rows.
	stripeBlocks = 1 << 15

	// maxIdleRows is how many rows in succession may rule out almost no block before we stop
	// reading rows. They are read rarest first, so the rest would help even less.
	maxIdleRows = 4
)

// A Sieve is the stored signatures of one text. It may admit a block in which no
// match starts, but never rejects one in which a match does.
type Sieve struct {
	// TextSize is the length of the text.
	TextSize int64
	// Edition is the edition of folding under which the text was signed.
	Edition int

	// Read returns a range of what the Writer wrote, valid until the next call.
	Read func(from, to int64) ([]byte, error)
}

func (s Sieve) blocks() int { return int((s.TextSize + BlockSize - 1) / BlockSize) }

// None returns the empty set of blocks.
func (s Sieve) None() Blocks { return make(Blocks, (s.blocks()+63)/64) }

// All returns the set of every block.
func (s Sieve) All() Blocks {
	all := s.None()
	for i := range all {
		all[i] = ^uint64(0)
	}
	if spare := s.blocks() % 64; spare != 0 {
		all[len(all)-1] = 1<<spare - 1
	}
	return all
}

// Admit returns the blocks in which the probe's pattern may start.
func (s Sieve) Admit(probe Probe) (Blocks, error) { return s.intersect(probe.rowsFor(s.Edition)) }

// intersect ANDs some rows, or as many of them as are worth reading.
func (s Sieve) intersect(wanted []uint32) (Blocks, error) {
	wanted, err := s.rarestFirst(wanted)
	if err != nil {
		return nil, err
	}
	admitted := s.All()
	for first := 0; first < s.blocks(); first += stripeBlocks {
		before := stripeBlocks
		idle := 0
		for _, row := range wanted {
			left, err := s.narrow(admitted, first, row)
			if err != nil {
				return nil, err
			}
			// Reading a row costs about as much as searching a block.
			idle++
			if before-left > 1 {
				idle = 0
			}
			before = left
			if idle >= min(left, maxIdleRows) {
				break
			}
		}
	}
	return admitted, nil
}

func (s Sieve) rarestFirst(wanted []uint32) ([]uint32, error) {
	if len(wanted) <= 1 {
		return wanted, nil
	}
	from := int64((s.blocks()+7)/8) * rows
	shares, err := s.Read(from, from+rows)
	if err != nil {
		return nil, err
	}
	wanted = slices.Clone(wanted)
	slices.SortFunc(wanted, func(a, b uint32) int { return cmp.Or(cmp.Compare(shares[a], shares[b]), cmp.Compare(a, b)) })
	return slices.Compact(wanted), nil
}

// narrow ANDs a row into the stripe of set that starts at block first, and
// returns how many of the stripe's blocks are left.
func (s Sieve) narrow(set Blocks, first int, row uint32) (left int, err error) {
	width := int64(min(s.blocks()-first, stripeBlocks)+7) / 8
	from := int64(first/8)*rows + int64(row)*width
	stored, err := s.Read(from, from+width)
	if err != nil {
		return 0, err
	}
	for i := first / 64; len(stored) > 0; i++ {
		if len(stored) < 8 {
			stored = append(make([]byte, 0, 8), stored...)[:8]
		}
		set[i] &= binary.LittleEndian.Uint64(stored)
		left += bits.OnesCount64(set[i])
		stored = stored[8:]
	}
	return left, nil
}

// LineStarts returns the blocks in which a line that touches one of blocks may start.
func (s Sieve) LineStarts(blocks Blocks) (Blocks, error) {
	noLineFeed, err := s.intersect([]uint32{noLineFeedRow})
	if err != nil {
		return nil, err
	}
	return blocks.stepBack(noLineFeed), nil
}

// Within returns blocks, extended backwards to cover the size bytes before each
// block.
func (s Sieve) Within(blocks Blocks, size int) Blocks {
	none := s.None()
	for ; size > 0; size -= BlockSize {
		blocks = blocks.stepBack(none)
	}
	return blocks
}

// SignedSize returns the most bytes that the sieve may have signed for text that now folds to size bytes.
func (s Sieve) SignedSize(size int) int {
	if s.Edition == 2 {
		return size * digits.size
	}
	return size
}

// Before is like Within, but size counts bytes as they were folded for signing. A block that is not
// sparse folds to at least sparseSize bytes, in any mode, and so uses up that
// much of size.
func (s Sieve) Before(blocks Blocks, size int) (Blocks, error) {
	sparse, err := s.intersect([]uint32{sparseRow})
	for left := size + fold.LongestFold; left > 0 && err == nil; left -= sparseSize {
		blocks = blocks.stepBack(sparse)
	}
	return blocks, err
}
