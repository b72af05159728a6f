package fold

import (
	"bytes"
	"hash/crc32"
	"math"
	"math/rand/v2"
	"sort"
	"strings"
	"testing"
	"unicode"
	"unicode/utf8"

	"github.com/concord-search/concord/internal/test/testkit"
	"github.com/concord-search/concord/internal/text/ucd"
)

func TestEveryCharacterFollowsTheManual(t *testing.T) {
	if unicode.Version != ucd.Version {
		t.Skipf("the plain rules follow this toolchain's Unicode %s", unicode.Version)
	}
	for r := range rune(0x1F300) {
		if !unicode.In(r, unicode.L, unicode.M, unicode.N, unicode.P, unicode.S, unicode.Z, unicode.Cc, unicode.Cf) {
			continue
		}
		loose := Loose.String(string(r))
		if want := testkit.LooseRune(r); loose != want || len(loose) > LongestFold {
			t.Errorf("%U folds loosely to %q, want %q", r, loose, want)
		}
		if got := []rune(Case.String(string(r))); len(got) != 1 || testkit.CaseRune(got[0]) != testkit.CaseRune(r) {
			t.Errorf("%U folds to %q, which is not one of its cases", r, got)
		}
		if want, _ := testkit.FoldLetters(string(r)); Letters.String(string(r)) != want {
			t.Errorf("%U has the letters %q, want %q", r, Letters.String(string(r)), want)
		}
		const iotaSubscript = 0x0345 // a case of ι that loose folding drops; see package sieve
		other := string(unicode.SimpleFold(r))
		if Case.String(other) != Case.String(string(r)) || Loose.String(other) != loose && r != iotaSubscript && other != string(rune(iotaSubscript)) {
			t.Errorf("%U and %q differ only in case but fold apart", r, other)
		}
	}
}

func checkText(t *testing.T, text *Text, original string) {
	t.Helper()
	rules := map[Mode]func(rune) string{Loose: testkit.LooseRune, Case: func(r rune) string { return string(ucd.SimpleFold(r)) }}
	for _, mode := range []Mode{Case, Loose, Letters} {
		want, origins := testkit.FoldLetters(original)
		if mode != Letters {
			want, origins = testkit.Fold(original, rules[mode], mode == Loose)
		}
		for at := 0; at < len(original); at += 1 + len(original)/16 {
			cut := Boundary([]byte(original), at)
			if got := mode.Append(mode.Append(nil, []byte(original[:cut])), []byte(original[cut:])); string(got) != want {
				t.Fatalf("mode %d: %q, cut at %d, folds to %q", mode, original, cut, got)
			}
		}
		text.Reset([]byte(original), mode)
		if string(text.Folded) != want || mode.String(original) != want {
			t.Fatalf("mode %d: %q folds to %q and %q, want %q", mode, original, text.Folded, mode.String(original), want)
		}
		for at := len(want); at >= 0; at-- {
			if got := text.Origin(at); got != origins[at] {
				t.Fatalf("mode %d: %q: Origin(%d) = %d, want %d", mode, original, at, got, origins[at])
			}
		}
		for offset := range len(original) + 1 {
			if got, want := text.Position(offset), sort.SearchInts(origins, offset); got != want {
				t.Fatalf("mode %d: %q: Position(%d) = %d, want %d", mode, original, offset, got, want)
			}
		}
	}
}

func TestTextEqualsPlainFolding(t *testing.T) {
	rng, text := testkit.Seeded(1), new(Text)
	for range 300 {
		ascii := testkit.Letters(rng, "aZA@[`z{  --\t\r\n\x08\x0e", rng.IntN(300))
		checkText(t, text, testkit.Awkward(rng, rng.IntN(60))+ascii+testkit.Pick(rng, "ﷺ", "\xff", "\xe2\x80", "゛")+ascii)
	}
}

// script returns text that is mostly of the 128 characters from first on.
func script(rng *rand.Rand, first rune, length int) string {
	var text []byte
	for range length {
		switch {
		case rng.IntN(25) == 0:
			text = append(text, testkit.Pick(rng, "\u0306", "и\u0306", "І\u0308", "\xd0", "\xb8", "\xe5\x80", "—", "，", "ß", "\r\n", "--")...)
		case rng.IntN(6) == 0:
			text = append(text, testkit.Letters(rng, "  -aZ1`", 1)...)
		default:
			text = utf8.AppendRune(text, first+testkit.Pick(rng, 0x30+rng.Int32N(32), 0x30+rng.Int32N(32), rng.Int32N(tableSize)))
		}
	}
	return string(text)
}

