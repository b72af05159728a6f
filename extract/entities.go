package extract

import (
	"bufio"
	"bytes"
	"io"
	"regexp"
	"sync"
)

// The entities that a document declares are plain abbreviations. So that they cannot multiply, one is left
// as it stands if it would be longer than longestEntity, and all together add at most maxExpansion.
const (
	longestEntity = 4 << 10
	maxExpansion  = 16 << 20
)

const errEntities limitError = "its entities expand to over 16 MiB, which is the limit"

var (
	internalSubset = sync.OnceValue(func() *regexp.Regexp {
		return regexp.MustCompile(`(?s)^(?:[^<]|<\?.*?\?>|<!--.*?-->)*<!DOCTYPE[^\[>]*(\[(?:<!--.*?-->|"[^"]*"|'[^']*'|[^\]"'])*\])\s*>`)
	})
	entityDeclaration = sync.OnceValue(func() *regexp.Regexp {
		return regexp.MustCompile(`<!ENTITY\s+([^\s%]+)\s+("[^"]*"|'[^']*')`)
	})
)

// expandEntities returns markup without the declarations in its DOCTYPE, and with the internal entities among
// them written out. External ones are never read.
func expandEntities(markup *bufio.Reader) io.Reader {
	head, _ := markup.Peek(markup.Size()) // an error will come again
	if !bytes.Contains(head, []byte("<!ENTITY")) {
		return markup
	}
	at := internalSubset().FindSubmatchIndex(head)
	if at == nil {
		return markup
	}
	e := &expander{source: markup, values: map[string][]byte{}}
	for _, declared := range entityDeclaration().FindAllSubmatch(head[at[2]:at[3]], -1) {
		value, _ := io.ReadAll(io.LimitReader(&expander{source: bufio.NewReader(bytes.NewReader(declared[2][1 : len(declared[2])-1])), values: e.values}, longestEntity+1))
		if _, taken := e.values[string(declared[1])]; len(value) <= longestEntity && !taken {
			e.values[string(declared[1])] = value
		}
	}
	e.pending = bytes.Clone(head[:at[2]])
	_, _ = markup.Discard(at[3]) // it has been peeked
	return e
}

type expander struct {
	source  *bufio.Reader
	values  map[string][]byte
	pending []byte
	added   int
}

func (e *expander) Read(p []byte) (int, error) {
	if len(e.pending) > 0 {
		n := copy(p, e.pending)
		e.pending = e.pending[n:]
		return n, nil
	}
	const longestName = 128
	next, err := e.source.Peek(min(longestName, e.source.Size()))
	if len(next) == 0 {
		return 0, err
	}
	if name, _, ok := bytes.Cut(next[1:], []byte(";")); ok && next[0] == '&' && e.values[string(name)] != nil {
		e.pending = e.values[string(name)]
		e.added += len(e.pending)
		if e.added > maxExpansion {
			return 0, errEntities
		}
		_, err = e.source.Discard(len(name) + 2)
		return 0, err
	}
	plain, _, _ := bytes.Cut(next[1:], []byte("&"))
	return e.source.Read(p[:min(len(p), 1+len(plain))])
}
