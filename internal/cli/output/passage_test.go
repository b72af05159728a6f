package output

import (
	"strings"
	"testing"

	"github.com/concord-search/concord/index"
	"github.com/concord-search/concord/internal/test/testkit"
)

func TestPassageWithContext(t *testing.T) {
	const text = "One.\r\nTwo.\r\nThree. A grey\r\nhorse ran. Four.\r\nFive.\r\n"
	ix, _, err := index.OpenTemporary(t.Context(), []string{index.StdinPath}, index.Options{Stdin: strings.NewReader(text)})
	testkit.Must(t, err)
	defer ix.Close()
	ranking, err := ix.Rank(t.Context(), index.RankQuery{Text: "horse"})
	testkit.Must(t, err)
	const line = "-:3:8:A grey horse ran.\n"
	for _, c := range []struct {
		options Options
		want    string
	}{
		{Options{}, line + line},
		{Options{Before: 1}, "--2-Two.\n--3-Three. \n" + line + "--\n--2-Two.\n--3-Three. \n" + line},
		{Options{After: 9}, line + "--4-Four.\n--5-Five.\n--\n" + line + "--4-Four.\n--5-Five.\n"},
		{Options{Before: 9, Grouped: true}, strings.Repeat("\n-:3:8:\n1-One.\n2-Two.\n3-Three. \n  A grey horse ran.\n", 2)[1:]},
	} {
		var out strings.Builder
		p := NewPlain(&out, c.options)
		for range 2 {
			testkit.Must(t, p.Passage(0, &ranking.Passages[0]))
		}
		testkit.Must(t, p.Flush())
		if out.String() != c.want {
			t.Errorf("%+v:\ngot\n%swant\n%s", c.options, out.String(), c.want)
		}
	}
}
