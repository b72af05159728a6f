package web

import (
	"context"
	"encoding/json"
	"io"
	"net/http"
	"net/http/httptest"
	"path/filepath"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/concord-search/concord/index"
	"github.com/concord-search/concord/internal/base/fanout"
	"github.com/concord-search/concord/internal/cli/options"
	"github.com/concord-search/concord/internal/cli/output"
	"github.com/concord-search/concord/internal/serve/reload"
	"github.com/concord-search/concord/internal/test/testkit"
)

// A site is a folder, its index, and a server that follows it.
type site struct {
	*testing.T
	*server
	docs string
}

func newSite(t *testing.T, files map[string]string) *site {
	s := &site{T: t, docs: t.TempDir()}
	s.refresh(files)
	ix, err := reload.Open(filepath.Join(s.docs, ".concord"))
	testkit.Must(t, err)
	var following sync.WaitGroup
	following.Go(func() { ix.Follow(t.Context(), func(err error) { t.Error(err) }) })
	t.Cleanup(func() {
		following.Wait()
		testkit.Must(t, ix.Close())
	})
	s.server = newServer(ix, Config{Loopback: true, Scheduler: fanout.NewScheduler(2), Paths: output.Paths{Dir: s.docs}})
	return s
}

func (s *site) refresh(files map[string]string) {
	testkit.WriteFiles(s, s.docs, files)
	_, err := index.Update(s.Context(), filepath.Join(s.docs, ".concord"), []string{s.docs}, index.Options{})
	testkit.Must(s, err)
}

// ask takes "METHOD TARGET", a body, and names and values of headers.
func (s *site) ask(line, body string, headers ...string) *httptest.ResponseRecorder {
	method, target, _ := strings.Cut(line, " ")
	r := httptest.NewRequestWithContext(s.Context(), method, "http://127.0.0.1:7700"+target, strings.NewReader(body))
	for i := 0; i < len(headers); i += 2 {
		if r.Header.Set(headers[i], headers[i+1]); headers[i] == "Host" {
			r.Host = headers[i+1]
		}
	}
	w := httptest.NewRecorder()
	s.handler().ServeHTTP(w, r)
	return w
}

var fruit = map[string]string{"a.txt": "banana\nCafé banana", "b.txt": "ana"}

