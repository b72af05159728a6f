package web

import (
	"fmt"
	"strings"
	"testing"
)

func TestHints(t *testing.T) {
	s := newSite(t, map[string]string{"moby-dick.txt": "The white\nwhale sank the ship.", "b.txt": "Café"})
	const noDocument = `{"cause":"no-document","message":"glob=moby leaves no document; the nearest name is moby-dick.txt",` +
		`"retries":[{%s"options":{"glob":["moby-dick.txt"]}}]}`
	withText, withoutText := fmt.Sprintf(noDocument, `"text":"whale",`), fmt.Sprintf(noDocument, "")
	withText = strings.Replace(withText, `"retries"`, `"pattern":"whale","retries"`, 1)
	for _, c := range []struct{ line, body, want string }{
		{
			"GET /api/search?q=white+whale", "", `{"cause":"spelling","message":"did you mean: white whale (1 with loose=true)",` +
				`"pattern":"white whale","retries":[{"text":"white whale","options":{"loose":true},"count":1}]}`,
		},
		{
			"GET /api/count?q=^whale", "", `{"cause":"expression","message":"\"^whale\" was taken literally; for an expression add regexp=true",` +
				`"pattern":"^whale","retries":[{"text":"^whale","options":{"regexp":true}}]}`,
		},
		{
			"GET /api/count?by-file=true&q=ship+sank+white+Ahab", "", `{"cause":"scattered","message":"/api/rank looks for passages that have some of these words",` +
				`"pattern":"ship sank white Ahab","retries":[{"route":"/api/rank","text":"ship sank white Ahab","options":{}}]}`,
		},
		{
			"POST /api/batch", "cafe\nwhale",
			`{"cause":"loose","message":"1 pattern counts 0 and would not with loose=true: \"cafe\"","retries":[{"options":{"loose":true}}]}`,
		},
		{
			"GET /api/complete?q=wahl", "", `{"cause":"prefix","message":"nothing starts with \"wahl\"; distance=1 finds whale",` +
				`"pattern":"wahl","retries":[{"text":"wahl","options":{"distance":1}}]}`,
		},
		{"GET /api/search?q=whale&glob=moby", "", withText},
		{"GET /api/rank?q=whale&glob=moby", "", withText},
		{"GET /api/collocates?q=whale&glob=moby", "", withText},
		{"GET /api/suggest?q=whale&glob=moby", "", withText},
		{"GET /api/complete?q=whale&glob=moby", "", withText},
		{"GET /api/words?glob=moby", "", withoutText},
		{"GET /api/keywords?glob=moby", "", withoutText},
		{"GET /api/words?in=moby", "", `{"cause":"no-document","message":"in=moby leaves no document"}`},
		{"GET /api/words?glob=moby&no-suggest=true", "", ""},
		{"GET /api/search?q=whale", "", ""},
	} {
		w := s.ask(c.line, c.body)
		_, got, _ := strings.Cut(strings.TrimSuffix(w.Body.String(), "]}\n"), `,"hints":[`)
		if w.Code != 200 || got != c.want {
			t.Errorf("%s: got %d %s, want the hint %s", c.line, w.Code, w.Body, c.want)
		}
	}
}