func TestOtherScriptsEqualPlainFolding(t *testing.T) {
	rng, text := testkit.Seeded(3), new(Text)
	for range 300 {
		first := testkit.Pick[rune](rng, 0x380, 0x400, 0x400, 0x480, 0x500, 0x580, 0x600, 0x680, 0x4DC0, 0x9FC0)
		checkText(t, text, script(rng, first, rng.IntN(300)))
	}
}

func TestAlphabetKernelsBesideAGuardPage(t *testing.T) {
	src, dst, rng := testkit.GuardedPage(t), testkit.GuardedPage(t), testkit.Seeded(4)
	for size := vectorSize + 1; size < 200; size++ {
		for mode := Case; mode <= Letters; mode++ {
			in, out, want := src[len(src)-size:], dst[len(dst)-size-2*vectorSize:], make([]byte, size)
			copy(in, "Я"+strings.Repeat(testkit.Pick(rng, "ЁЙя ", "ж", "Ж  1"), rng.IntN(size))+script(rng, 0x400, size))
			a := mode.alphabetOf(in[0])
			read, written := mode.alphabetKernel(a, out, in, size, 0)
			wantRead, wantWritten := mode.alphabetPortable(a, want, in, read, 0)
			if read == 0 || read != wantRead || !bytes.Equal(out[:written], want[:wantWritten]) {
				t.Fatalf("mode %d: %q: read %d as %q, want %q", mode, in, read, out[:written], want[:wantWritten])
			}
		}
	}
}

func TestUsualCharactersAreHarmlessToIdeographs(t *testing.T) {
	usual := 0
	for r := rune(utf8.RuneSelf); r < 0x11000; r++ {
		text := utf8.AppendRune(nil, r)
		if firstUnusualPortable(text) < len(text) {
			continue
		}
		usual++
		isIdeograph := func(r rune) bool { return 0x4000 <= r && r <= 0x9FFF }
		if !NewShortcut(Loose, []byte("之")).isHarmless(text) && r != '之' || !isIdeograph(r) && bytes.ContainsFunc(Loose.Append(nil, text), isIdeograph) {
			t.Errorf("%U is not harmless", r)
		}
	}
	if usual != 0x6000+32+128+48+64+16 {
		t.Errorf("%d characters are usual", usual)
	}
}

func TestTheKernelFindsTheFirstUnusualCharacter(t *testing.T) {
	page := testkit.GuardedPage(t)
	for seed := range testkit.Rounds(5000) {
		rng := testkit.Seeded(seed)
		text := []byte(testkit.Letters(rng, "a之。“かだア，", rng.IntN(60)))
		if len(text) > 0 {
			text[rng.IntN(len(text))] = byte(rng.Uint32())
		}
		text = append(page[len(page)-len(text):][:0], text...)
		if got, want := firstUnusual(text), firstUnusualPortable(text); got != want {
			t.Fatalf("%q: got %d, want %d", text, got, want)
		}
	}
}

func TestIdeographsFoldToThemselves(t *testing.T) {
	for r := rune(0x800); r < 0x10000; r++ {
		text := utf8.AppendRune(nil, r)
		if copyIdeographs(make([]byte, 4), append(text, 0), 1) > 0 && (!bytes.Equal(Letters.character(r), text) || !Loose.lookUp(r).regular()) {
			t.Errorf("%U is copied, but folds to %q", r, Letters.character(r))
		}
	}
}

func FuzzText(f *testing.F) {
	f.Add("Cafe\u0301  Straße\r\n\xff—ﬁn of a line that is long enough for the kernel")
	f.Fuzz(func(t *testing.T, original string) { checkText(t, new(Text), original) })
}

func TestKernelAtEveryLengthBesideAGuardPage(t *testing.T) {
	if !hasKernels() {
		t.Skip("no vector kernel runs here")
	}
	src, dst, rng := testkit.GuardedPage(t), testkit.GuardedPage(t), testkit.Seeded(2)
	for size := vectorSize; size < 200; size++ {
		for _, last := range []byte(" -a") {
			in, out := src[len(src)-size:], dst[len(dst)-size-2*vectorSize:]
			copy(in, testkit.Letters(rng, "aZ` -\n", 8+rng.IntN(size))+"é"+testkit.Letters(rng, "b -", size))
			read, written := loosen(out, in, size, last)
			want := make([]byte, size)
			wantRead, wantWritten := loosenPortable(want, in, read, last)
			if read == 0 || read != wantRead || !bytes.Equal(out[:written], want[:wantWritten]) {
				t.Fatalf("%q after %q: read %d as %q, want %q", in, last, read, out[:written], want[:wantWritten])
			}
			read, written = letters(out, in, size)
			wantRead, wantWritten = lettersPortable(want, in, read)
			if read == 0 || read != wantRead || !bytes.Equal(out[:written], want[:wantWritten]) {
				t.Fatalf("%q: read %d as the letters %q, want %q", in, read, out[:written], want[:wantWritten])
			}
			if read = lower(out, in, size); read == 0 || !bytes.Equal(out[:read], bytes.ToLower(in[:read])) {
				t.Fatalf("%q was lowered to %q", in, out[:read])
			}
		}
	}
}

