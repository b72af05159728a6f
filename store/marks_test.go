package store

import (
	"bytes"
	"hash/crc32"
	"testing"

	"github.com/concord-search/concord/internal/testkit"
)

func TestTheGatherKernel(t *testing.T) {
	if !hasGatherKernel() {
		t.Skip("no vector kernel runs here")
	}
	checkGather(t, new(gatherer).gather)
}

func TestThePortableGather(t *testing.T) {
	checkGather(t, func(marked []byte, sum uint32) uint32 { return gatherPortable(marked, 0, sum) })
}

func checkGather(t *testing.T, gather func(marked []byte, sum uint32) uint32) {
	rng := testkit.Seeded(1)
	for round := range uint64(300) {
		size := 1 + rng.IntN(9*pageSize)
		if round%2 == 0 {
			size = int(pages(int64(size)))*pageSize + rng.IntN(3) - 1
		}
		chunk, sum := randomBytes(round, size), rng.Uint32()
		marked := appendMarked(nil, chunk, 0)
		want := crc32.Update(sum, crc32.IEEETable, chunk)
		if got := gather(marked, sum); got != want || !bytes.HasPrefix(marked, chunk) {
			t.Fatalf("%d bytes: checksum %x, want %x", size, got, want)
		}
	}
}

func TestPagesVerifyOnlyInTheirOwnPlace(t *testing.T) {
	const salt, stride = 77, pageSize + markSize
	for _, chunk := range [][]byte{randomBytes(1, 4*pageSize), make([]byte, 4*pageSize)} {
		marked := appendMarked(nil, chunk, salt)
		for page := range 4 {
			for claimed := range 4 {
				run := bytes.Clone(marked[page*stride:][:stride+markSize])
				if ok := new(gatherer).unmark(run, salt+uint32(claimed)); ok != (page == claimed) {
					t.Errorf("page %d as page %d: verified = %v", page, claimed, ok)
				}
			}
		}
	}
	if new(gatherer).unmark(make([]byte, markedSize(pageSize)), salt) {
		t.Error("a page of a file that was zeroed verified")
	}
}

func BenchmarkUnmark(b *testing.B) {
	const size = 256 << 10
	marked, g := appendMarked(nil, randomBytes(1, size), 0), new(gatherer)
	b.SetBytes(size)
	for b.Loop() {
		g.unmark(marked, 0)
	}
}
