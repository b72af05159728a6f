package filetype

import (
	"errors"
	"strings"
	"testing"

	"github.com/concord-search/concord/internal/source/charset"
)

const numbers = "\x03\x00\x00\x00\x91\xe4\x01\x00"

func TestAFormatThatIsNotReadIsNamed(t *testing.T) {
	book := strings.Repeat("\x00", 60) + "BOOKMOBI"
	for _, c := range []struct{ path, head, name, flag string }{
		{"a.DOC", compoundMagic, "DOC file", "--convert"},
		{"a", compoundMagic + string(utf16Of("WordDocument")), "DOC file", "--convert"},
		{"a.xls", compoundMagic + string(utf16Of("WordDocument")), "XLS workbook", ""},
		{"a.d", compoundMagic, "OLE compound file", ""},
		{"a.mobi", book, "MOBI book", "--convert"},
		{"a.azw3", book, "AZW3 book", "--convert"},
		{"a", "AT&TFORM", "DjVu file", "--convert"},
		{"a.txt", "7z\xbc\xaf\x27\x1c", "7z archive", ""},
		{"a", "\x00\x00\x00\x20ftypM4A ", "M4A sound file", ""},
		{"a", "\x00\x00\x00\x20ftypisom", "MP4 video", ""},
		{"a", "\xff\xd8\xff", "JPEG image", "--ocr"},
	} {
		head := []byte(c.head + numbers)
		refusal := Refuse(c.path, head)
		if name, flag := refusal.Parts(); name != c.name || flag != c.flag || Sniff(c.path, head) == Plain || !errors.Is(refusal, charset.ErrBinary) {
			t.Errorf("%s: got %q", c.name, refusal)
		}
	}
}

func TestATextThatBeginsWithASignatureIsPlain(t *testing.T) {
	for _, s := range append(signatures[:], signature{60, "BOOKMOBI", ""}, signature{0, "AT&TFORM", ""}) {
		if strings.ContainsFunc(s.magic, func(r rune) bool { return r < ' ' }) {
			continue
		}
		text := strings.Repeat(" ", s.at) + s.magic + " is how such a file begins.\n"
		for _, text := range []string{text, text + "\x00\x00\x00\x00after a crash\n", text + "a\x01field\n", text + strings.Repeat("more ", 30) + numbers} {
			if format := Sniff("notes", []byte(text)); format != Plain {
				t.Errorf("%q is %s", text, format)
			}
		}
	}
}

func FuzzRefuse(f *testing.F) {
	f.Add("a.doc", []byte(compoundMagic+numbers))
	f.Add("a", []byte("MZ"+numbers))
	f.Fuzz(func(t *testing.T, path string, head []byte) {
		if format := Sniff(path, head); format == Foreign || format == Image || format.NeedsConverter() {
			if name, _ := Refuse(path, head).Parts(); name == "" {
				t.Errorf("%s has no name", format)
			}
		}
	})
}
