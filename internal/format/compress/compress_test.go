package compress

import (
	"bytes"
	"encoding/binary"
	"slices"
	"strings"
	"testing"

	"github.com/concord-search/concord/internal/test/testkit"
)

func learn(tb testing.TB, text []byte) (*Encoder, *Codebook) {
	blocks := slices.Collect(slices.Chunk(text, MaxBlock))
	e, _, err := Learn(tb.Context(), int64(len(blocks)), 2, func(_ int, n int64) ([]byte, error) { return blocks[n], nil })
	testkit.Must(tb, err)
	c := new(Codebook)
	copy(c[:], e.Codebook())
	return e, c
}

// encodePlainly tries every length at every step.
func encodePlainly(codes map[string]uint16, block []byte) (encoded []byte) {
	for len(block) > 0 {
		for length := min(maxLength, len(block)); ; length-- {
			if code, ok := codes[string(block[:length])]; ok {
				encoded, block = binary.LittleEndian.AppendUint16(encoded, code), block[length:]
				break
			}
		}
	}
	return encoded
}

func TestEncodingTakesTheLongestStringAndDecodesBack(t *testing.T) {
	rng := testkit.Seeded(1)
	text := []byte(testkit.Awkward(rng, 20_000) + testkit.Letters(rng, "a\x00", 30_000) + strings.Repeat("the same long line, again\n", 999))
	e, c := learn(t, text)
	codes := map[string]uint16{}
	for code, s := range e.entries {
		codes[string(s.append(nil)[:s.length()])] = uint16(code)
	}
	if len(codes) != len(e.entries) || len(codes) < 500 {
		t.Fatalf("%d strings for %d codes", len(codes), len(e.entries))
	}
	text = append(text, testkit.RandomBytes(1, 9000)...)
	dst := new([Room]byte)
	for range 500 {
		block := text[rng.IntN(len(text)):]
		block = block[:min(len(block), rng.IntN(MaxBlock/2), 1<<rng.IntN(14))]
		encoded := e.Append(nil, block)
		if !bytes.Equal(encoded, encodePlainly(codes, block)) {
			t.Fatalf("%q is encoded otherwise than plainly", block)
		}
		if size, err := c.Decode(dst, encoded); err != nil || !bytes.Equal(dst[:size], block) {
			t.Fatalf("%q came back as %q, %v", block, dst[:size], err)
		}
	}
}

// Any bytes are a codebook and a block, and neither decoder may write outside its room.
func FuzzTheKernelAgreesWithItsTwin(f *testing.F) {
	if !hasKernel {
		f.Skip("no assembly runs here")
	}
	for seed := range uint64(20) {
		f.Add(testkit.RandomBytes(seed, 99), testkit.RandomBytes(seed, int(2*seed)))
	}
	f.Add([]byte{0xFF}, bytes.Repeat([]byte{0xFF}, MaxBlock))
	c := new(Codebook)
	f.Fuzz(func(t *testing.T, fill, block []byte) {
		copy(c[:], bytes.Repeat(fill, len(c)/max(len(fill), 1)+1))
		var fast, plain struct {
			room  [Room]byte
			guard [entrySize]byte
		}
		if size, err := c.Decode(&fast.room, block); err == nil && (size != c.decodePortable(&plain.room, block) || fast != plain) {
			t.Errorf("they differ on %x", block)
		}
	})
}

func BenchmarkEncodeAndDecode(b *testing.B) {
	text := testkit.Corpus(b, "war-and-peace.txt")
	e, c := learn(b, text)
	var encoded [][]byte
	b.Run("encode", func(b *testing.B) {
		b.SetBytes(int64(len(text)))
		for b.Loop() {
			encoded = encoded[:0]
			for block := range slices.Chunk(text, MaxBlock) {
				encoded = append(encoded, e.Append(make([]byte, 0, MaxBlock), block))
			}
		}
	})
	b.Run("decode", func(b *testing.B) {
		b.SetBytes(int64(len(text)))
		dst := new([Room]byte)
		for b.Loop() {
			for _, block := range encoded {
				c.decode(dst, block)
			}
		}
	})
}
