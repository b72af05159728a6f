package extract

import (
	"bufio"
	"bytes"
	"fmt"
	"io"
	"regexp"
	"sync"
)

// The entities that a document declares are plain abbreviations. These limits keep them from multiplying.
// A reference that would pass one is left as it stands, and is a loss.
const (
	longestEntity  = 4 << 10
	maxExpansion   = 16 << 20 // All the references together may add this much.
	longestDoctype = 1 << 20
)

const beforeSubset = `(?s)^(?:[^<]|<\?.*?\?>|<!--.*?-->)*<!DOCTYPE[^\[>]*`

var (
	subsetStart    = lazyRegexp(beforeSubset + `\[`)
	internalSubset = lazyRegexp(beforeSubset + `(\[(?:<!--.*?-->|"[^"]*"|'[^']*'|[^\]"'])*\])\s*>`)
	// The second group of entityDeclaration is empty for an external entity.
	entityDeclaration = lazyRegexp(`(?s)<!--.*?-->|<!ENTITY\s+([^\s%]+)\s+("[^"]*"|'[^']*'|)`)
)

func lazyRegexp(expression string) func() *regexp.Regexp {
	return sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(expression) })
}

// An entity is the text that a declared name stands for.
type entity struct {
	value []byte
	flaw  string // It says why the value is missing or incomplete, or is "".
}

// expandEntities returns markup without the declarations in its DOCTYPE, and with the internal entities among
// them written out. External ones are never read.
func expandEntities(markup *bufio.Reader, lose func(loss string)) io.Reader {
	head, _ := markup.Peek(markup.Size()) // The next read repeats any error.
	if !bytes.Contains(head, []byte("<!ENTITY")) || !subsetStart().Match(head) {
		return markup
	}
	markup = bufio.NewReaderSize(markup, longestDoctype)
	head, _ = markup.Peek(markup.Size())
	at := internalSubset().FindSubmatchIndex(head)
	if at == nil {
		lose("its entities are not expanded, because its DOCTYPE is malformed or over 1 MiB")
		return markup
	}
	e := &expander{source: markup, entities: map[string]entity{}, room: maxExpansion, lose: lose}
	for _, declared := range entityDeclaration().FindAllSubmatch(head[at[2]:at[3]], -1) {
		if _, isTaken := e.entities[string(declared[1])]; !isTaken && declared[1] != nil {
			e.entities[string(declared[1])] = e.define(string(declared[1]), declared[2])
		}
	}
	e.pending = bytes.Clone(head[:at[2]])
	_, _ = markup.Discard(at[3]) // These bytes have been peeked.
	return e
}

// An expander replaces each reference to a declared entity with the entity's value.
type expander struct {
	source   *bufio.Reader
	entities map[string]entity
	room     int // The references may add this many more bytes.
	lose     func(loss string)
	pending  []byte
}

// define returns the entity for a quoted value, which may refer to the entities declared before it.
func (e *expander) define(name string, quoted []byte) (defined entity) {
	if len(quoted) == 0 {
		return entity{flaw: fmt.Sprintf("the entity &%s; is in another file, which is not read", name)}
	}
	inner := &expander{source: bufio.NewReader(bytes.NewReader(quoted[1 : len(quoted)-1])), entities: e.entities, room: maxExpansion}
	inner.lose = func(loss string) { defined.flaw = loss }
	value, _ := io.ReadAll(io.LimitReader(inner, longestEntity+1)) // It reads from memory.
	if len(value) > longestEntity {
		return entity{flaw: fmt.Sprintf("the entity &%s; is over 4 KiB, which is the limit", name)}
	}
	defined.value = value
	return defined
}

func (e *expander) Read(p []byte) (int, error) {
	const longestReference = 128
	for len(e.pending) == 0 {
		next, err := e.source.Peek(longestReference)
		if len(next) == 0 {
			return 0, err
		}
		name, _, isClosed := bytes.Cut(next[1:], []byte(";"))
		if next[0] != '&' || !isClosed || !e.expand(string(name)) {
			plain, _, _ := bytes.Cut(next[1:], []byte("&"))
			return e.source.Read(p[:min(len(p), 1+len(plain))])
		}
		_, _ = e.source.Discard(len("&;") + len(name)) // These bytes have been peeked.
	}
	n := copy(p, e.pending)
	e.pending = e.pending[n:]
	return n, nil
}

// expand makes the value of an entity pending, and reports whether it could.
func (e *expander) expand(name string) bool {
	found := e.entities[name]
	if len(found.value) > e.room {
		found = entity{flaw: "its entities expand to over 16 MiB, which is the limit"}
	}
	if found.flaw != "" {
		e.lose(found.flaw)
	}
	e.pending = found.value
	e.room -= len(found.value)
	return found.value != nil
}
