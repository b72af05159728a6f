package index

import (
	"context"
	"fmt"
	"io"
	"strings"
	"testing"

	"github.com/concord-search/concord/internal/source/read"
)

func TestConvertIsRememberedAndAMissingProgramIsTriedAgain(t *testing.T) {
	isInstalled := false
	options := Options{Workers: 1, Extractor: func(_ context.Context, file File, text io.Writer) (Extracted, error) {
		var err error
		if file.Convert && isInstalled {
			_, err = io.WriteString(text, "seen")
		} else if err = ErrBinary; file.Convert {
			err = read.WithoutProgram("djvutxt", "djvulibre-bin")
		}
		if strings.HasSuffix(file.Path, ".zip") {
			return Extracted{OnlyMembers: true}, file.Members.End(Member{Name: "m.djvu", Err: err})
		}
		return Extracted{}, err
	}}
	s := newShelf(t, map[string]string{"a.djvu": "AT&TFORM\x00\x00\x01", "b.zip": "PK\x03\x04", "c.txt": "plain"})
	check := func(options Options, want string) *Report {
		t.Helper()
		report := s.update(options)
		if got := fmt.Sprint(s.describe(s.open())); got != want {
			t.Errorf("got %s, %+v", got, report)
		}
		return report
	}
	if skip := check(options, "[c.txt=plain]").Skipped[0]; skip.Kind != Binary || skip.Reason != "DjVu file; indexer --convert reads it" {
		t.Errorf("%+v", skip)
	}
	on, off := options, options
	on.Convert = new(true)
	off.Convert = new(false)
	if report := check(on, "[c.txt=plain]"); report.Unchanged != 1 || report.Skipped[0].Kind != Unreadable {
		t.Errorf("%+v", report)
	}
	isInstalled = true
	check(options, "[a.djvu=seen b.zip/m.djvu=seen c.txt=plain]")
	if report := s.update(options); report.Unchanged != 3 {
		t.Errorf("%+v", report)
	}
	check(off, "[c.txt=plain]")
}
