package charset

import (
	"bytes"
	"io"
	"testing"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/transform"

	"github.com/concord-search/concord/internal/test/testkit"
)

func TestSingleByteDecodersAgreeWithTheirCharmaps(t *testing.T) {
	content := append(testkit.RandomBytes(1, 9000), bytes.Repeat([]byte("mostly plain text, with one \xe9. "), 500)...)
	for _, e := range charmap.All {
		want, _ := e.NewDecoder().Bytes(content)
		if got, err := io.ReadAll(transform.NewReader(bytes.NewReader(content), newDecoder(e))); err != nil || !bytes.Equal(got, want) {
			t.Errorf("%v decodes otherwise: %v", e, err)
		}
	}
}
