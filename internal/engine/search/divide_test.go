package search

import (
	"slices"
	"testing"

	"github.com/concord-search/concord/internal/format/catalog"
	"github.com/concord-search/concord/internal/format/sieve"
	"github.com/concord-search/concord/internal/test/testkit"
	"github.com/concord-search/concord/internal/text/position"
)

func TestPortionsCoverTheCandidatesOnceAndInOrder(t *testing.T) {
	rng := testkit.Seeded(1)
	for range 300 {
		candidates := sieve.Blocks{rng.Uint64() & rng.Uint64(), rng.Uint64()}
		x := &catalog.Extent{Span: position.Span{From: rng.Int64N(9000), To: 128*sieve.BlockSize - rng.Int64N(9000)}}
		chunkSize := testkit.Pick[int64](rng, 64, 5000, 256<<10)
		sizes := portionSizes{min: 1 + rng.Int64N(60), max: shortPortion, maxGap: testkit.Pick[int64](rng, 0, readCost)}

		covered, end, chunks, counted := make([]bool, x.To), x.From, map[int64]bool{}, 0
		for _, p := range appendPortions(nil, x, candidates, chunkSize, sizes) {
			if p.From < end || p.To > x.To || p.Size() <= 0 || p.Size() > sizes.max || p.From/chunkSize != (p.To-1)/chunkSize {
				t.Fatalf("%+v follows %d, with chunks of %d", p.Span, end, chunkSize)
			}
			for at := p.From; at < p.To; at++ {
				covered[at] = true
			}
			end, chunks[p.From/chunkSize], counted = p.To, true, counted+int(p.newChunks)
		}
		for from, to := range candidates.Ranges(x.From, x.To) {
			if slices.Contains(covered[from:to], false) {
				t.Fatalf("%d to %d is not covered", from, to)
			}
		}
		if counted != len(chunks) {
			t.Fatalf("%d chunks were counted as %d", len(chunks), counted)
		}
	}
}
