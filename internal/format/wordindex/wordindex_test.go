package wordindex

import (
	"bytes"
	"cmp"
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/concord-search/concord/internal/test/testkit"
	"github.com/concord-search/concord/internal/text/fold"
	"github.com/concord-search/concord/internal/text/position"
	"github.com/concord-search/concord/internal/text/words"
)

// separator follows each document, as it does in a segment.
const separator = "\xff"

// inMemory is a stored form as a Reader.
type inMemory []byte

func (m inMemory) Read(from, to int64) ([]byte, error) { return m[from:to:to], nil }

// build indexes a text, which it passes on in pieces of some size.
func build(tb testing.TB, text string, limits Limits, pieceSize int) (inMemory, []*Part) {
	b := NewBuilder(tb.Context(), limits, 2, nil)
	var stored bytes.Buffer
	var offset int64
	for piece := range slices.Chunk([]byte(text), pieceSize) {
		b.Add(piece, documentStarts(piece, offset))()
		offset += int64(len(piece))
		testkit.Must(tb, b.Drain(&stored))
	}
	b.Finish(nil)
	testkit.Must(tb, b.Drain(&stored))
	parts, err := Open(inMemory(stored.Bytes()), int64(stored.Len()), int64(len(text)))
	testkit.Must(tb, err)
	return stored.Bytes(), parts
}

// documentStarts returns the offsets that follow the separators in a piece of text, which lies at some offset.
func documentStarts(piece []byte, offset int64) (starts []int64) {
	for i, c := range piece {
		if c == separator[0] {
			starts = append(starts, offset+int64(i)+1)
		}
	}
	return starts
}

// oddText has common and rare words, empty documents, and now and then a stretch that is too long to list.
func oddText(rng *rand.Rand, pieces int) string {
	var text strings.Builder
	for range pieces {
		text.WriteString(testkit.Awkward(rng, rng.IntN(40)))
		text.WriteString(testkit.Letters(rng, testkit.Pick(rng, "abZ9 '", "aAB ", "abcdefg ", "é南ab\u3099\u00ad ", "aaaaaaaaaaaaaaaaab "), rng.IntN(300)))
		text.WriteString(testkit.Pick(rng, "", "", "", "", "", "\xd0", separator, separator+separator))
		if rng.IntN(300) == 0 {
			text.WriteString(strings.Repeat("a", words.MaxStretch-100+rng.IntN(200)))
		}
	}
	return text.String() + separator
}

// A plainEntry is what a part should know of one key.
type plainEntry struct {
	counts    map[plainSpelling]int64
	documents map[int]bool
	startsIn  map[int]bool // These are the cells in which it is known to start as a token.
	// A token must be posted where it starts, and where any of the next Lead tokens does. It may be posted in any
	// cell that the stretches of those touch.
	mustPost, mayPost map[int]bool
}

type plainSpelling struct {
	text string
	use  Use
}

// plainEntries works out the entries for a range of a text, one stretch at a time.
func plainEntries(text string, span position.Span) map[string]*plainEntry {
	entries := map[string]*plainEntry{}
	entryAt := func(key string) *plainEntry {
		if entries[key] == nil {
			entries[key] = &plainEntry{map[plainSpelling]int64{}, map[int]bool{}, map[int]bool{}, map[int]bool{}, map[int]bool{}}
		}
		return entries[key]
	}
	entryOf := func(written string) *plainEntry { return entryAt(cmp.Or(fold.Loose.String(written), EmptyKey)) }
	var splitter words.Splitter
	var document, counted int
	var tokens []*plainEntry
	add := func(from, to int) {
		stretch := text[from:to]
		document += strings.Count(text[counted:from], separator)
		counted = from
		entryOf(stretch).counts[plainSpelling{stretch, AsStretch}]++
		splitter.Split([]byte(stretch))
		for i, start := range splitter.Starts {
			word := stretch[start:splitter.Ends[i]]
			entryOf(word).counts[plainSpelling{word, AsWord}]++
			entryOf(word).documents[document] = true
		}
		for _, e := range tokens[max(len(tokens)-Lead, 0):] { // Even a stretch with no token may be given a lead.
			for cell := from / CellSize; cell <= (to-1)/CellSize; cell++ {
				e.mayPost[cell] = true
			}
		}
		folded := fold.Loose.String(stretch)
		for start, end := range words.Tokens([]byte(folded)) {
			own := entryAt(folded[start:end])
			tokens = append(tokens, own)
			isPlaceKnown := start == 0 || strings.EqualFold(folded, stretch) && len(folded) == len(stretch)
			if isPlaceKnown {
				own.startsIn[(from+start)/CellSize] = true
			}
			for _, e := range tokens[max(len(tokens)-1-Lead, 0):] {
				for cell := from / CellSize; cell <= (to-1)/CellSize; cell++ {
					e.mayPost[cell] = true
				}
				if isPlaceKnown {
					e.mustPost[(from+start)/CellSize] = true
				}
			}
		}
	}
	scanner := words.Scanner{Use: func(b *words.Batch) {
		for i, start := range b.Starts {
			add(int(span.From+b.Base)+int(start), int(span.From+b.Base)+int(b.Ends[i]))
		}
	}}
	_, _ = scanner.Write([]byte(text[span.From:span.To]))
	scanner.Flush()
	return entries
}

