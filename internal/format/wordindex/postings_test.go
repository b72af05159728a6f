package wordindex

import (
	"slices"
	"testing"

	"github.com/concord-search/concord/internal/test/testkit"
	"github.com/concord-search/concord/internal/text/position"
)

// The cells come in clusters, so that some gaps are far longer than Rice's parameter expects.
func TestAListGivesBackItsCells(t *testing.T) {
	codings := map[uint8]bool{}
	for seed := range max(testkit.Rounds(1500), 500) { // Fewer seeds would not meet every coding.
		rng := testkit.Seeded(seed)
		first, total := rng.IntN(200), 1+rng.IntN(1<<rng.IntN(19))
		want := make([]uint64, (first+total+63)/64)
		var cells []uint32
		for cell, usualGap := rng.IntN(total), 1<<rng.IntN(12); cell < total && len(cells) < 2000; cell += 1 + rng.IntN(usualGap) {
			cells = append(cells, uint32(cell))
			want[(first+cell)/64] |= 1 << ((first + cell) % 64)
			if rng.IntN(100) == 0 {
				cell += rng.IntN(total)
			}
		}
		const before = "another list"
		stored, coding := appendList([]byte(before), cells, total)
		codings[coding] = true
		p := Part{Span: position.Span{From: int64(first) * CellSize, To: int64(first+total) * CellSize}}
		p.starts[postingsPiece+1] = int64(len(stored))
		got := make([]uint64, len(want))
		err := p.Mark(inMemory(stored), &Entry{list: list{int64(len(before)), int64(len(stored) - len(before)), coding}}, got)
		if err != nil || !slices.Equal(got, want) || string(stored[:len(before)]) != before {
			t.Fatalf("seed %d: %d cells of %d in coding %d came back wrong, %v", seed, len(cells), total, coding, err)
		}
	}
	if !codings[asBitmap] || len(codings) < 10 {
		t.Errorf("only the codings %v were tried", codings)
	}
}

func TestADraftGivesBackGapsOfEverySize(t *testing.T) {
	rng := testkit.Seeded(1)
	d := newDraft(0, 0)
	d.keys = make([]keyState, 50)
	want := make([][]uint32, len(d.keys))
	mostCells := uint32(DefaultLimits.Size / CellSize)
	for range 5000 {
		key := rng.IntN(len(d.keys))
		cell := max(d.keys[key].lastCell, 1) - 1 + rng.Uint32N(1<<rng.IntN(testkit.Pick(rng, 8, 8, 16, 22)))
		if cell <= mostCells {
			d.postKey(uint32(key), cell)
			want[key] = slices.Compact(append(want[key], cell))
		}
	}
	for key := range d.keys {
		if got := d.appendCells(nil, &d.keys[key]); !slices.Equal(got, want[key]) {
			t.Fatalf("got %v, want %v", got, want[key])
		}
	}
}
