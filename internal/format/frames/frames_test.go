package frames

import (
	"bytes"
	"hash/crc32"
	"testing"

	"github.com/concord-search/concord/internal/test/testkit"
)

func TestTheGatherOfThisMachine(t *testing.T) { checkGather(t, new(Verifier).gather) }

func TestThePortableGather(t *testing.T) {
	checkGather(t, func(stored []byte, sum uint32) uint32 { return gatherPortable(stored, 0, sum) })
}

func checkGather(t *testing.T, gather func(stored []byte, sum uint32) uint32) {
	rng := testkit.Seeded(1)
	for round := range uint64(300) {
		size := 1 + rng.IntN(testkit.Pick(rng, 9, 100)*Size)
		if round%2 == 0 {
			size = int(Count(int64(size)))*Size + rng.IntN(3) - 1
		}
		chunk, sum := testkit.RandomBytes(round, size), rng.Uint32()
		stored := Append(nil, chunk, 0)
		want := crc32.Update(sum, crc32.IEEETable, chunk)
		if got := gather(stored, sum); got != want || !bytes.HasPrefix(stored, chunk) {
			t.Fatalf("%d bytes: checksum %x, want %x", size, got, want)
		}
	}
}

func TestFramesVerifyOnlyInTheirOwnPlace(t *testing.T) {
	const salt, stride = 77, Size + sumSize
	for _, chunk := range [][]byte{testkit.RandomBytes(1, 4*Size), make([]byte, 4*Size)} {
		stored := Append(nil, chunk, salt)
		for frame := range 4 {
			for claimed := range 4 {
				run := bytes.Clone(stored[frame*stride:][:stride+sumSize])
				if ok := new(Verifier).Unpack(run, salt+uint32(claimed)); ok != (frame == claimed) {
					t.Errorf("frame %d as frame %d: verified = %v", frame, claimed, ok)
				}
			}
		}
	}
	if new(Verifier).Unpack(make([]byte, StoredSize(Size)), salt) {
		t.Error("a frame of a file that was zeroed verified")
	}
}

func BenchmarkUnpack(b *testing.B) {
	const size = 256 << 10
	stored, v := Append(nil, testkit.RandomBytes(1, size), 0), new(Verifier)
	b.SetBytes(size)
	for b.Loop() {
		v.Unpack(stored, 0)
	}
}