func countsOf(e *Entry) map[plainSpelling]int64 {
	counts := map[plainSpelling]int64{}
	for _, s := range e.Spellings {
		for _, use := range []Use{AsStretch, AsWord} {
			if s.Use&use != 0 {
				counts[plainSpelling{string(s.Append(nil, e.Key)), use}] += s.Count
			}
		}
	}
	return counts
}

func checkPart(t *testing.T, text string, stored inMemory, p *Part) {
	want := plainEntries(text, p.Span)
	keys := slices.Sorted(maps.Keys(want))
	variety := make([]byte, len(text)/CellSize+1)
	testkit.Must(t, p.Variety(stored, 0, variety))
	tokensIn := make([]int, len(variety))
	var total int64
	var c Cursor
	for c.Range(stored, p, 0, p.Blocks()); c.Next(); keys = keys[1:] {
		if len(keys) == 0 || string(c.Key) != keys[0] {
			t.Fatalf("got the key %+q, want %+q", c.Key, keys[:min(1, len(keys))])
		}
		e := want[keys[0]]
		if !maps.Equal(countsOf(&c.Entry), e.counts) || c.IsToken() != (len(e.mayPost) > 0) ||
			c.Documents != int64(len(e.documents)) || c.InFirst != e.documents[p.FirstDocument] || c.InLast != e.documents[p.LastDocument] {
			t.Fatalf("%+q is %+v, want %+v", c.Key, c.Entry, e)
		}
		for spelling, count := range e.counts {
			if spelling.use == AsWord {
				total += count
			}
		}
		cells := make([]uint64, len(variety)/64+1)
		testkit.Must(t, p.Mark(stored, &c.Entry, cells))
		for cell := range tokensIn {
			if isMarked := cells[cell/64]>>(cell%64)&1 != 0; isMarked && !e.mayPost[cell] || !isMarked && e.mustPost[cell] {
				t.Fatalf("%+q: cell %d is marked: %v", c.Key, cell, isMarked)
			}
		}
		for cell := range e.startsIn {
			tokensIn[cell]++
		}
	}
	if c.Err() != nil || len(keys) > 0 || p.Words != total {
		t.Fatalf("%d keys are missing, %v; %d words, want %d", len(keys), c.Err(), p.Words, total)
	}
	for cell, bound := range variety {
		if int(bound) > tokensIn[cell] {
			t.Fatalf("cell %d has a variety of %d, and %d tokens", cell, bound, tokensIn[cell])
		}
	}
}

func TestEveryPartEqualsAPlainListOfItsText(t *testing.T) {
	for seed := range testkit.Rounds(12) {
		t.Run(fmt.Sprint("seed ", seed), func(t *testing.T) {
			rng := testkit.Seeded(seed)
			text := oddText(rng, 500)
			limits := DefaultLimits
			limits.Texts = testkit.Pick(rng, limits.Texts, 100, 5000)
			stored, parts := build(t, text, limits, 1+rng.IntN(1<<rng.IntN(18)))
			for _, p := range parts {
				if first, last := strings.Count(text[:p.From], separator), strings.Count(text[:p.To], separator); p.FirstDocument != first || p.LastDocument != last {
					t.Errorf("%v has the documents %d to %d, want %d to %d", p.Span, p.FirstDocument, p.LastDocument, first, last)
				}
				checkPart(t, text, stored, p)
			}
			for _, gap := range Uncovered(parts, int64(len(text))) {
				if gap.Size() <= words.MaxStretch {
					t.Errorf("%v is in no part", gap)
				}
			}
		})
	}
}