func TestAnswers(t *testing.T) {
	s := newSite(t, fruit)
	count := func(pattern, rest string) string { return `{"type":"count","pattern":"` + pattern + `",` + rest + `}` }
	for _, c := range []struct{ line, body, want string }{
		{"GET /healthz", "", `{"status":"ok"}`},
		{
			"GET /api/search?q=ana&limit=1&offset=2", "", `{"matches":[{"type":"match","pattern":"ana","path":"a.txt","line":2,"column":7,` +
				`"start":14,"end":17,"text":"ana","before":"Café b","after":"na"}],"count":5,"suggestions":[]}`,
		},
		{"GET /api/search?q=ana&offset=9", "", `{"matches":[],"count":5,"suggestions":[]}`},
		{"GET /api/search?q=cafe&limit=0&loose=true", "", `{"matches":[],"count":1,"suggestions":[]}`},
		{
			"GET /api/search?q=cafe", "",
			`{"matches":[],"count":0,"suggestions":[{"type":"suggestion","pattern":"cafe","text":"Café","count":1,"distance":0}],` +
				`"hints":[{"cause":"spelling","message":"did you mean: Café (1)","pattern":"cafe","retries":[{"text":"Café","options":{},"count":1}]}]}`,
		},
		{"GET /api/count?q=nanacafe&letters", "", count("nanacafe", `"count":1`)},
		{"GET /api/count?q=ana&word", "", count("ana", `"count":1`)},
		{"GET /api/count?q=ana&path=a.txt&near=Caf&within=4", "", count("ana", `"count":3`)},
		{"GET /api/count?q=bonana&edits=1&by-file=true", "", `{"counts":[` + count("bonana", `"path":"a.txt","count":2,"words":3`) + `]}`},
		{"POST /api/batch?regexp=true", "^b\r\n\r\nx\r\n", `{"counts":[` + count("^b", `"count":1`) + "," + count("x", `"count":0`) + `]}`},
		{"POST /api/batch", `{"patterns":["ANA"],"ignore-case":true,"glob":["b*"]}`, `{"counts":[` + count("ANA", `"count":1`) + `]}`},
		{"POST /api/batch?csv=true", "=ana", "type,pattern,count\ncount,'=ana,0"},
		{"GET /api/suggest?q=bananna&limit=1", "", `{"suggestions":[{"type":"suggestion","pattern":"bananna","text":"banana","count":2,"distance":1}]}`},
		{"GET /api/words?limit=1&stop=ana&stop-language=auto&stop-language=fr", "", `{"words":[{"type":"word","text":"banana","count":2,"documents":1}]}`},
		{"GET /api/words?limit=1&stop=ana", "", `{"words":[{"type":"word","text":"banana","count":2,"documents":1}]}`},
		{"GET /api/words?ngram=3&csv", "", "type,text,count,documents\nword,banana Café banana,1,1"},
		{"GET /api/keywords?path=b.txt", "", `{"words":[{"type":"word","text":"ana","count":1,"total":1,"score":4.499,"log_ratio":2.585}]}`},
		{
			"GET /api/collocates?q=cafe&loose&span=1", "",
			`{"words":[{"type":"word","text":"banana","count":2,"total":2,"score":5.545,"mi":1.000,"log_dice":14.415,"pattern":"cafe"}]}`,
		},
		{"GET /api/complete?q=x", "", `{"suggestions":[]}`},
		{"GET /api/documents?offset=1", "", `{"count":2,"documents":[{"path":"b.txt","size":3,"encoding":"utf-8"}]}`},
		{"GET /api/text?path=a.txt&start=11&end=14", "", `{"path":"a.txt","size":19,"encoding":"utf-8","start":10,"end":14,"text":"é b"}`},
		{
			"GET /api/text?path=b.txt&q=n", "", `{"path":"b.txt","size":3,"encoding":"utf-8","start":0,"end":3,"text":"ana",` +
				`"parts":[{"start":0,"text":"a"},{"start":1,"text":"n","pattern":"n"},{"start":2,"text":"a"}]}`,
		},
		{
			"GET /api/dispersion?q=ana&bins=2&limit=1", "", `{"bins":2,"count":2,"documents":[{"path":"a.txt","size":19,"encoding":"utf-8",` +
				`"series":[{"pattern":"ana","count":4,"bins":[{"bin":0,"count":2,"first":1},{"bin":1,"count":2,"first":14}]}]}]}`,
		},
	} {
		if w := s.ask(c.line, c.body); w.Code != http.StatusOK || strings.TrimSpace(w.Body.String()) != c.want {
			t.Errorf("%s: %d\ngot  %swant %s", c.line, w.Code, w.Body, c.want)
		}
	}
}

func TestRank(t *testing.T) {
	s := newSite(t, fruit)
	body := s.ask("GET /api/rank?q=bananna+cafe&limit=1", "").Body.String()
	for _, want := range []string{`"corrections":[{"typed":"bananna","words":["banana"]}]`, `"type":"passage"`, `"path":"a.txt"`, `"marks":[[0,6],[7,12],[13,19]]`} {
		if !strings.Contains(body, want) {
			t.Errorf("%s lacks %s", body, want)
		}
	}
	s.checkRefusal(s.ask("GET /api/rank?q=a&language=klingon", ""), http.StatusBadRequest, "klingon")
}

func (s *site) checkRefusal(w *httptest.ResponseRecorder, status int, cause string) {
	s.Helper()
	var answer map[string]string
	if err := json.Unmarshal(w.Body.Bytes(), &answer); err != nil || w.Code != status || !strings.Contains(answer["error"], cause) {
		s.Errorf("want %d naming %q, got %d %.200s", status, cause, w.Code, w.Body)
	}
}

