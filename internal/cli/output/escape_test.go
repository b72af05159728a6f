package output

import (
	"strings"
	"testing"
	"testing/iotest"
)

func TestCopyPrintableKeepsLinesAndNothingThatATerminalObeys(t *testing.T) {
	var out strings.Builder
	err := CopyPrintable(&out, iotest.OneByteReader(strings.NewReader("é\x1b[2J\r\n\u009b\xff\rend\n\n")))
	if want := "é\\x1b[2J\n\\u009b\\xff\nend\n\n"; out.String() != want || err != nil {
		t.Errorf("got %q, %v", &out, err)
	}
}
