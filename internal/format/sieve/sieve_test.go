package sieve

import (
	"bytes"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/concord-search/concord/internal/test/testkit"
	"github.com/concord-search/concord/internal/text/fold"
)

func build(t testing.TB, text []byte) Sieve {
	t.Helper()
	var stored bytes.Buffer
	w, signer := NewWriter(&stored), new(Signer)
	for rest := text; len(rest) > 0; rest = rest[min(len(rest), TileSize):] {
		signer.Sign(w.Add(min(len(rest), TileSize)), rest[:min(len(rest), TileSize+LookAhead)])
		if w.Full() {
			testkit.Must(t, w.Flush())
		}
	}
	testkit.Must(t, w.Close())
	return Sieve{int64(len(text)), fold.Edition, func(from, to int64) ([]byte, error) { return stored.Bytes()[from:to], nil }}
}

func admit(t testing.TB, s Sieve, pattern string) Blocks {
	t.Helper()
	blocks, err := s.Admit(NewProbe([]byte(pattern), fold.Exact))
	testkit.Must(t, err)
	return blocks
}

func TestTheBlockOfAMatchIsAlwaysAdmitted(t *testing.T) {
	rng := testkit.Seeded(1)
	var text []byte
	for len(text) < 2*TileSize {
		text = append(text, testkit.Awkward(rng, 300)+strings.Repeat(" ", rng.IntN(1<<rng.IntN(13)))...)
	}
	s := build(t, text)
	for range 20_000 {
		start := max(0, min(rng.IntN(len(text))&^(BlockSize-1)-rng.IntN(1<<rng.IntN(12)), len(text)-1))
		pattern := string(text[start:min(len(text), start+1+rng.IntN(1<<rng.IntN(12)))])
		if !utf8.ValidString(pattern) {
			continue
		}
		mode := testkit.Pick(rng, fold.Exact, fold.Case, fold.Loose, fold.Letters)
		if mode >= fold.Loose { // such a match takes in the mark that its last letter keeps
			pattern = string(text[start:fold.Boundary(text, start+len(pattern))])
		}
		blocks, err := s.Admit(NewProbe(mode.Append(nil, []byte(pattern)), mode))
		if testkit.Must(t, err); !blocks.has(start / BlockSize) {
			t.Fatalf("%q at %d was rejected in mode %d", pattern, start, mode)
		}
	}
}

func TestARarePatternAdmitsLittleInEveryStripe(t *testing.T) {
	if testing.Short() {
		t.Skip("signs more than a stripe of text")
	}
	text := bytes.Repeat([]byte("the same old line again\n"), (stripeBlocks+100)*BlockSize/24)
	places := []int{5 * BlockSize, stripeBlocks*BlockSize - 3, len(text) - 20}
	for _, at := range places {
		copy(text[at:], "Rare Thing")
	}
	blocks := admit(t, build(t, text), "rare thing")
	for _, at := range places {
		if !blocks.has(at / BlockSize) {
			t.Errorf("the match at %d was rejected", at)
		}
	}
	if blocks.Bytes() > 5*BlockSize {
		t.Errorf("%d blocks admitted", blocks.Bytes()/BlockSize)
	}
}

func TestOneRareWordAmongCommonOnesIsReadFirst(t *testing.T) {
	const common = "this is not at all a "
	text := bytes.Repeat([]byte(common+"thing\n"), 300*BlockSize/27)
	copy(text[27*1000+len(common):], "hack")
	s, reads := build(t, text), 0
	read := s.Read
	s.Read = func(from, to int64) ([]byte, error) { reads++; return read(from, to) }
	if blocks := admit(t, s, common+"hack"); blocks.Bytes() != BlockSize || reads > 4 {
		t.Errorf("%d blocks admitted after %d reads", blocks.Bytes()/BlockSize, reads)
	}
}

