package output

import (
	"testing"

	"github.com/concord-search/concord/index"
)

func TestSkippedFormatsAreCountedByName(t *testing.T) {
	var skips []index.Skip
	for _, reason := range []string{"XLS workbook", "DOC file; indexer --convert reads it", "binary", "XLS workbook", "archive; none of its members is read"} {
		skips = append(skips, index.Skip{Kind: index.Binary, Reason: reason})
	}
	if got := Skips(skips, index.Binary); got != "1 binary, 1 DOC file (see indexer --convert), 2 XLS workbooks, 1 archive" {
		t.Error(got)
	}
}
