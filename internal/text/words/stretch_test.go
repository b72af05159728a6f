package words

import (
	"bytes"
	"maps"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/concord-search/concord/internal/test/testkit"
	"github.com/concord-search/concord/internal/text/fold"
)

// oddText has all that makes the edges of stretches hard, and now and then a stretch that is too long.
func oddText(rng *rand.Rand, pieces int) []byte {
	var text []byte
	for range pieces {
		text = append(text, testkit.Awkward(rng, 40)...)
		text = append(text, testkit.Letters(rng, testkit.Pick(rng, "abZ9 '`", "aB/+", "abcdefg ", "é南ab\u3099ﾞ㈱゛"), rng.IntN(200))...)
		text = append(text, testkit.Pick(rng, "", "", "\xff", "\xd0", "\xb0")...)
		if rng.IntN(200) == 0 {
			text = append(text, strings.Repeat(testkit.Pick(rng, "a", "a+", "я'"), MaxStretch/3+rng.IntN(MaxStretch))...)
		}
	}
	return text
}

// plainStretches is the definition that a Scanner follows. A range that is skipped has its ends swapped.
func plainStretches(text []byte) (spans [][2]int64) {
	for at := 0; at < len(text); {
		own, size := roleAt(text[at:])
		end := at + size
		if own != separator && own != apostrophe {
			end = stretchEnd(text, at)
			span := [2]int64{int64(at), int64(end)}
			if end-at > MaxStretch {
				for end = at; end < len(text) && !runEnders[text[end]]; {
					end++
				}
				span = [2]int64{int64(end), int64(at)}
			}
			spans = append(spans, span)
		}
		at = end
	}
	return spans
}

func TestAScannerFollowsTheDefinitionInAnyPieces(t *testing.T) {
	for seed := range testkit.Rounds(12) {
		rng := testkit.Seeded(seed)
		text := oddText(rng, 600)
		var got [][2]int64
		s := Scanner{Skip: func(from, to int64) { got = append(got, [2]int64{to, from}) }, Use: func(b *Batch) {
			for i, start := range b.Starts {
				got = append(got, [2]int64{b.Base + int64(start), b.Base + int64(b.Ends[i])})
			}
		}}
		for piece := range slices.Chunk(text, 1+rng.IntN(1<<rng.IntN(18))) {
			_, _ = s.Write(piece)
		}
		s.Flush()
		if want := plainStretches(text); !slices.Equal(got, want) {
			t.Fatalf("seed %d: %d stretches, want %d", seed, len(got), len(want))
		}
	}
}

func TestStretchesHaveTheWordsAndTokensOfTheirText(t *testing.T) {
	var splitter Splitter
	count := func(counts map[string]int, text []byte) {
		splitter.Split(text)
		for i, start := range splitter.Starts {
			counts["word "+string(text[start:splitter.Ends[i]])]++
		}
		folded := fold.Loose.Append(nil, text)
		for start, end := range Tokens(folded) {
			counts["token "+string(folded[start:end])]++
		}
	}
	for seed := range testkit.Rounds(300) {
		text := oddText(testkit.Seeded(seed), 5)
		got, want := map[string]int{}, map[string]int{}
		count(want, text)
		for _, span := range plainStretches(text) {
			count(got, text[min(span[0], span[1]):max(span[0], span[1])])
		}
		for item := range want {
			if got[item] != want[item] || len(got) != len(want) {
				t.Fatalf("seed %d: %+q counts %d, want %d", seed, item, got[item], want[item])
			}
		}
	}
}

// FitsStretch looks at a folded pattern, so it relies on what folding can make of the characters that end stretches.
func TestNoSeparatorFoldsToWhatFitsAStretch(t *testing.T) {
	for r := range rune(0x20000) {
		own, _ := roleAt([]byte(string(r)))
		for _, mode := range []fold.Mode{fold.Exact, fold.Case, fold.Loose} {
			if folded := mode.String(string(r)); (own == separator || own == unspacedLetter) && fitsStretch("a"+folded+"a") {
				t.Errorf("%+q folds to %+q", r, folded)
			}
		}
	}
}

func TestFitsStretch(t *testing.T) {
	for pattern, want := range map[string]bool{
		"a": true, "1812": true, "don’t": true, "rock'n'roll": true, "e\u0301": true, "небо": true,
		"": false, "'tis": false, "boys'": false, "a''b": false, "a b": false, "a_b": false, "南": false, "\u0301a": false, "a\xc3": false,
	} {
		if FitsStretch(pattern, fold.Exact) != want {
			t.Errorf("FitsStretch(%q) is not %v", pattern, want)
		}
	}
}

func TestATableEqualsAMap(t *testing.T) {
	rng := testkit.Seeded(1)
	var table Table
	got, want := map[string]uint32{}, map[string]uint32{}
	s := Scanner{Use: func(b *Batch) {
		for i, number := range table.Add(nil, b) {
			stretch := b.Text[b.Starts[i]:b.Ends[i]]
			want[string(stretch)]++
			if !bytes.Equal(table.Text(number), stretch) || table.Number(bytes.Clone(stretch)) != number {
				t.Fatalf("%q has the number of %q", stretch, table.Text(number))
			}
		}
	}}
	_, _ = s.Write([]byte(testkit.Letters(rng, "aaaaaabé ", 200_000)))
	s.Flush()
	for number, count := range table.Counts() {
		got[string(table.Text(uint32(number)))] = count
	}
	if !maps.Equal(got, want) {
		t.Errorf("%d texts, want %d", len(got), len(want))
	}
}
