package scan

import (
	"slices"
	"strings"
	"testing"

	"github.com/concord-search/concord/internal/test/testkit"
	"github.com/concord-search/concord/internal/text/fold"
	"github.com/concord-search/concord/internal/text/position"
	"github.com/concord-search/concord/matcher"
)

// memory is a Text that is no segment.
type memory []byte

func (m memory) Read(from, to int64) ([]byte, error) { return m[from:to], nil }

func hitsInRanges(t *testing.T, plan Plan, text memory, size int64) (hits []Hit) {
	w := &Worker{Context: t.Context(), Text: text, Bounds: position.Span{To: int64(len(text))}}
	for from := int64(0); from < w.Bounds.To; from += size {
		testkit.Must(t, plan.Scan(w, w.Bounds.Clamp(from, from+size), func(h Hit) { hits = append(hits, h) }))
	}
	slices.SortFunc(hits, compareHits)
	if a, ok := plan.(*approximate); ok && !a.hamming { // which losers are left out depends on the ranges
		hits, _ = Closest(a.edits)(hits, DocumentEnd)
	}
	return slices.Compact(hits)
}

// distance is the textbook's table.
func distance(a, b []rune) int {
	row := make([]int, len(b)+1)
	for j := range row {
		row[j] = j
	}
	for i := range a {
		diagonal := row[0]
		row[0] = i + 1
		for j := range b {
			if a[i] != b[j] {
				diagonal++
			}
			diagonal, row[j+1] = row[j+1], min(diagonal, row[j]+1, row[j+1]+1)
		}
	}
	return row[len(b)]
}

func TestApproximateMatchesInRepetitiveText(t *testing.T) {
	for seed := range 60 * testkit.Rounds(5) {
		rng, text := testkit.Seeded(seed), ""
		for range 6 {
			text += strings.Repeat(testkit.Letters(rng, "aab ", 1+rng.IntN(3))+testkit.Pick(rng, "", "", "é"), rng.IntN(40))
		}
		edits, options := rng.IntN(5), Options{Matcher: matcher.Auto, WholeWords: rng.IntN(4) == 0}
		var patterns []string
		var all []Hit
		characters, offsets := decode(nil, nil, []byte(text), 0)
		for number := range 1 + rng.Int32N(2) {
			pattern := []rune(testkit.Letters(rng, "aaaab ", edits+testkit.Pick(rng, 1, 2, 4, 7, 7, 20)) + testkit.Pick(rng, "", "é"))
			patterns = append(patterns, string(pattern))
			for first := range characters {
				for last := first + 1; last <= min(first+len(pattern)+edits, len(characters)); last++ {
					from, to, d := offsets[first], offsets[last], distance(pattern, characters[first:last])
					if d <= edits && (!options.WholeWords || testkit.IsWholeWord(text, from, to)) {
						all = append(all, Hit{int64(from), int64(to), number, int32(d)})
					}
				}
			}
		}
		plan, err := NewApproximate(patterns, edits, false, options)
		testkit.Must(t, err)
		if got, want := hitsInRanges(t, plan, memory(text), 1+rng.Int64N(300)), choosePlainly(all); !slices.Equal(got, want) {
			t.Fatalf("seed %d: %q within %d in %q:\n got %v\nwant %v", seed, patterns, edits, text, got, want)
		}
	}
}

// A range of a few bytes has no two winners, so there every candidate goes to Closest.
func TestSettlingChoosesAsClosestDoes(t *testing.T) {
	for seed := range 8 * testkit.Rounds(5) {
		rng := testkit.Seeded(seed)
		text := testkit.Letters(rng, "abcdeé  ", 1000) + testkit.Awkward(rng, 200) + testkit.Letters(rng, "abcß", 300)
		edits := 1 + rng.IntN(8)
		options := Options{Matcher: matcher.Auto, Mode: testkit.Pick(rng, fold.Exact, fold.Case, fold.Loose, fold.Letters)}
		plan, err := NewApproximate([]string{testkit.Letters(rng, "abcdes", edits+1+rng.IntN(5))}, edits, false, options)
		testkit.Must(t, err)
		got, want := hitsInRanges(t, plan, memory(text), 1<<20), hitsInRanges(t, plan, memory(text), 8)
		if !slices.Equal(got, want) {
			t.Fatalf("seed %d:\n got %v\nwant %v", seed, got, want)
		}
	}
}