func TestBadRequestsNameTheirCause(t *testing.T) {
	s := newSite(t, fruit)
	testkit.WriteFiles(t, s.docs, map[string]string{"unindexed.txt": "secret"})
	for _, c := range []struct {
		line, body string
		status     int
		cause      string
	}{
		{"GET /api/search", "", 400, "q is missing"},
		{"GET /api/search?q=", "", 400, "empty"},
		{"GET /api/search?q=a&q=b", "", 400, "more than once"},
		{"GET /api/search?q=a&limit=1001", "", 400, "limit"},
		{"GET /api/search?q=a&lose=true", "", 400, `"lose"`},
		{"GET /api/search?q=%zz", "", 400, "malformed"},
		{"GET /api/count?q=a&loose=maybe", "", 400, "true or false"},
		{"GET /api/count?q=(a&regexp=true", "", 400, "`(a`"},
		{"GET /api/count?q=ab&hamming=true", "", 400, "needs edits"},
		{"GET /api/count?q=a&matcher=bogus", "", 400, "boyer-moore"},
		{"GET /api/suggest?q=" + strings.Repeat("a", 257), "", 400, "256"},
		{"GET /api/text?path=unindexed.txt", "", 404, "not in the index"},
		{"GET /api/text?path=b.txt&start=4", "", 400, "past the end"},
		{"GET /api/nothing", "", 404, "/api/nothing"},
		{"GET /api/batch", "", 405, "POST"},
		{"POST /api/batch", `{"patterns":"a"}`, 400, "array of strings"},
		{"POST /api/batch", `{"patterns":["a",""]}`, 400, "pattern 2"},
		{"POST /api/batch", strings.Repeat("a\n", maxLiterals+1), 400, "100,000"},
		{"POST /api/batch", strings.Repeat("a", longestBody+1), 413, "8 MiB"},
	} {
		s.checkRefusal(s.ask(c.line, c.body), c.status, c.cause)
	}
}

func TestWhoMayAsk(t *testing.T) {
	s := newSite(t, fruit)
	const line = "GET /api/count?q=a"
	s.checkRefusal(s.ask(line, "", "Host", "localhost.example"), 403, "Host")
	s.checkRefusal(s.ask(line, "", "Origin", "http://other.example"), 403, "origin")
	s.checkRefusal(s.ask(line, "", "Sec-Fetch-Site", "same-site"), 403, "origin")
	if w := s.ask("GET /", "", "Host", "[::1]:7700"); w.Code != http.StatusOK || !strings.Contains(w.Header().Get("Content-Security-Policy"), "default-src 'none'") {
		t.Errorf("the page: %d, %v", w.Code, w.Header())
	}
	s.Loopback, s.Token = false, "sesame"
	s.checkRefusal(s.ask(line, ""), 401, "token")
	s.checkRefusal(s.ask("GET /", "", "Authorization", "Bearer sesam"), 401, "token")
	for _, authorization := range []string{"Bearer sesame", "Basic OnNlc2FtZQ=="} {
		if w := s.ask(line, "", "Host", "books.example", "Authorization", authorization); w.Code != http.StatusOK {
			t.Errorf("%s: %d", authorization, w.Code)
		}
	}
}

func TestQueriesAreBoundedAndCancelled(t *testing.T) {
	s := newSite(t, map[string]string{"a.txt": strings.Repeat("a", 32_000)})
	s.checkRefusal(s.ask("GET /api/search?limit=1000&q="+strings.Repeat("a", 30_000), ""), 422, "32 MiB")

	ctx, leave := context.WithCancel(t.Context())
	w := httptest.NewRecorder()
	s.api(apiRoute{params: options.CountRoute, endpoint: func(c *call) error {
		leave()
		return count(c)
	}})(w, httptest.NewRequestWithContext(ctx, http.MethodGet, "/?q=a", nil))
	s.checkRefusal(w, statusClientLeft, "canceled")

	for range cap(s.lanes.queries) {
		s.lanes.queries <- struct{}{}
	}
	s.queryTime = time.Millisecond
	s.checkRefusal(s.ask("GET /api/count?q=a", ""), 503, "time")
	s.waiting.Store(maxWaiting)
	s.checkRefusal(s.ask("GET /api/count?q=a", ""), 503, "too many")
}