func TestVarietyCountsTheDifferentTokensOfEachCell(t *testing.T) {
	const cells = varietyPage + 10
	var text strings.Builder
	for cell := range cells {
		tokens := [...]string{"a A a b c d e f", "u U u v w x y z"}[cell%2] + " " // No token leads into a cell that has it too.
		fmt.Fprintf(&text, "%-*s", CellSize, tokens[:6+2*(cell%6)])
	}
	stored, parts := build(t, text.String(), DefaultLimits, 1<<20)
	got := make([]byte, 8)
	testkit.Must(t, parts[0].Variety(stored, varietyPage-2, got))
	if want := []byte{1, 2, 3, 4, 5, 6, 1, 2}; !bytes.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestSeekEqualsABinarySearch(t *testing.T) {
	rng := testkit.Seeded(1)
	text := testkit.Letters(rng, "bcde ", 60_000)
	stored, parts := build(t, text, DefaultLimits, len(text))
	keys := slices.Compact(slices.Sorted(strings.FieldsSeq(text)))
	var c Cursor
	for i, key := range keys {
		for _, sought := range []string{key, testkit.Letters(rng, "abcdef", i%9)} {
			at, _ := slices.BinarySearch(keys, sought)
			var got []string
			for c.Seek(stored, parts[0], []byte(sought)); len(got) < 3 && c.Next(); {
				got = append(got, string(c.Key))
			}
			if want := keys[at:min(at+3, len(keys))]; !slices.Equal(got, want) || c.Err() != nil {
				t.Fatalf("from %q come %q, %v; want %q", sought, got, c.Err(), want)
			}
		}
	}
}

func TestSkipToEqualsABinarySearch(t *testing.T) {
	text := testkit.Letters(testkit.Seeded(1), "bcde ", 60_000)
	stored, parts := build(t, text, DefaultLimits, len(text))
	keys := slices.Compact(slices.Sorted(strings.FieldsSeq(text)))
	var c Cursor
	for seed := range testkit.Rounds(60) {
		rng := testkit.Seeded(seed)
		sought := make([]string, 1<<rng.IntN(10))
		for i := range sought {
			sought[i] = testkit.Pick(rng, testkit.Pick(rng, keys...), testkit.Letters(rng, "abcdef", 1+rng.IntN(8)))
		}
		c.Range(stored, parts[0], 0, parts[0].Blocks())
		for _, key := range slices.Sorted(slices.Values(sought)) {
			at, _ := slices.BinarySearch(keys, key)
			if found := c.SkipTo([]byte(key)); found != (at < len(keys)) || found && string(c.Key) != keys[at] || c.Err() != nil {
				t.Fatalf("seed %d: skipping to %q gave %v at %q, %v", seed, key, found, c.Key, c.Err())
			}
		}
	}
}

func TestWhatCannotBeListedIsLeftUncovered(t *testing.T) {
	long := strings.Repeat("x", words.MaxStretch+1)
	text := "before " + long + " after"
	if _, parts := build(t, text, DefaultLimits, 1000); !slices.Equal(Uncovered(parts, int64(len(text))), []position.Span{{From: 7, To: int64(7 + len(long))}}) {
		t.Errorf("around a long stretch, the gaps are %v", Uncovered(parts, int64(len(text))))
	}
	if _, parts := build(t, strings.Repeat(text, 40), DefaultLimits, 1000); len(parts) > 10 {
		t.Errorf("long stretches have made %d parts", len(parts))
	}
	limits := DefaultLimits
	limits.Trifle = 1000
	if _, parts := build(t, fmt.Sprintf("% x", testkit.RandomBytes(1, 20_000)), limits, 1000); len(parts) != 1 {
		t.Errorf("text with few different words has %d parts", len(parts))
	}
	if _, parts := build(t, testkit.Letters(testkit.Seeded(1), "0123456789abcdef ", 20_000), limits, 1000); len(parts) != 0 {
		t.Errorf("a list of hashes has %d parts", len(parts))
	}
}
