package index_test

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"iter"
	"log"
	"reflect"
	"strings"

	"github.com/concord-search/concord/fuzzy"
	"github.com/concord-search/concord/index"
)

// A memo is a Searcher of one text in memory. It finds one exact string at a time, and refuses all else.
type memo struct {
	text     string
	document *index.Document
}

// memoText is the text of a memo's document. It is an index.Source, so it can tell of pages too.
type memoText struct{ *strings.Reader }

func (memoText) Marks() []index.Mark { return []index.Mark{{Offset: 0, Page: 1}} }
func (memoText) IsFile() bool        { return false }
func (memoText) Changed() bool       { return false }

func newMemo(name, text string) *memo {
	var source index.Source = memoText{strings.NewReader(text)}
	return &memo{text, index.Document{Path: name, Size: int64(len(text))}.WithText(source)}
}

func (m *memo) Search(_ context.Context, q index.Query) iter.Seq2[index.Match, error] {
	return func(yield func(index.Match, error) bool) {
		if err := q.Validate(); err != nil {
			yield(index.Match{}, err)
			return
		}
		// Matches with only their offsets are the least that a query can ask for.
		if len(q.Patterns) != 1 || !reflect.DeepEqual(q, index.Query{Patterns: q.Patterns, OffsetsOnly: true}) {
			yield(index.Match{}, errors.ErrUnsupported)
			return
		}
		pattern := q.Patterns[0]
		for start := range len(m.text) {
			match := index.Match{Document: m.document, Start: int64(start), End: int64(start + len(pattern))}
			if strings.HasPrefix(m.text[start:], pattern) && !yield(match, nil) {
				return
			}
		}
	}
}

func (m *memo) Documents() iter.Seq2[*index.Document, error] {
	return func(yield func(*index.Document, error) bool) { yield(m.document, nil) }
}

func (m *memo) Document(path string) (*index.Document, error) {
	if path != m.document.Path {
		return nil, fs.ErrNotExist
	}
	return m.document, nil
}

func (m *memo) Info() index.Info { return index.Info{Documents: 1, TextBytes: m.document.Size} }

func (*memo) Count(context.Context, index.Query) ([]int64, error) { return nil, errors.ErrUnsupported }

func (*memo) CountByDocument(context.Context, index.Query) iter.Seq2[index.DocumentCount, error] {
	return unsupported[index.DocumentCount]
}

func (*memo) Unmatched(context.Context, index.Query) iter.Seq2[*index.Document, error] {
	return unsupported[*index.Document]
}

func (*memo) Words(context.Context, index.WordQuery) iter.Seq2[index.Word, error] {
	return unsupported[index.Word]
}

func (*memo) Rank(context.Context, index.RankQuery) (index.Ranking, error) {
	return index.Ranking{}, errors.ErrUnsupported
}

func (*memo) Dictionary(context.Context) (*fuzzy.Dictionary, error) {
	return nil, errors.ErrUnsupported
}

func unsupported[T any](yield func(T, error) bool) {
	var none T
	yield(none, errors.ErrUnsupported)
}

// Any package can implement Searcher, and give out documents that can be read.
func Example_searcher() {
	var searcher index.Searcher = newMemo("memo/1", "The tide turns at six.")

	for m, err := range searcher.Search(context.Background(), index.Query{Patterns: []string{"turns"}, OffsetsOnly: true}) {
		if err != nil {
			log.Fatal(err)
		}
		rest, err := io.ReadAll(io.NewSectionReader(m.Document, m.Start, m.Document.Size-m.Start))
		if err != nil {
			log.Fatal(err)
		}
		fmt.Printf("%s, page %d: %s\n", m.Document.Path, m.Document.Marks()[0].Page, rest)
	}
	// Output: memo/1, page 1: turns at six.
}
