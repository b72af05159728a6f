package charset

import (
	"bytes"
	"errors"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/concord-search/concord/internal/test/testkit"
)

func decode(content, encoding string) (string, Decoded, error) {
	var text bytes.Buffer
	how, err := Decode(&text, Reopen(strings.NewReader(content)), encoding)
	return text.String(), how, err
}

func encode(t *testing.T, text, encoding string) string {
	t.Helper()
	c, err := findCodec(encoding)
	testkit.Must(t, err)
	encoded, err := c.encoding.NewEncoder().String(text)
	testkit.Must(t, err)
	return encoded
}

func TestEncodingsAreFoundFromOneLine(t *testing.T) {
	for text, encodings := range map[string]string{
		"the café is here\n":                                        "windows-1252",
		"café\r\nnoir\r\n":                                          "windows-1252",
		"He said “don’t” – and paid £5.\n":                          "windows-1252",
		"Il était déjà très tard à Orléans.\n":                      "windows-1252",
		"Die Straße führt über größere Hügel.\n":                    "windows-1252",
		"¿Dónde está el niño? Mañana sabré más.\n":                  "windows-1252",
		"Perché è così? La città è più bella.\n":                    "windows-1252",
		"It cost £20, then £35, £40, £1,000, £5 and at last £60.\n": "windows-1252",
		"compose 'A' to 'À'\ncompose 'A' to 'Ä'\ncompose 'E' to 'Ê'\ncompose 'i' to 'î'\ncompose 'n' to 'ñ'\n": "windows-1252",
		"Blåbærsyltetøy på brød\n":                                           "windows-1252",
		"Wczoraj późnym wieczorem zgubiłem swoją książkę.\n":                 "windows-1250",
		"Včera večer přišel můj přítel a řekl nám všechno.\n":                "windows-1250",
		"Az idő gyönyörű, a fű zöld, és ők örülnek a felhőknek, mezőknek.\n": "windows-1250",
		"Вчера вечером мы долго гуляли по городу.\n":                         "windows-1251 koi8-r",
		"привет, мир\n":                                                      "windows-1251 koi8-r",
		"ВНИМАНИЕ! ПОЕЗД ОТПРАВЛЯЕТСЯ В ВОСЕМЬ\n":                            "windows-1251 koi8-r",
		"昨日は友達と図書館へ行きました。\n":                                                 "shift_jis euc-jp",
		"我们昨天在图书馆看了很多书。\n":                                                   "gb18030",
		"我們昨天在圖書館看了很多書。\n":                                                   "big5",
		"우리는 어제 도서관에서 책을 많이 읽었습니다.\n":                                        "euc-kr",
		"Χθες το βράδυ πήγαμε στη θάλασσα.\n":                                "",
		"hi": "",
	} {
		for _, encoding := range append(strings.Fields(encodings), "utf-16le", "utf-16be", "utf-32le") {
			got, how, err := decode(encode(t, text, encoding), "")
			if got != text || how != (Decoded{Encoding: encoding, Guessed: true, Doubtful: how.Doubtful}) {
				t.Errorf("%q in %s was read as %q: %+v, %v", text, encoding, got, how, err)
			}
		}
	}
}

func TestByteOrderMarksWin(t *testing.T) {
	for _, encoding := range []string{"utf-16le", "utf-16be", "utf-32le", "utf-32be"} {
		if got, how, _ := decode(encode(t, BOM+"é😀", encoding), "koi8-r"); got != "é😀" || how != (Decoded{Encoding: encoding}) {
			t.Errorf("%s: %q, %+v", encoding, got, how)
		}
	}
}