func TestTheShortcutFindsWhatFoldingDoes(t *testing.T) {
	scripts := [][]string{
		{"и", "И", "й", "е", "Ё", "н", "ᵸ", "ӣ", "\u0306"}, {"σ", "Σ", "ς", "ι", "ί", "ἰ", "\u0345", "\u0483"},
		{"一", "十", "之", "䀀", "⼀", "㈠", "〸", "\u3099"}, {"ש", "ל", "ם", "\u05B8", "שׁ"},
	}
	found := 0
	for seed := range 200 * testkit.Rounds(5) {
		rng, text, pattern := testkit.Seeded(seed), "", ""
		letters := testkit.Pick(rng, scripts...)
		for range rng.IntN(400) {
			text += testkit.Pick(rng, letters[:3]...)
			if rng.IntN(8) == 0 {
				text += testkit.Pick(rng, " ", " ", "a", "，", "—", "\xd0", "\xe4\xb8", "😀", "\u00AD", "\U000E0100", testkit.Pick(rng, letters...))
			}
		}
		for range 1 + rng.IntN(3) {
			pattern += testkit.Pick(rng, letters[:3]...)
		}
		options := Options{Mode: testkit.Pick(rng, fold.Case, fold.Loose), Matcher: matcher.Auto, WholeWords: rng.IntN(4) == 0}
		quick, err := NewLiteral([]string{pattern}, options)
		testkit.Must(t, err)
		plain, err := NewLiteral([]string{pattern, "zz"}, options) // a batch takes no shortcut
		testkit.Must(t, err)
		got, want := hitsInRanges(t, quick, memory(text), 1+rng.Int64N(150)), hitsInRanges(t, plain, memory(text), 1<<20)
		if found += len(want); !slices.Equal(got, want) {
			t.Fatalf("seed %d: %q in %q, %+v:\n got %v\nwant %v", seed, pattern, text, options, got, want)
		}
	}
	if found == 0 {
		t.Error("nothing matched")
	}
}

func TestTheStencilFindsWhatFoldingDoes(t *testing.T) {
	cases := [][]string{{"a", "A"}, {"k", "K", "\u212a"}, {"π", "Π", "ϖ"}, {"ι", "Ι", "\u0345", "\u1fbe"}, {"я", "Я"}, {"ⱥ", "Ⱥ"}, {" "}, {"之"}, {"b", "B"}}
	found := 0
	for seed := range 100 * testkit.Rounds(5) {
		rng := testkit.Seeded(seed)
		word := make([][]string, 3+rng.IntN(6))
		for i := range word {
			word[i] = testkit.Pick(rng, cases...)
		}
		spell := func() (text string) {
			for _, forms := range word {
				text += testkit.Pick(rng, forms...)
			}
			return text
		}
		var text string
		for range 6 {
			text += testkit.Awkward(rng, rng.IntN(3)) + spell() + testkit.Pick(rng, "", "\xce", strings.Repeat(".", rng.IntN(5000)))
		}
		options := Options{Mode: fold.Case, Matcher: matcher.Auto, WholeWords: rng.IntN(4) == 0}
		quick, err := NewLiteral([]string{spell()}, options)
		testkit.Must(t, err)
		plain, err := NewLiteral([]string{spell(), "zz"}, options) // A batch has no stencil.
		testkit.Must(t, err)
		got, want := hitsInRanges(t, quick, memory(text), 1+rng.Int64N(1<<rng.IntN(15))), hitsInRanges(t, plain, memory(text), 1<<20)
		if !slices.Equal(got, want) {
			t.Fatalf("seed %d: %q, %+v:\n got %v\nwant %v", seed, spell(), options, got, want)
		} else if quick.(*literal).stencil != nil {
			found += len(want)
		}
	}
	if found == 0 {
		t.Error("no stencil found anything")
	}
}

func TestAnyTextCanBeScannedInAnyRanges(t *testing.T) {
	must := func(plan Plan, err error) Plan {
		testkit.Must(t, err)
		return plan
	}
	text := memory(testkit.Awkward(testkit.Seeded(1), 2000))
	exact, loose := Options{Matcher: matcher.Auto}, Options{Mode: fold.Loose, Matcher: matcher.KMP}
	for name, plan := range map[string]Plan{
		"simd":        must(NewLiteral([]string{"as", "é"}, exact)),
		"kmp":         must(NewLiteral([]string{"e a"}, loose)),
		"kmp+myers":   must(NewApproximate([]string{"ask"}, 1, false, loose)),
		"simd+regexp": must(NewExpressions([]string{`k\w+`}, exact)),
		"regexp":      must(NewExpressions([]string{`\pL{3}`}, exact)),
	} {
		whole := hitsInRanges(t, plan, text, int64(len(text)))
		if len(whole) == 0 || plan.Name() != name {
			t.Errorf("%s: %d hits by %s", name, len(whole), plan.Name())
		}
		for _, size := range []int64{1, 7, 300} {
			if !slices.Equal(hitsInRanges(t, plan, text, size), whole) {
				t.Errorf("%s: ranges of %d bytes give other hits", name, size)
			}
		}
	}
}
