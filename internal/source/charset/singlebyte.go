package charset

import (
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/transform"

	"github.com/concord-search/concord/internal/algo/simd"
)

// A singleByteDecoder does what the decoder of a charmap does, but copies ASCII in runs.
type singleByteDecoder struct {
	transform.NopResetter
	charmap *charmap.Charmap
}

func (d singleByteDecoder) Transform(dst, src []byte, _ bool) (written, read int, err error) {
	for read < len(src) {
		if len(dst)-written < utf8.UTFMax {
			return written, read, transform.ErrShortDst
		}
		switch b := src[read]; {
		case b >= utf8.RuneSelf:
			written += utf8.EncodeRune(dst[written:], d.charmap.DecodeByte(b))
			read++
		case read+1 < len(src) && src[read+1] >= utf8.RuneSelf: // This is a lone ASCII byte, such as a space in another script.
			dst[written] = b
			written, read = written+1, read+1
		default:
			n := copy(dst[written:], src[read:simd.FirstHigh(src, read)])
			written, read = written+n, read+n
		}
	}
	return written, read, nil
}
