package charset

import (
	"fmt"
	"io"
	"slices"
	"strings"
	"sync"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/japanese"
	"golang.org/x/text/encoding/korean"
	"golang.org/x/text/encoding/simplifiedchinese"
	"golang.org/x/text/encoding/traditionalchinese"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
	"golang.org/x/text/transform"
)

// BOM is the byte order mark in UTF-8.
const BOM = "\ufeff"

// UTF8 is the name of the one encoding that is copied rather than decoded.
const UTF8 = "utf-8"

// A codec is an encoding under the name that is shown for it.
type codec struct {
	name     string
	aliases  string // They are separated by spaces, and spelled as squeeze returns them.
	bom      string
	encoding encoding.Encoding
}

// codecs returns the encodings that have a byte order mark, aliases or no charmap. A codec comes before any whose byte
// order mark is a prefix of its own.
func codecs() []codec {
	return []codec{
		{UTF8, "ascii usascii utf8sig cp65001", BOM, encoding.Nop},
		{"utf-32le", "utf32", "\xff\xfe\x00\x00", utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM)},
		{"utf-32be", "", "\x00\x00\xfe\xff", utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM)},
		{"utf-16le", "utf16 ucs2 cp1200", "\xff\xfe", unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)},
		{"utf-16be", "cp1201", "\xfe\xff", unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)},
		{"windows-1252", "latin1 iso88591 ansi", "", charmap.Windows1252},
		{"iso-8859-2", "latin2", "", charmap.ISO8859_2},
		{"iso-8859-15", "latin9", "", charmap.ISO8859_15},
		{"macintosh", "macroman cp10000", "", charmap.Macintosh},
		{"x-mac-cyrillic", "maccyrillic cp10007", "", charmap.MacintoshCyrillic},
		{"windows-874", "cp874", "", charmap.Windows874},
		{"hz-gb-2312", "", "", simplifiedchinese.HZGB2312},
		{"shift_jis", "sjis cp932 windows31j xsjis", "", japanese.ShiftJIS},
		{"euc-jp", "", "", japanese.EUCJP},
		{"iso-2022-jp", "", "", japanese.ISO2022JP},
		{"gb18030", "gbk gb2312 cp936", "", simplifiedchinese.GB18030},
		{"big5", "cp950 big5hkscs", "", traditionalchinese.Big5},
		{"euc-kr", "cp949 ksc56011987", "", korean.EUCKR},
	}
}

// squeeze normalises the name of an encoding, by dropping what varies between its spellings.
func squeeze(name string) string {
	name = strings.NewReplacer("-", "", "_", "", " ", "").Replace(strings.ToLower(name))
	for _, vendor := range []string{"ibmcodepage", "windowscodepage", "windows12", "ibm"} {
		if number, ok := strings.CutPrefix(name, vendor); ok {
			return "cp" + strings.TrimLeft(vendor, "abcdefghijklmnopqrstuvwxyz") + number
		}
	}
	return name
}

var allCodecs = sync.OnceValue(func() []codec {
	all := codecs()
	for _, e := range charmap.All {
		all = append(all, codec{name: strings.ReplaceAll(strings.ToLower(fmt.Sprint(e)), " ", "-"), encoding: e})
	}
	return all
})

func findCodec(name string) (codec, error) {
	all := allCodecs()
	for _, c := range all {
		if c.name == name {
			return c, nil
		}
	}
	want := squeeze(name)
	for _, c := range all {
		if want != "" && (squeeze(c.name) == want || strings.Contains(" "+c.aliases+" ", " "+want+" ")) {
			return c, nil
		}
	}
	for line := range strings.Lines(labels) {
		if names := strings.Fields(line); slices.ContainsFunc(names, func(label string) bool { return squeeze(label) == want }) && names[0] != name {
			return findCodec(names[0])
		}
	}
	return codec{}, fmt.Errorf("unknown encoding %q: use a name such as utf-8, utf-16le, windows-1252, koi8-r or shift_jis", name)
}

// Name returns the name that is shown for an encoding, given any of its names.
func Name(name string) (string, error) {
	c, err := findCodec(name)
	return c.name, err
}

// NewReader returns content in a named encoding as UTF-8.
func NewReader(name string, content io.Reader) (io.Reader, error) {
	c, err := findCodec(name)
	if err != nil {
		return nil, err
	}
	return transform.NewReader(content, newDecoder(c.encoding)), nil
}

func codecByBOM(head []byte) (codec, bool) {
	if len(head) >= 2 && (head[0] == 0 || head[0] >= BOM[0]) {
		for _, c := range codecs() {
			if c.bom != "" && strings.HasPrefix(string(head[:min(len(head), 4)]), c.bom) {
				return c, true
			}
		}
	}
	return codec{}, false
}
