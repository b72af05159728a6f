package extract

import (
	"slices"
	"strings"

	"github.com/concord-search/concord/index"
)

// longestLabel is the most bytes that are gathered for a title or a name.
const longestLabel = 1024

// title returns text on one short line.
func title(text string) string {
	const longest = 200
	text = oneLine(strings.ToValidUTF8(text, ""))
	if letters := []rune(text); len(letters) > longest {
		return string(letters[:longest]) + "…"
	}
	return text
}

// oneLine returns text with one space for each run of white space, and none at its ends.
func oneLine(text string) string { return strings.Join(strings.Fields(text), " ") }

// metadata gathers the first title and the first few authors that a document states.
type metadata struct {
	title   []byte
	authors [][]byte
	into    *[]byte // Text goes here. It is nil outside a title or an author.
}

func (m *metadata) beginTitle() {
	if len(m.title) == 0 {
		m.into = &m.title
	}
}

func (m *metadata) beginAuthor() {
	const maxAuthors = 8
	if len(m.authors) < maxAuthors {
		m.authors = append(m.authors, nil)
		m.into = &m.authors[len(m.authors)-1]
	}
}

func (m *metadata) end() { m.into = nil }

func (m *metadata) add(text []byte) {
	if m.into != nil {
		*m.into = appendLabel(*m.into, text)
	}
}

func appendLabel(label, text []byte) []byte {
	return append(label, text[:min(len(text), max(longestLabel-len(label), 0))]...)
}

func (m *metadata) report(result *index.Extracted) {
	var authors []string
	for _, author := range m.authors {
		if name := title(string(author)); name != "" && !slices.Contains(authors, name) {
			authors = append(authors, name)
		}
	}
	result.Title, result.Author = title(string(m.title)), title(strings.Join(authors, "; "))
}
