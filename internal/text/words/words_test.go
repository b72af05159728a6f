package words

import (
	"encoding/base64"
	"fmt"
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/concord-search/concord/internal/test/testkit"
)

func count(text string, pieceSize int) map[string]int64 {
	counter := NewCounter()
	tally := counter.Tally(1)
	for piece := range slices.Chunk([]byte(text), pieceSize) {
		_, _ = tally.Write(piece)
	}
	tally.Flush()
	return counter.Counts()
}

func TestWhatIsAWord(t *testing.T) {
	got := count("l'été don’t 'tis snake_case utf8 0xff a3f9c2 1812 他住在Nanjing路 and/or getElementById dGhlIHF1aWNr", 1000)
	want := map[string]int64{}
	for word := range strings.FieldsSeq("l été l'été don t don’t tis snake case utf8 Nanjing and or getElementById") {
		want[word] = 1
	}
	if !maps.Equal(got, want) {
		t.Errorf("got %v", got)
	}
}

func TestBase64AddsAlmostNothing(t *testing.T) {
	rng, text := testkit.Seeded(1), ""
	for range 1000 {
		line := make([]byte, 57)
		for i := range line {
			line[i] = byte(rng.Uint32())
		}
		text += base64.StdEncoding.EncodeToString(line) + "\n"
	}
	if got := count(text, 5000); len(got) > 0 {
		t.Errorf("got %v", got)
	}
}

func TestACounterEqualsAMap(t *testing.T) {
	rng, c, want := testkit.Seeded(3), NewCounter(), map[string]int64{}
	c.capacity = 3000 // only words whose count has come back to 0 need be forgotten
	for i := range 50_000 {
		word, count := testkit.Letters(rng, "abé", 1+rng.IntN(6)), int64(rng.IntN(5)-2)
		if i%2 == 0 {
			word, count = fmt.Sprint("passing", i/4), int64(1-i%4)
		}
		c.Add(word, count)
		if want[word] += count; want[word] == 0 {
			delete(want, word)
		}
	}
	if !maps.Equal(c.Counts(), want) || c.Len() != len(want) {
		t.Errorf("%d words, want %d", c.Len(), len(want))
	}
}

func TestAFullCounterForgetsTheRarest(t *testing.T) {
	c := NewCounter()
	c.capacity = 100
	c.Add("common", 2)
	for i := range 1000 {
		c.Add(fmt.Sprint("rare", i), 1)
	}
	if n := len(c.Counts()); n < 75 || n > 100 || c.Counts()["common"] != 2 {
		t.Errorf("%d words, common = %d", n, c.Counts()["common"])
	}
}

func BenchmarkTally(b *testing.B) {
	text, tally := testkit.Corpus(b, "war-and-peace.txt"), NewCounter().Tally(1)
	b.SetBytes(int64(len(text)))
	for b.Loop() {
		_, _ = tally.Write(text)
	}
}

func TestInvisibleCharactersJoinAWordButAreNotItsEnds(t *testing.T) {
	got := count("\ufeffone \u202bשָׁלוֹם\u202c ג׳ip می\u200cخواهم a\u200bb \u200e 葛\U000e0100", 1000)
	want := map[string]int64{"one": 1, "שָׁלוֹם": 1, "ג": 1, "ip": 1, "ג׳ip": 1, "می\u200cخواهم": 1, "a": 1, "b": 1}
	if !maps.Equal(got, want) {
		t.Errorf("got %+q", slices.Collect(maps.Keys(got)))
	}
}
