package filetype

import (
	"bytes"
	"path/filepath"
	"strings"

	"github.com/concord-search/concord/internal/source/charset"
)

// A Refusal is the outcome of a file whose format is known, and is not read. It says what such a file is called, and
// then, after a semicolon, any flag that would read it or other remark. It counts as [charset.ErrBinary].
type Refusal string

func (r Refusal) Error() string { return string(r) }

func (r Refusal) Unwrap() error { return charset.ErrBinary }

// Parts returns what the file is called, and the flag that would read it or "".
func (r Refusal) Parts() (name, flag string) {
	name, _, _ = strings.Cut(string(r), ";")
	_, remedy, _ := strings.Cut(string(r), remedyStart)
	return name, strings.TrimSuffix(remedy, remedyEnd)
}

// The flags that a [Refusal] may name.
const (
	OCRFlag     = "--ocr"
	ConvertFlag = "--convert"
)

const remedyStart, remedyEnd = "; indexer ", " reads it"

// Refuse returns the outcome of a file that is an [Image], is [Foreign] or needs a converter, if it is not read.
func Refuse(path string, head []byte) Refusal {
	if isImage(head) {
		return Refusal(imageName(head) + " image" + remedyStart + OCRFlag + remedyEnd)
	}
	format, name := sniffForeign(head, strings.ToLower(filepath.Ext(path)))
	if format.NeedsConverter() && format != Compound {
		name += remedyStart + ConvertFlag + remedyEnd
	}
	return Refusal(name)
}

func imageName(head []byte) string {
	for _, s := range [...]signature{{0, "\x89", "PNG"}, {0, "\xff", "JPEG"}, {0, "G", "GIF"}, {0, "R", "WebP"}, {0, "B", "BMP"}} {
		if bytes.HasPrefix(head, []byte(s.magic)) {
			return s.name
		}
	}
	return "TIFF"
}