func TestDebrisLeavesTextAsItIs(t *testing.T) {
	log := strings.Repeat("service started\n", 50)
	for name, content := range map[string]string{
		"empty":             "",
		"UTF-8 with a mark": BOM + "é",
		"one NUL":           "a needle\x00here\n",
		"a crash":           log + "\x00\x00\x00\xff\nERROR disk\n",
		"a block of NULs":   "start\n" + strings.Repeat("\x00", 8192) + "end of the log\n",
		"leading NULs":      strings.Repeat("\x00", 3*bufferSize) + log,
		"strays":            log + "\xff\xfe\n" + log + "\x81\n",
		"a cut character":   "démarré déjà caf\xc3",
		"colours":           strings.Repeat("\x1b[1mok\x1b[0m\n", 40),
		"long":              "a" + strings.Repeat("南", bufferSize),
	} {
		if got, how, err := decode(content, ""); got != content || how.Encoding != UTF8 || (how.Strays == 0) != utf8.ValidString(content) {
			t.Errorf("%s: %+v, %v", name, how, err)
		}
	}
}

func TestAnAccentOnTheLastPageCounts(t *testing.T) {
	got, _, err := decode(strings.Repeat("plain words\n", bufferSize/4)+"the caf\xe9 closed\n", "")
	if !strings.HasSuffix(got, "the café closed\n") {
		t.Errorf("ends in %q, %v", got[max(0, len(got)-20):], err)
	}
}

func TestBinaryIsRefused(t *testing.T) {
	rng := testkit.Seeded(1)
	contents := []string{"\x00\x01\x02\x03", strings.Repeat("\x00", 5000), "\x89PNG\r\n\x1a\nneedle"}
	for range 100 {
		random := make([]byte, 300+rng.IntN(9000))
		for i := range random {
			random[i] = byte(rng.Uint32())
		}
		contents = append(contents, string(random))
	}
	for _, content := range contents {
		if _, how, err := decode(content, ""); !errors.Is(err, ErrBinary) {
			t.Errorf("%.20q: %+v, %v", content, how, err)
		}
	}
}

func TestEncodingNames(t *testing.T) {
	for name, want := range map[string]string{
		"Latin-1": "windows-1252", "cp1251": "windows-1251", "KOI8R": "koi8-r", "Shift-JIS": "shift_jis",
		"UTF8": UTF8, "cp866": "ibm-code-page-866", "ISO_8859-7": "iso-8859-7", "klingon": "", "-": "",
	} {
		if got, err := Name(name); got != want || (err == nil) != (want != "") {
			t.Errorf("Name(%q) = %q, %v", name, got, err)
		}
	}
}

func TestRealFiles(t *testing.T) {
	for name, want := range map[string]string{
		"de-faust-1.utf8": UTF8, "en-indian-treaty.utf16le": "utf-16le", "fr-du-cote-de-chez-swann.utf8": UTF8,
		"fr-madame-bovary.latin1": "windows-1252", "ja-wagahai-wa-neko-de-aru.sjis": "shift_jis",
		"ru-udhr.koi8-r": "koi8-r", "ru-voyna-i-mir.cp1251": "windows-1251", "zh-sanguo-yanyi.utf8": UTF8,
	} {
		if _, how, err := decode(string(testkit.Corpus(t, "world/"+name+".txt")), ""); how.Encoding != want {
			t.Errorf("%s: %+v, %v", name, how, err)
		}
	}
}

func FuzzDecode(f *testing.F) {
	for _, seed := range []string{"caf\xe9", "h\x00i\x00", "\xff\xfe\x00", "\x93\xfa\x96\x7b", "<?xml?><!-- --><html>"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, content string) {
		for number, line := range Lines(content) {
			if number < 1 || strings.ContainsAny(line, "\r\n") || strings.TrimSpace(line) == "" {
				t.Errorf("line %d of %q is %q", number, content, line)
			}
		}
		switch got, how, err := decode(content, ""); {
		case errors.Is(err, ErrBinary):
		case err != nil, how.Encoding == UTF8 && got != content, how.Encoding != UTF8 && !utf8.ValidString(got):
			t.Errorf("%q became %q: %+v, %v", content, got, how, err)
		}
	})
}
