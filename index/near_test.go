package index

import (
	"errors"
	"strings"
	"testing"
)

func TestNearWithoutWithinIsNeverASilentZero(t *testing.T) {
	s := newShelf(t, map[string]string{"a.txt": "the ferry left; ferryman"})
	s.update(Options{})
	for _, corpus := range []Corpus{s.open(), filesOf(t, Options{}, s.docs)} {
		for _, c := range []struct {
			near         string
			within, want int64
		}{{"man", 0, 1}, {"absent", 0, 0}, {"left", Touching, 0}, {"left", DefaultWithin, 2}} {
			if counts, err := corpus.Count(t.Context(), Query{Patterns: []string{"ferry"}, Near: c.near, Within: c.within}); err != nil || counts[0] != c.want {
				t.Errorf("%+v gave %v, %v", c, counts, err)
			}
		}
		forgetful := Query{Patterns: []string{"ferry"}, Near: "left"}
		_, countErr := corpus.Count(t.Context(), forgetful)
		var searchErr error
		for _, err := range corpus.Search(t.Context(), forgetful) {
			searchErr = err
		}
		for _, err := range []error{countErr, searchErr} {
			if _, ok := errors.AsType[*QueryError](err); !ok || !strings.Contains(err.Error(), "Within") {
				t.Errorf("err = %v", err)
			}
		}
	}
}
