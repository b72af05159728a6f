package scan

import (
	"fmt"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/concord-search/concord/internal/test/testkit"
	"github.com/concord-search/concord/internal/text/fold"
	"github.com/concord-search/concord/internal/text/position"
	"github.com/concord-search/concord/matcher"
)

func regexpHits(t *testing.T, options Options, text string, size int64, patterns ...string) []Hit {
	t.Helper()
	options.Matcher = matcher.Auto
	plan, err := NewExpressions(patterns, options)
	testkit.Must(t, err)
	return hitsInRanges(t, plan, memory(text), size)
}

// plainHits runs package regexp over each line, or over all the text.
func plainHits(re *regexp.Regexp, text string, multiline bool) (hits []Hit) {
	for start := 0; start < len(text); {
		end := len(text)
		if !multiline {
			end = position.LineEnd([]byte(text), start)
		}
		for _, m := range re.FindAllStringIndex(text[start:end], -1) {
			if m[0] < m[1] {
				hits = append(hits, Hit{Start: int64(start + m[0]), End: int64(start + m[1])})
			}
		}
		start = end + 1
	}
	return hits
}

func randomExpression(rng *rand.Rand, depth int) (pattern string) {
	for range 1 + rng.IntN(4) {
		if depth > 0 && rng.IntN(4) == 0 {
			pattern += "(" + randomExpression(rng, depth-1) + testkit.Pick(rng, "", "|", "|"+randomExpression(rng, depth-1)) + ")"
		} else {
			pattern += testkit.Pick(rng, "a", "a", "b", "ab", "ж", "z", " ", ".", ".", "(?s:.)", `\n`, `\w`, `\W`, `\s`, `[^\W_]`, `[\S-]`, "[^a]", "[bж]", `\b`, `\B`, "^", "$", "(?i:AЖ)")
		}
		pattern += testkit.Pick(rng, "", "", "", "", "*", "+", "?", "*?", "+?", "{2}", "{1,3}")
	}
	return pattern
}

// randomLines has short lines or long ones, and rare letters that make a run read far in vain.
func randomLines(rng *rand.Rand, size int) string {
	alphabet := testkit.Pick(rng, "aab ж_-\n", "aaaabbbжж   _-", "ab", "aж ", "aaaaaaaaaaaabbbbbbbbж      \n")
	var text strings.Builder
	for text.Len() < size {
		text.WriteString(testkit.Letters(rng, alphabet, rng.IntN(size/2+2)) + testkit.Pick(rng, "z", "z", "\n", "\xff"))
	}
	return text.String()
}

// Package regexp knows \w only in ASCII, so for it every ж becomes a letter of two bytes that it knows.
func TestExpressionsAgreeWithPackageRegexp(t *testing.T) {
	found := 0
	for seed := range testkit.Rounds(1500) {
		rng := testkit.Seeded(seed)
		options := Options{ASCII: rng.IntN(2) == 0, Multiline: rng.IntN(3) == 0}
		text, size := randomLines(rng, testkit.Pick(rng, 30, 30, 300, 2000)), testkit.Pick[int64](rng, 100, 700, 1<<20)
		if seed%100 == 0 {
			text, size = randomLines(rng, 40<<10), 5000 // longer than the margins
			text = text[:min(len(text), MaxMultilineMatch)]
		}
		plain := strings.NewReplacer("ж", "q", "Ж", "Q").Replace
		if options.ASCII {
			plain = strings.Clone
		}
		var patterns []string
		var want []Hit
		var offsets []int64 // in text, of each byte of the plain text
		for at := range len(text) + 1 {
			if options.ASCII || at == 0 || !strings.HasPrefix(text[at-1:], "ж") {
				offsets = append(offsets, int64(at))
			}
		}
		for i := range testkit.Pick[int32](rng, 1, 1, 3) {
			patterns = append(patterns, randomExpression(rng, 2))
			for _, h := range plainHits(regexp.MustCompile("(?m)"+plain(patterns[i])), plain(text), options.Multiline) {
				want = append(want, Hit{Start: offsets[h.Start], End: offsets[h.End], Pattern: i})
			}
		}
		slices.SortFunc(want, compareHits)
		found += len(want)
		if got := regexpHits(t, options, text, size, patterns...); !slices.Equal(got, want) {
			t.Fatalf("seed %d: %q with %+v in %.300q:\n got %.300s\nwant %.300s", seed, patterns, options, text, fmt.Sprint(got), fmt.Sprint(want))
		}
	}
	if found == 0 {
		t.Error("nothing matched")
	}
}

func FuzzExpressions(f *testing.F) {
	f.Add(`(a|ab)+\b.?$|[^\W\d]é`, "abab.\r\naé \xff")
	f.Add(`[]\w[:digit:]\\]\Q\w`, `]\w`)
	f.Fuzz(func(t *testing.T, pattern, text string) {
		re, err := regexp.Compile(pattern)
		if err != nil || len(text) > 5000 || strings.HasPrefix(text, "\ufeff") {
			return
		} else if _, err := NewExpressions([]string{pattern}, Options{Matcher: matcher.Auto}); err != nil {
			if !strings.Contains(err.Error(), "too large") {
				t.Fatal(err)
			}
			return
		}
		want := plainHits(re, text, false)
		isPlain := !strings.ContainsFunc(text, func(r rune) bool { return r >= utf8.RuneSelf || r == '\v' })
		if got := regexpHits(t, Options{ASCII: !isPlain}, text, 7, pattern); !slices.Equal(got, want) {
			t.Errorf("got %v, want %v", got, want)
		}
	})
}

