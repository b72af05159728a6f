package cluster

import (
	"strings"
	"sync"
	"sync/atomic"
	"testing"

	"github.com/concord-search/concord/index"
	"github.com/concord-search/concord/internal/test/testkit"
)

func TestResponsesThatFrontsLeaveUnreadHoldUpNoOther(t *testing.T) {
	const matches, readers = 5000, 32
	f := newFarm(t, map[string]string{"a.txt": strings.Repeat("a word\n", matches)})
	f.replica("a", f.index(1, 1))
	front, released := f.front("a"), make(chan struct{})
	var reading sync.WaitGroup
	var stalled atomic.Int64
	for range readers {
		reading.Go(func() {
			read := 0
			_, err := front.Use(t.Context(), false, func(s index.Searcher) error {
				read = 0
				for _, err := range s.Search(t.Context(), index.Query{Patterns: []string{"word"}}) {
					if err != nil {
						return err
					}
					if read++; read == 1 {
						stalled.Add(1)
						<-released
					}
				}
				return nil
			})
			if err != nil || read != matches {
				t.Error(read, err)
			}
		})
	}
	testkit.Await(t, "the readers to stall", func() bool { return stalled.Load() >= readers })
	if n, _, err := count(t, front, false); n != matches || err != nil {
		t.Error(n, err)
	}
	close(released)
	reading.Wait()
}