func TestClassifyEveryByteInEveryPlace(t *testing.T) {
	for b := range 256 {
		for at := range 64 {
			var text [64]byte
			var want [2]uint64
			if text[at] = byte(b); b >= 0x80 {
				want[1] = 1 << at
			} else if IsWordRune(rune(b)) {
				want[0] = 1 << at
			}
			for _, symbols := range []func(*[64]byte) uint64{Symbols, symbolsPortable} {
				if isSymbol := symbols(&text)>>at&1 != 0; isSymbol != (want[0] == 0 && b != ' ') || symbols(&text)|1<<at != math.MaxUint64 {
					t.Fatalf("%#x at %d: symbols %b", b, at, symbols(&text))
				}
			}
			for _, classify := range []func(*[64]byte) (uint64, uint64){Classify, classifyPortable} {
				if alphanumeric, high := classify(&text); [2]uint64{alphanumeric, high} != want {
					t.Fatalf("%#x at %d: %b, %b", b, at, alphanumeric, high)
				}
			}
		}
	}
}

func TestSpanCoversWholeCharactersAndRuns(t *testing.T) {
	var text Text
	text.Reset([]byte("ß \r\n e\u0301が"), Loose)
	for _, c := range []struct{ from, to, start, end int }{{0, 1, 0, 2}, {1, 2, 0, 2}, {2, 3, 2, 6}, {3, 4, 6, 9}} {
		if start, end := text.Span(c.from, c.to); start != c.start || end != c.end {
			t.Errorf("Span(%d, %d) = %d, %d; want %d, %d", c.from, c.to, start, end, c.start, c.end)
		}
	}
	if !text.MayEndAt(4) || text.MayEndAt(7) {
		t.Error("a match may end before か, but not between it and its voicing mark")
	}
}

// Stored sieves and vocabularies depend on the rules, and so on the Unicode tables behind them.
func TestTheRulesAreThoseOfTheirEditions(t *testing.T) {
	edition2 := func(r rune) []byte { return LooseEdition2([]byte(string(r))) }
	for want, character := range map[uint32]func(rune) []byte{
		0xca5acc8f: characterEdition1,
		0x21c62609: edition2, 0xe79f385b: func(r rune) []byte { return KeepLetters(edition2(r)) },
		0x6cb0c8e3: Loose.character, 0x9e3503dd: Letters.character,
	} {
		sum := crc32.NewIEEE()
		for r := range rune(0x30000) {
			_, _ = sum.Write(character(r))
		}
		if got := sum.Sum32(); got != want {
			t.Errorf("the rules for Unicode %s sum to %#x, not %#x; see docs/development.md", ucd.Version, got, want)
		}
	}
}

func TestWholeWordsFollowTheManual(t *testing.T) {
	rng, whole := testkit.Seeded(3), 0
	for range 20_000 {
		before, match, after := testkit.Awkward(rng, 3), testkit.Awkward(rng, 1), testkit.Awkward(rng, 1)
		text, start, end := before+match+after, len(before), len(before+match)
		cut := max(0, start-WordContext)
		got := IsWholeWord([]byte(text[cut:]), start-cut, end-cut)
		if got != testkit.IsWholeWord(text, start, end) {
			t.Fatalf("%q between %q and %q: %v", match, before, after, got)
		}
		if got {
			whole++
		}
	}
	if whole == 0 {
		t.Error("nothing was a whole word")
	}
}

func BenchmarkFold(b *testing.B) {
	for _, name := range []string{"war-and-peace.txt", "world/zh-sanguo-yanyi.utf8.txt"} {
		for label, mode := range map[string]Mode{"loose": Loose, "letters": Letters} {
			b.Run(name+"/"+label, func(b *testing.B) {
				original, text := testkit.Corpus(b, name)[:64<<10], new(Text)
				b.SetBytes(int64(len(original)))
				for b.Loop() {
					text.Reset(original, mode)
				}
			})
		}
	}
}
