package table

import (
	"encoding/csv"
	"slices"
	"strings"
	"testing"
)

func cellsOf(c Column) (cells []string) {
	for _, cell := range c.Cells() {
		cells = append(cells, cell)
	}
	return cells
}

func TestFields(t *testing.T) {
	for _, c := range []struct{ text, field, want string }{
		{"Names\n\nid,Phrase\n1,\"Well, \"\"so\"\"\"\n,\n2,Anna\n", "PHRASE", `Well, "so"|Anna`},
		{"Name;;\r;;\rid; Name ;n\r1;a, b;1,5\r2;c;2,5\r", "name", "a, b|c"},
		{"Title\t\n1\t\"Yes,\" he said\n2\t\"two\nlines\"\n", "2", "\"Yes,\" he said|two\nlines"},
		{"id, word\n1, \"a, b\"\n2, c\n", "word", "a, b|c"},
		{"a,1\nb,2\n", "1", "a|b"},
		{"sep=|\nword|n\na,b|1\n", "word", "a,b"},
		{"word\nplain, with a comma\nother\n", "Word", "plain, with a comma|other"},
		{"word,note\na\nb\nc,x\nd\n", "word", "a|b|c|d"},
	} {
		column, err := New(c.text).Field(c.field)
		if err != nil {
			t.Errorf("%q: %v", c.text, err)
		} else if got := strings.Join(cellsOf(column), "|"); got != c.want {
			t.Errorf("field %s of %q is %q, want %q", c.field, c.text, got, c.want)
		}
	}
	if _, err := New("Title\nid,Phrase\n1,a\n").Field("3"); err == nil || !strings.Contains(err.Error(), `"id", "Phrase"`) {
		t.Errorf("a missing field gave %v", err)
	}
}

func TestOnly(t *testing.T) {
	for text, want := range map[string]string{"\"a, b\"\nc; d\ne\n": "a, b|c; d|e", ",a,\n,b,\n": "a|b", "a,1\nb,2\n": ""} {
		if column, ok := New(text).Only(); ok != (want != "") || ok && strings.Join(cellsOf(column), "|") != want {
			t.Errorf("%q gives %q, %v", text, cellsOf(column), ok)
		}
	}
}

func FuzzRows(f *testing.F) {
	f.Add("a,\"b\"\"\nc\",\n\n\"\",d")
	f.Fuzz(func(t *testing.T, text string) {
		_, _ = New(text).Field("a")
		reader := csv.NewReader(strings.NewReader(text))
		reader.FieldsPerRecord = -1
		want, err := reader.ReadAll()
		if err != nil || strings.Contains(text, "\r") {
			return
		}
		want = slices.DeleteFunc(want, func(cells []string) bool { return isBlank(strings.Join(cells, "")) })
		var got [][]string
		for r := range newTable(text, ",").rows() {
			got = append(got, slices.Clone(r.cells))
		}
		if !slices.EqualFunc(got, want, slices.Equal) {
			t.Errorf("got %q, want %q", got, want)
		}
	})
}
