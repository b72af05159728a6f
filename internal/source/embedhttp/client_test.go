package embedhttp

import (
	"encoding/json"
	"fmt"
	"net/http"
	"net/http/httptest"
	"slices"
	"strings"
	"sync/atomic"
	"testing"
	"time"
)

// serve starts a server whose vectors are the sizes of the texts, in reverse order, unless refuse has answered.
func serve(t *testing.T, refuse func(w http.ResponseWriter, request int64, texts []string) bool) (*Client, *atomic.Int64) {
	var requests atomic.Int64
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		var body struct{ Input []string }
		if json.NewDecoder(r.Body).Decode(&body) != nil || r.URL.Path != "/v1/embeddings" || r.Header.Get("Authorization") != "Bearer sesame" {
			t.Errorf("a request for %s is malformed", r.URL)
		}
		if refuse(w, requests.Add(1), body.Input) {
			return
		}
		var rows []string
		for i, text := range slices.Backward(body.Input) {
			rows = append(rows, fmt.Sprintf(`{"index":%d,"embedding":[%d]}`, i, len(text)))
		}
		fmt.Fprintf(w, `{"data":[%s]}`, strings.Join(rows, ","))
	}))
	t.Cleanup(server.Close)
	t.Setenv(urlVariable, server.URL+"/v1/")
	t.Setenv(keyVariable, "sesame")
	c := FromEnvironment(100 * time.Millisecond)
	c.firstPause = time.Millisecond
	return c, &requests
}

func TestWhatPassesIsTriedAgain(t *testing.T) {
	for _, status := range []int{429, 500, 503, 0} {
		c, _ := serve(t, func(w http.ResponseWriter, request int64, _ []string) bool {
			if request <= 2 && status == 0 {
				panic(http.ErrAbortHandler)
			} else if request <= 2 {
				w.WriteHeader(status)
			}
			return request <= 2
		})
		long := strings.Repeat("x", 500)
		if got, err := c.Embed(t.Context(), "m", []string{long, "bb"}); fmt.Sprint(got) != "[[500] [2]]" || err != nil {
			t.Errorf("after status %d: %v, %v", status, got, err)
		}
	}
}

func TestOnlyATextThatIsTooLongIsCut(t *testing.T) {
	for _, status := range []int{400, 500} {
		c, _ := serve(t, func(w http.ResponseWriter, _ int64, texts []string) bool {
			isTooLong := slices.ContainsFunc(texts, func(text string) bool { return len(text) > 200 })
			if isTooLong {
				w.WriteHeader(status)
			}
			return isTooLong
		})
		texts := []string{strings.Repeat("a", 200), strings.Repeat("é", 290), "c"}
		if got, err := c.Embed(t.Context(), "m", texts); fmt.Sprint(got) != "[[200] [144] [1]]" || err != nil {
			t.Errorf("with status %d: %v, %v", status, got, err)
		}
	}
}

func TestALastingFailureIsPassedOnWithoutTheKey(t *testing.T) {
	for status, want := range map[int]string{401: "check CONCORD_EMBED_KEY", 404: "answered 404: no $CONCORD_EMBED_KEY here", 307: "redirect", 200: "a vector for each"} {
		c, requests := serve(t, func(w http.ResponseWriter, _ int64, _ []string) bool {
			w.Header().Set("Location", "/elsewhere")
			w.WriteHeader(status)
			fmt.Fprint(w, `{"error":{"message":"no sesame\nhere"}}`)
			return true
		})
		if _, err := c.Embed(t.Context(), "m", []string{"a", "b"}); err == nil || !strings.Contains(err.Error(), want) || requests.Load() != 1 {
			t.Errorf("status %d gave %v in %d requests", status, err, requests.Load())
		}
	}
}

func FuzzAReplyHasAVectorForEachTextOrNone(f *testing.F) {
	f.Add(`{"data":[{"index":1,"embedding":[1]},{"index":0,"embedding":[2]}]}`)
	f.Add(`{"data":[{"index":1,"embedding":[1]},{"embedding":[2]}]}`)
	f.Fuzz(func(t *testing.T, reply string) {
		vectors, err := parseVectors([]byte(reply), 2)
		if err == nil && (len(vectors) != 2 || len(vectors[0]) == 0 || len(vectors[1]) == 0) {
			t.Errorf("%s gives %v", reply, vectors)
		}
	})
}
