package stem

import (
	"maps"
	"sync"

	"github.com/concord-search/concord/fuzzy"
)

// A Cache keeps Finders from one query to the next. A short word such as "in" starts thousands of others, which
// must all be stemmed, and it comes in query after query. The zero Cache is ready, and is safe for concurrent use.
type Cache struct {
	mu         sync.Mutex
	dictionary *fuzzy.Dictionary
	finders    map[string]*Finder // These go by the name of their language.
}

// Finder is like [NewFinder]. It forgets what it knows when the dictionary is another than before.
func (c *Cache) Finder(d *fuzzy.Dictionary, name string) (*Finder, error) {
	if l := named(name); l != nil {
		name = l.name
	} else if isAuto(name) {
		name = ""
	} else {
		name = None
	}
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.dictionary != d {
		c.dictionary = d
		c.finders = map[string]*Finder{}
	}
	if c.finders[name] == nil {
		f, err := NewFinder(d, name)
		if err != nil {
			return nil, err
		}
		c.finders[name] = f
	}
	return c.finders[name], nil
}

// knownForms holds the forms of the words that a Finder has been asked for.
type knownForms struct {
	mu    sync.Mutex
	forms map[string]map[string]int64
}

// get returns a copy of the forms of a spelling, or nil.
func (k *knownForms) get(spelling string) map[string]int64 {
	k.mu.Lock()
	defer k.mu.Unlock()
	return maps.Clone(k.forms[spelling])
}

func (k *knownForms) put(spelling string, forms map[string]int64) {
	const mostWords = 4096 // This bounds the memory of a server.
	k.mu.Lock()
	defer k.mu.Unlock()
	if k.forms == nil || len(k.forms) >= mostWords {
		k.forms = map[string]map[string]int64{}
	}
	k.forms[spelling] = maps.Clone(forms)
}