func TestSetOperationsEqualTheirDefinitions(t *testing.T) {
	rng := testkit.Seeded(2)
	for range 300 {
		set, unbroken := make(Blocks, 3), Blocks{rng.Uint64(), rng.Uint64() | rng.Uint64(), ^uint64(0)}
		for range rng.IntN(1 << rng.IntN(9)) {
			set.add(rng.IntN(192))
		}
		starts, ranged := make(Blocks, 3), make(Blocks, 3)
		for block := range 192 {
			for other := block; set.has(block) && other >= 0 && (other >= block-1 || unbroken.has(other+1)); other-- {
				starts.add(other)
			}
		}
		for from, to := range set.Ranges(1, 192*BlockSize-1) {
			for at := from; at < to; at += BlockSize / 2 {
				ranged.add(int(at / BlockSize))
			}
		}
		for name, pair := range map[string][2]Blocks{
			"stepBack": {set.stepBack(unbroken), starts},
			"Ranges":   {ranged, set},
		} {
			if [3]uint64(pair[0]) != [3]uint64(pair[1]) {
				t.Fatalf("%s of %x = %x, want %x", name, set, pair[0], pair[1])
			}
		}
	}
}

func BenchmarkSign(b *testing.B) {
	text, signer, tile := testkit.Corpus(b, "war-and-peace-ascii.txt")[:TileSize], new(Signer), new(Tile)
	b.SetBytes(TileSize)
	for b.Loop() {
		signer.Sign(tile, text)
	}
}

// Any bytes of the right length are some sieve.
func FuzzStoredRows(f *testing.F) {
	f.Add([]byte{0xFF, 0x0F}, uint16(70), "pattern")
	f.Fuzz(func(t *testing.T, fill []byte, blocks uint16, pattern string) {
		s := Sieve{TextSize: int64(blocks) * BlockSize, Edition: fold.Edition, Read: func(from, to int64) ([]byte, error) {
			return bytes.Repeat(append(fill, 1), int(to-from))[:to-from], nil
		}}
		starts, err := s.LineStarts(admit(t, s, pattern))
		if testkit.Must(t, err); starts.Bytes() > s.TextSize {
			t.Errorf("%d bytes of %d are admitted", starts.Bytes(), s.TextSize)
		}
	})
}

func TestAStrictMatchPassesThoughItFoldsOtherwiseInItsPlace(t *testing.T) {
	s := build(t, []byte("дом мои\u0306 λόγω\u0345 ζωή"))
	for pattern, mode := range map[string]fold.Mode{"дом мои": fold.Exact, "λόγωι ζωή": fold.Case} {
		if blocks, err := s.Admit(NewProbe(mode.Append(nil, []byte(pattern)), mode)); !blocks.has(0) {
			t.Errorf("%q was rejected: %v", pattern, err)
		}
	}
}

func TestPunctuationAndSymbolsAreSievedToo(t *testing.T) {
	text := bytes.Repeat([]byte("a = x + y; // and so on\n"), 50*BlockSize/24)
	copy(text[9*BlockSize+100:], "x->y >>>= 😀 ")
	s := build(t, text)
	for _, pattern := range []string{"x->y", ">>>=", "😀"} {
		if blocks := admit(t, s, pattern); !blocks.has(9) || blocks.Bytes() != BlockSize {
			t.Errorf("%q: %d blocks admitted", pattern, blocks.Bytes()/BlockSize)
		}
	}
}

func TestSigningLooseTextSetsTheRowsOfItsProbe(t *testing.T) {
	rng := testkit.Seeded(3)
	for range 300 {
		loose := fold.Loose.Append(nil, []byte(testkit.Awkward(rng, rng.IntN(100))))
		var got, want plane
		got.setLoose(append(loose, strings.Repeat("!", 128)...)[:len(loose)])
		for _, row := range appendLongRows(appendShortRows(nil, loose), loose, isSymbol) {
			want[row] = 1
		}
		if got != want {
			t.Fatalf("they differ on %q", loose)
		}
	}
}
