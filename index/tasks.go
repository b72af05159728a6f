package index

import (
	"github.com/concord-search/concord/internal/catalog"
	"github.com/concord-search/concord/internal/fold"
	"github.com/concord-search/concord/internal/segment"
	"github.com/concord-search/concord/internal/sieve"
)

const (
	// A read costs as much as this many bytes of text.
	readCost = 20 << 10

	// Short tasks keep results flowing in order. A large count takes long ones, since workers
	// on neighbouring text contend for the same pages of the kernel's cache.
	shortTask, longTask, tasksEach = 768 << 10, 8 << 20, 64

	// Long pieces save reads, but must stay in the cache, and their buffers cost page
	// faults that a small search would not earn back.
	shortPiece, longPiece, piecesToEarn = 32 << 10, 256 << 10, 256
)

// A piece is a range of candidate text within one chunk, or a few tiny ones.
type piece struct {
	extent *catalog.Extent
	segment.Span
	newChunks int32 // those that the piece before did not touch
}

// divide cuts the candidate text of some extents into tasks, in order, of up to about longestTask bytes.
func (s *search) divide(extents []catalog.Extent, longestTask int64) {
	// Each piece reads a pattern's length past its end, so it should be no shorter.
	longest := int64(1)
	for _, pattern := range s.allPatterns() {
		longest = max(longest, int64(len(pattern)))
	}
	// The vector kernel crosses a small gap in less time than another read takes.
	var bridge int64
	if s.Kind == Literal && s.mode() == fold.Exact && len(s.Patterns) <= 3 {
		bridge = readCost
	}
	var total int64
	for _, blocks := range s.candidates {
		total += blocks.Bytes()
	}
	sizes := pieceSizes{longest, min(max(total/piecesToEarn, shortPiece, 4*longest), longPiece), bridge}
	pieces := make([]piece, 0, min(total/sieve.BlockSize, 8<<10))
	for i := range extents {
		pieces = s.appendPieces(pieces, &extents[i], sizes)
	}
	taskSize := min(max(total/int64(tasksEach*len(s.workers)), shortTask), longestTask)
	first, cost := 0, int64(0)
	for i, p := range pieces {
		if cost += p.Size() + readCost; cost >= taskSize || i == len(pieces)-1 {
			s.tasks, first, cost = append(s.tasks, pieces[first:i+1]), i+1, 0
		}
	}
}

type pieceSizes struct{ least, most, bridge int64 }

func (s *search) appendPieces(pieces []piece, x *catalog.Extent, sizes pieceSizes) []piece {
	first, chunkSize := len(pieces), int64(x.Segment.Text.Layout().ChunkSize)
	step := (sizes.least + chunkSize - 1) / chunkSize * chunkSize
	var last *piece
	var limit int64 // how far last may grow
	for from, to := range s.candidates[x.Segment].Ranges(x.From, x.To) {
		for ; from < to; from = last.To {
			if last == nil || from >= limit || from-last.To > sizes.bridge {
				pieces, limit = append(pieces, piece{extent: x, Span: segment.Span{From: from}}), min((from/step+1)*step, from+sizes.most)
				last = &pieces[len(pieces)-1]
			}
			last.To = min(to, limit)
		}
	}
	counted := int64(0) // chunks before this one have been
	for i := first; i < len(pieces); i++ {
		end := (pieces[i].To + chunkSize - 1) / chunkSize
		pieces[i].newChunks, counted = int32(end-max(pieces[i].From/chunkSize, counted)), end
	}
	return pieces
}
