package search

import (
	"github.com/concord-search/concord/index/api"
	"github.com/concord-search/concord/internal/format/catalog"
	"github.com/concord-search/concord/internal/format/sieve"
	"github.com/concord-search/concord/internal/text/fold"
	"github.com/concord-search/concord/internal/text/position"
)

const (
	// readCost is how many bytes of text can be scanned in the time that one more read takes.
	readCost = 20 << 10

	// Short tasks keep ordered results flowing. A large count takes long ones, since workers
	// on neighbouring text contend for the same part of the kernel's page cache.
	shortTask = 768 << 10
	longTask  = 8 << 20
	// minTasksPerWorker keeps tasks short enough for the workers to finish together.
	minTasksPerWorker = 64

	// Long portions save reads, but must fit the processor's cache. Their buffers also cost
	// page faults, which a search earns back only if it has minPortions to read.
	shortPortion = 32 << 10
	longPortion  = 256 << 10
	minPortions  = 256
)

// A portion is the candidate text that a worker reads at once. It lies within one chunk,
// unless chunks are shorter than the pattern.
type portion struct {
	extent *catalog.Extent
	position.Span
	newChunks int32 // This counts, for Stats, the chunks that the portion before did not touch.
}

// portionSizes says how candidate blocks are cut and joined.
type portionSizes struct {
	min, max int64
	maxGap   int64 // Two candidate ranges with a gap of at most this size are read as one.
}

// divide cuts the candidate text of some extents into tasks, in order, each of about
// maxTaskSize bytes at most.
func (s *search) divide(extents []catalog.Extent, maxTaskSize int64) {
	var total int64
	for _, blocks := range s.candidates {
		total += blocks.Bytes()
	}
	sizes := s.portionSizes(total)
	portions := make([]portion, 0, min(total/sieve.BlockSize, 8<<10))
	for i := range extents {
		portions = appendPortions(portions, &extents[i], s.candidates[extents[i].Segment], extents[i].Segment.ChunkSize(), sizes)
	}

	taskSize := min(max(total/int64(minTasksPerWorker*len(s.workers)), shortTask), maxTaskSize)
	first := 0
	cost := int64(0)
	for i, p := range portions {
		cost += p.Size() + readCost
		if cost >= taskSize || i == len(portions)-1 {
			s.tasks = append(s.tasks, portions[first:i+1])
			first = i + 1
			cost = 0
		}
	}
}

func (s *search) portionSizes(total int64) portionSizes {
	// Each portion reads a pattern's length past its end, so it should be no shorter.
	sizes := portionSizes{min: 1}
	for _, pattern := range s.allPatterns() {
		sizes.min = max(sizes.min, int64(len(pattern)))
	}
	sizes.max = min(max(total/minPortions, shortPortion, 4*sizes.min), longPortion)
	if s.crowded { // A worker can pause only between portions.
		sizes.max = min(sizes.max, max(shortPortion, 4*sizes.min))
	}
	// Only the vector kernel crosses a gap in less time than another read takes.
	if s.Kind == api.Literal && s.mode == fold.Exact && len(s.Patterns) <= 3 {
		sizes.maxGap = readCost
	}
	return sizes
}

// appendPortions appends portions that cover the candidate blocks of one extent.
func appendPortions(portions []portion, x *catalog.Extent, candidates sieve.Blocks, chunkSize int64, sizes portionSizes) []portion {
	first := len(portions)
	step := (sizes.min + chunkSize - 1) / chunkSize * chunkSize // No portion crosses a multiple of step.
	var last *portion
	var limit int64 // The last portion may grow up to this offset.
	for from, to := range candidates.Ranges(x.From, x.To) {
		for ; from < to; from = last.To {
			if last == nil || from >= limit || from-last.To > sizes.maxGap {
				portions = append(portions, portion{extent: x, Span: position.Span{From: from}})
				last = &portions[len(portions)-1]
				limit = min((from/step+1)*step, from+sizes.max)
			}
			last.To = min(to, limit)
		}
	}
	firstUncounted := int64(0)
	for i := first; i < len(portions); i++ {
		end := (portions[i].To + chunkSize - 1) / chunkSize
		portions[i].newChunks = int32(end - max(portions[i].From/chunkSize, firstUncounted))
		firstUncounted = end
	}
	return portions
}
