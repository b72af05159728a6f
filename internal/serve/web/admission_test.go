package web

import (
	"context"
	"iter"
	"net/http"
	"strings"
	"sync"
	"testing"

	"github.com/concord-search/concord/index"
	"github.com/concord-search/concord/internal/test/testkit"
)

// A stuckSource does not answer the heavy queries until it is released.
type stuckSource struct {
	Source
	released chan struct{}
}

type stuckSearcher struct {
	index.Searcher
	released chan struct{}
}

func (s stuckSource) Use(ctx context.Context, partial bool, use func(index.Searcher) error) ([]string, error) {
	return s.Source.Use(ctx, partial, func(searcher index.Searcher) error { return use(stuckSearcher{searcher, s.released}) })
}

func (s stuckSearcher) Info() index.Info { return index.Info{TextBytes: 1 << 30} }

func (s stuckSearcher) Count(ctx context.Context, q index.Query) ([]int64, error) {
	if q.Patterns[0] == "heavy" {
		<-s.released
	}
	return s.Searcher.Count(ctx, q)
}

func (s stuckSearcher) Words(ctx context.Context, q index.WordQuery) iter.Seq2[index.Word, error] {
	if q.Document == nil {
		<-s.released
	}
	return s.Searcher.Words(ctx, q)
}

func TestHeavyRequestsHoldUpNoCheapOne(t *testing.T) {
	for _, heavy := range []struct{ line, body string }{
		{"GET /api/count?q=heavy", ""},
		{"GET /api/words?ngram=3", ""},
		{"POST /api/batch?regexp", strings.Repeat("heavy\n", 100)},
		{"POST /api/batch", "heavy\n" + strings.Repeat("a", smallBody)},
	} {
		s, released := newSite(t, fruit), make(chan struct{})
		s.source = stuckSource{s.source, released}
		var asking sync.WaitGroup
		for range 32 {
			asking.Go(func() {
				if w := s.ask(heavy.line, heavy.body); w.Code != http.StatusOK {
					t.Errorf("%s: %d %.200s", heavy.line, w.Code, w.Body)
				}
			})
		}
		testkit.Await(t, "the heavy requests", func() bool { return s.waiting.Load() == 32 })
		for _, line := range []string{"GET /api/count?q=ana", "GET /api/words?path=a.txt", "POST /api/batch"} {
			if w := s.ask(line, "ana"); w.Code != http.StatusOK {
				t.Errorf("%s, behind %s: %d %s", line, heavy.line, w.Code, w.Body)
			}
		}
		close(released)
		asking.Wait()
	}
}

func TestUnreadAnswersAreBoundedAndRefuseNoShortOne(t *testing.T) {
	s := newSite(t, map[string]string{"a.txt": strings.Repeat("a", 20_000)})
	const long = "GET /api/search?q=a&csv&limit=20000"
	if w := s.ask(long, ""); w.Body.Len() <= smallResponse || s.responseBytes.Load() != 0 {
		t.Errorf("after an answer of %d bytes, %d are still reserved", w.Body.Len(), s.responseBytes.Load())
	}
	s.responseBytes.Store(maxResponseBytes)
	s.checkRefusal(s.ask(long, ""), 503, "long answers")
	if w := s.ask("GET /api/search?q=a", ""); w.Code != http.StatusOK {
		t.Errorf("%d %s", w.Code, w.Body)
	}
}
