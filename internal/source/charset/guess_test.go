package charset

import (
	"encoding/binary"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/htmlindex"

	"github.com/concord-search/concord/internal/test/testkit"
)

// translations returns the longer messages of the system's programs in one language.
func translations(language string) []rune {
	catalogs, _ := filepath.Glob(filepath.Join("/usr/share/locale", language, "LC_MESSAGES/*.mo"))
	var text strings.Builder
	for _, path := range catalogs {
		data, err := os.ReadFile(path)
		if err != nil || len(data) < 20 || binary.LittleEndian.Uint32(data) != 0x950412DE || strings.HasPrefix(filepath.Base(path), "iso_") {
			continue
		}
		count, table := binary.LittleEndian.Uint32(data[8:]), data[binary.LittleEndian.Uint32(data[16:]):]
		for i := uint32(1); i < count; i++ {
			message := string(data[binary.LittleEndian.Uint32(table[8*i+4:]):][:binary.LittleEndian.Uint32(table[8*i:])])
			if len(message) > 50 && utf8.ValidString(message) && !strings.ContainsAny(message, "\x00%") {
				text.WriteString(strings.Join(strings.Fields(message), " ") + "\n")
			}
		}
	}
	return []rune(text.String())
}

// Run this with -v for the figures of the manual.
func TestGuessesOnRealText(t *testing.T) {
	const size = 600
	for language, names := range map[string]string{
		"fr": "windows-1252", "de": "windows-1252", "es": "windows-1252", "pt_BR": "windows-1252", "sv": "windows-1252",
		"pl": "windows-1250 iso-8859-2", "cs": "windows-1250 iso-8859-2", "hu": "windows-1250", "hr": "windows-1250 iso-8859-2", "tr": "windows-1254",
		"ru": "windows-1251 koi8-r cp866 iso-8859-5 x-mac-cyrillic", "uk": "windows-1251", "bg": "windows-1251", "el": "windows-1253 iso-8859-7",
		"he": "windows-1255", "ar": "windows-1256", "th": "windows-874",
		"ja": "shift_jis euc-jp iso-2022-jp", "zh_CN": "gb18030", "zh_TW": "big5", "ko": "euc-kr",
	} {
		text := translations(language)
		for name := range strings.FieldsSeq(names) {
			if len(text) < 10*size {
				t.Logf("this system has too few translations into %s", language)
				continue
			}
			c, _ := findCodec(name)
			samples, right, doubted, rng := int(testkit.Rounds(60)), 0, 0, testkit.Seeded(1)
			for range samples {
				content, _ := encoding.ReplaceUnsupported(c.encoding.NewEncoder()).String(string(text[rng.IntN(len(text)-size):][:size]))
				content = strings.ReplaceAll(content, "\x1a", "?")
				want, _, _ := decode(content, name)
				got, how, _ := decode(content, "")
				if got == want {
					right++
				}
				if how.Doubtful {
					doubted++
				}
			}
			t.Logf("%s in %s: %d of %d right, %d doubtful", language, name, right, samples, doubted)
			if 5*right < 4*samples-4 {
				t.Errorf("%s in %s is too seldom right", language, name)
			}
		}
	}
}

func TestEveryLabelNamesAnEncodingThatTheStandardAgreesWith(t *testing.T) {
	for _, label := range []string{"tis-620", "greek", "x-mac-ukrainian", "csisolatinhebrew", "l9", "ms_kanji", "x-gbk", "korean", "866", "iso_8859-2:1987", "koi8-ru"} {
		want, _ := htmlindex.Get(label)
		c, err := findCodec(label)
		if err != nil {
			t.Fatal(err)
		}
		theirs, _ := want.NewDecoder().String("\xe0\xe1")
		if ours, _ := c.encoding.NewDecoder().String("\xe0\xe1"); ours != theirs {
			t.Errorf("%s gives %q, want %q", label, ours, theirs)
		}
	}
	for label := range strings.FieldsSeq(labels) {
		if _, err := findCodec(label); err != nil {
			t.Error(err)
		}
	}
}

func TestDeclarationsAndDoubt(t *testing.T) {
	for content, want := range map[string]string{
		"<?xml version='1.0' encoding='ISO-8859-15'?><a>5 \xa4</a>": "5 €", "<?xml version='1.0' encoding='ISO-8859-15'?><a>5 €</a>": "5 €",
		"\xa4\xb3\xa4\xec\xa4\xcf\xa3\xb1\xa1\xc1\xa3\xb2\xa4\xc7\xa4\xb9": "１〜２",
	} {
		if got, _, _ := decode(content, ""); !strings.Contains(got, want) {
			t.Errorf("%q gives %q", content, got)
		}
	}
	if _, how, _ := decode("a p\xf8t b", ""); !how.Doubtful {
		t.Errorf("one letter gave %+v", how)
	}
}
