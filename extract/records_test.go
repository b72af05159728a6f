package extract

import (
	"fmt"
	"io"
	"strings"
	"testing"

	"github.com/concord-search/concord/index"
	"github.com/concord-search/concord/internal/test/testkit"
)

// recordsOf returns the records of a file's field "t", each as its name and its text or error.
func recordsOf(t *testing.T, e *Extractor, name, content string) (all []string) {
	t.Helper()
	var text strings.Builder
	members := &index.Members{Records: []string{"t"}, End: func(m index.Member) error {
		if m.Err != nil {
			text.WriteString(m.Err.Error())
		}
		all = append(all, fmt.Sprint(m.Name, "/", m.Record, " ", text.String()))
		text.Reset()
		return nil
	}}
	file := index.File{Path: name, Content: io.NewSectionReader(strings.NewReader(content), 0, int64(len(content))), Members: members}
	_, err := e.Extract(t.Context(), file, &text)
	testkit.Must(t, err)
	return all
}

func TestRecordsAreNotLimitedAsMembersAre(t *testing.T) {
	e := New()
	e.limits.members = 3
	got := recordsOf(t, e, "a.zip", zipOf(t, map[string]string{"b.csv.gz": compress(t, "gzip", "t\n"+strings.Repeat("x\n", 11))}))
	if len(got) != 11 || got[1] != "/b.csv.gz/10 x" {
		t.Errorf("got %q", got)
	}
}

func TestBadRecordsAreNamedAndThenCounted(t *testing.T) {
	got := recordsOf(t, New(), "a.jsonl", strings.Repeat("oops\n", 25)+`{"t": "x"}`)
	if len(got) != 1+mostBadRecords || got[0] != "/26 x" || !strings.Contains(got[mostBadRecords], "15 more") {
		t.Errorf("got %q", got)
	}
}

func TestRecordsThatAreCutShortDoNotFailTheirFile(t *testing.T) {
	whole := compress(t, "gzip", "{\"t\": \"x\"}\n")
	got := recordsOf(t, New(), "a.jsonl.gz", whole[:len(whole)-4])
	if len(got) != 2 || got[0] != "/1 x" || !strings.HasPrefix(got[1], "/2 broken gzip") {
		t.Errorf("got %q", got)
	}
}