func TestARequestKeepsItsIndexWhileTheServerFollowsARefresh(t *testing.T) {
	s := newSite(t, map[string]string{"a.txt": "old"})
	old, release, err := s.source.(*reload.Index).Acquire()
	testkit.Must(t, err)
	defer release()
	s.refresh(map[string]string{"a.txt": "new new"})
	for deadline := time.Now().Add(time.Minute); !strings.Contains(s.ask("GET /api/count?q=new", "").Body.String(), `"count":2`); {
		if time.Sleep(10 * time.Millisecond); time.Now().After(deadline) {
			t.Fatal("the refresh was never taken up")
		}
	}
	if counts, err := old.Count(t.Context(), index.Query{Patterns: []string{"old"}}); err != nil || counts[0] != 1 {
		t.Errorf("the request in flight: %v, %v", counts, err)
	}
}

func FuzzRequests(f *testing.F) {
	f.Add("q=ana&edits=1&glob=*&limit=2", `{"patterns":["a"],"word":true}`)
	f.Add("path=a.txt&start=3&end=11&q=a", "one\ntwo")
	dir := f.TempDir()
	testkit.WriteFiles(f, dir, fruit)
	_, err := index.Update(f.Context(), filepath.Join(dir, ".concord"), []string{dir}, index.Options{})
	testkit.Must(f, err)
	ix, err := reload.Open(filepath.Join(dir, ".concord"))
	testkit.Must(f, err)
	defer ix.Close()
	routes := NewHandler(ix, Config{Paths: output.Paths{Dir: dir}})
	f.Fuzz(func(t *testing.T, query, body string) {
		for _, route := range []string{"search", "count", "batch", "suggest", "complete", "documents", "text", "dispersion"} {
			r, w := httptest.NewRequestWithContext(t.Context(), http.MethodGet, "/api/"+route, nil), httptest.NewRecorder()
			if r.URL.RawQuery = query; route == "batch" {
				r.Method, r.Body = http.MethodPost, io.NopCloser(strings.NewReader(body))
			}
			routes.ServeHTTP(w, r)
			if w.Code >= http.StatusInternalServerError || w.Header().Get("Content-Type") == "application/json" && !json.Valid(w.Body.Bytes()) {
				t.Errorf("%s: %d %s", route, w.Code, w.Body)
			}
		}
	})
}

func TestRankingByMeaning(t *testing.T) {
	s, m := newSite(t, map[string]string{"a.txt": "One horse ran.", "b.txt": "A ship sank."}), new(testkit.ToyModel)
	s.Embedder = m.Embed
	const line = "GET /api/rank?q=steed&meaning=true&limit=1"
	if w := s.ask(line, ""); w.Code != http.StatusBadRequest || !strings.Contains(w.Body.String(), "--embed") {
		t.Errorf("with no vectors: %d %s", w.Code, w.Body)
	}
	_, err := index.Update(t.Context(), filepath.Join(s.docs, ".concord"), nil, index.Options{Embedding: &index.Embedding{Model: "toy"}, Embedder: m.Embed})
	testkit.Must(t, err)
	testkit.Await(t, "the vectors", func() bool {
		body := s.ask(line, "").Body.String()
		return strings.Contains(body, `"unembedded_bytes":0,`) && strings.Contains(body, `"text":"One horse ran."`)
	})
	m.FailAfter(0)
	if w := s.ask(line, ""); w.Code != http.StatusServiceUnavailable {
		t.Errorf("with no model: %d %s", w.Code, w.Body)
	}
}
