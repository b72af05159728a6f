package extract

import (
	"slices"
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"github.com/concord-search/concord/index"
	"github.com/concord-search/concord/internal/test/testkit"
)

const (
	firstTimes  = "00:00:01,000 --> 00:00:03,000\n"
	secondTimes = "00:00:03,000 --> 00:00:05,000\n"
	laterTimes  = "01:02:03,500 --> 01:02:05,000\n"
)

func TestSubtitlesRunOn(t *testing.T) {
	for _, c := range []struct{ name, content, want, loss string }{
		{"tags", "1\n" + firstTimes + "{\\an8}we <font color=red>leave</font>\n<i>be</i>fore\n\n2\n" + laterTimes + "<sic> 1 < 2.\n", "we leave before <sic> 1 < 2.\n", ""},
		{"numbers that are said", "1\n" + firstTimes + "1984\n\n2\n" + laterTimes + "It ends.\n42", "1984 It ends. 42\n", ""},
		{"loose.srt", "\n" + firstTimes + "One.\n\nTwo.\n2\n" + laterTimes + "Three.\n", "One. Two.\nThree.\n", ""},
		{"said twice", "1\n" + firstTimes + "No.\n\n2\n00:00:04,000 --> 00:00:05,000\nNo.\n", "No.\nNo.\n", ""},
		{"damaged.srt", "1\n" + firstTimes + "one\n\n2\n00:0x:03,000 --> 00:00:05,000\ntwo\n", "one two\n", "line 6: the times of a cue cannot be read"},
		{
			"WebVTT", "WEBVTT - no\nKind: no\n\nSTYLE\n::cue {}\n\nNOTE no\nno\n\nno\n00:01.000 --> 00:02.000 line:0\n" +
				"<v.loud No>Tom &amp; <ruby>漢<rt>no</rt></ruby>\nNOTE this\n", "Tom & 漢 NOTE this\n", "",
		},
		{
			"rolling", "WEBVTT\n\n" + firstTimes + " \nwe<00:00:02.000><c> leave</c>\n\n00:03.000 --> 00:03.010\nwe leave\n \n\n" +
				secondTimes + "we leave\nbefore\n\n00:05.000 --> 00:06.000\nbefore\nthe tide\n", "we leave before the tide\n", "",
		},
	} {
		for _, lineEnd := range []string{"\n", "\r\n", "\r"} {
			got, result, err := extract(t, shared, c.name, strings.ReplaceAll(c.content, "\n", lineEnd))
			if got != c.want || result.Loss != c.loss || err != nil {
				t.Errorf("%s with %q: got %q, %q, %v", c.name, lineEnd, got, result.Loss, err)
			}
		}
	}
}

func TestSubtitlesInAnyEncodingHaveTheirTimesAsSections(t *testing.T) {
	const first, second = "Мы уходим из гавани рано утром", "пока не начался прилив."
	for _, e := range []encoding.Encoding{
		unicode.UTF8BOM, charmap.Windows1251, unicode.UTF16(unicode.BigEndian, unicode.UseBOM), unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM),
	} {
		content, err := e.NewEncoder().String("1\n" + firstTimes + first + "\n\n2\n" + laterTimes + second + "\n")
		testkit.Must(t, err)
		got, result, err := extract(t, shared, "a", content)
		want := []index.Mark{{Section: "00:00:01"}, {Offset: int64(len(first) + 1), Section: "01:02:03"}}
		if got != first+" "+second+"\n" || !slices.Equal(result.Marks, want) {
			t.Errorf("%v: %q, %+v, %v", e, got, result, err)
		}
	}
}

func TestTextThatIsALittleLikeSubtitlesStaysPlain(t *testing.T) {
	for _, c := range []struct{ name, text string }{
		{"quoted.txt", "1\n" + firstTimes + "Hello\n\nThat is how a cue looks.\n"},
		{"timetable.txt", "10:00 --> 11:00 breakfast\n\n11:00 --> 12:00 walk\n"},
		{"days.txt", "1\n10:00 --> 11:00\nbreakfast\n\n2\n11:00 --> 12:00\nwalk\n"},
		{"about.txt", "WEBVTT is a format.\n"},
		{"notes.srt", "1\nfirst --> second\n"},
	} {
		if got, _, err := extract(t, shared, c.name, c.text); got != c.text {
			t.Errorf("%s: got %q, %v", c.name, got, err)
		}
	}
}

func FuzzSubtitles(f *testing.F) {
	f.Add("a <i>b\n\n2\n" + secondTimes + "a b\nc.\r\rNOTE\n\n1:2 --> x")
	f.Fuzz(func(t *testing.T, text string) {
		for _, start := range []string{"", "WEBVTT\n\n", "1\n" + firstTimes} {
			checkSound(t, "a.srt", start+text)
		}
	})
}

// checkSound fails if reading a document panics, or gives marks that are out of order or outside its text.
func checkSound(t *testing.T, name, content string) {
	t.Helper()
	text, result, err := extract(t, shared, name, content)
	if err != nil && strings.Contains(err.Error(), "runtime error") || strings.Contains(result.Loss, "runtime error") {
		t.Error(err, result.Loss)
	}
	var before int64
	for _, m := range result.Marks {
		if err == nil && (m.Offset < before || m.Offset > int64(len(text))) {
			t.Errorf("marks %v do not fit %q", result.Marks, text)
		}
		before = m.Offset
	}
}