func TestLooseExpressionsAgreeWithLiterals(t *testing.T) {
	for seed := range testkit.Rounds(300) {
		rng := testkit.Seeded(seed)
		text := testkit.Awkward(rng, 400)
		word := testkit.Pick(rng, "É", "й", "ß", "か", "하", "南", "ι", "a-", "ﬁ", "k", "1.")
		options := Options{Mode: fold.Loose, WholeWords: rng.IntN(3) == 0, Matcher: matcher.Auto}
		plan, err := NewLiteral([]string{word}, options)
		testkit.Must(t, err)
		want := hitsInRanges(t, plan, memory(text), 1<<20)
		for _, h := range regexpHits(t, options, text, 50, regexp.QuoteMeta(word)) {
			if !slices.Contains(want, h) {
				t.Fatalf("seed %d: %q is no match of %q", seed, text[h.Start:h.End], word)
			}
		}
		pattern := randomExpression(rng, 1)
		if !slices.Equal(regexpHits(t, options, text, 13, pattern), regexpHits(t, options, text, 1<<20, pattern)) {
			t.Fatalf("seed %d: %q depends on the ranges", seed, pattern)
		}
	}
}

func TestExpressionsByExample(t *testing.T) {
	const unspaced = "南京路用Linux工作 Linuxes กี่"
	words, loose, multiline := Options{WholeWords: true}, Options{Mode: fold.Loose}, Options{Multiline: true}
	far := strings.Repeat("x", MaxMultilineMatch-2)
	for _, c := range []struct {
		options             Options
		pattern, text, want string
	}{
		{Options{}, `\bлюб\w+`, "нелюбовь, любовь", "любовь"},
		{Options{}, `^\w+$`, "\ufeffone\r\ntwo\rthree", "one|two|three"},
		{words, "cat|cats", "cats cat_ scat", "cats|cat"},
		{words, "南.|工|Linux", unspaced, "南京|Linux|工"},
		{words, `inux.|ก|ก\pM+`, unspaced, "กี่"},
		{loose, `[éß]+t[^É]`, "Sstö ETÈ", "Sstö"},
		{loose, `^a.*z$`, " A\r\nb Z \n\u00ad\n a \r\rz", "A\r\nb Z"},
		{loose, `ΟΙ\w`, "οίκος", "οίκ"},
		{Options{Mode: fold.Loose, Multiline: true}, `a b`, "a\n\nb", "a\n\nb"},
		{multiline, `a\n\nb|c\r\nd|^e$`, "a\r\n\rb a\r\nb c\nd\r\ne\r\n", "a\r\n\rb|c\nd|e"},
		{multiline, `(?s)<.*?>`, "<x" + far + "> <" + far + "<y>", "<y>"},
		{multiline, `(?s)<.*>`, "<" + far + ">>", "<" + far + ">"},
		{multiline, `(?s)<(.*>)?`, "<<<" + far + ">", "<|<|<" + far + ">"},
	} {
		for _, size := range []int64{int64(1 + len(c.text)/30), 1 << 20} {
			var got []string
			for _, h := range regexpHits(t, c.options, c.text, size, c.pattern) {
				got = append(got, c.text[h.Start:h.End])
			}
			if strings.Join(got, "|") != c.want {
				t.Errorf("%s in %.50q, by %d: got %.50q", c.pattern, c.text, size, got)
			}
		}
	}
}

// countingText counts the bytes that are read.
type countingText struct {
	memory
	read int64
}

func (c *countingText) Read(from, to int64) ([]byte, error) {
	c.read += to - from
	return c.memory.Read(from, to)
}

// Each of these makes a search that forgets its failures read the rest of the line for every match.
func TestALongLineIsReadOnlyAFewTimes(t *testing.T) {
	const size = 1 << 20
	line := memory(strings.Repeat("a"+strings.Repeat("x", 63), size/64))
	for pattern, options := range map[string]Options{`a.*b|a`: {}, `a(.*b)?`: {Mode: fold.Loose}, `(?s)a(.*b)?`: {Multiline: true}} {
		options.Matcher = matcher.Auto
		plan, err := NewExpressions([]string{pattern}, options)
		testkit.Must(t, err)
		text, hits := &countingText{memory: line}, 0
		w := &Worker{Context: t.Context(), Text: text, Bounds: position.Span{To: size}}
		for from := int64(0); from < size; from += 128 << 10 {
			testkit.Must(t, plan.Scan(w, position.Span{From: from, To: from + 128<<10}, func(Hit) { hits++ }))
		}
		if hits != size/64 || text.read > 10*size {
			t.Errorf("%s: %d hits, and %d times the text was read", pattern, hits, text.read/size)
		}
	}
}

func TestAnExpressionWithTooManyStatesIsStillRight(t *testing.T) {
	text := testkit.Letters(testkit.Seeded(1), "ab", 200<<10)
	for _, pattern := range []string{`a[ab]{16}b`, `[ab]*a[ab]{16}`} {
		if !slices.Equal(regexpHits(t, Options{}, text, 64<<10, pattern), plainHits(regexp.MustCompile(pattern), text, false)) {
			t.Errorf("%s has other hits", pattern)
		}
	}
	if _, err := NewExpressions([]string{strings.Repeat("a{1000}", 300)}, Options{}); err == nil || !strings.Contains(err.Error(), "250,000") {
		t.Errorf("a huge expression gave %v", err)
	}
}
