package wordlist

import (
	"bytes"
	"encoding/binary"
	"errors"
	"io"
	"math"

	"github.com/concord-search/concord/index/api"
	"github.com/concord-search/concord/internal/algo/spill"
	"github.com/concord-search/concord/internal/engine/result"
	"github.com/concord-search/concord/internal/format/wire"
	"github.com/concord-search/concord/internal/source/read"
	"github.com/concord-search/concord/internal/text/fold"
	"github.com/concord-search/concord/internal/text/position"
	"github.com/concord-search/concord/internal/text/words"
)

// A context is compared by up to sortWords words, as far as they lie within sortReach bytes of its match.
const (
	sortWords = 10
	sortReach = 400
	sortSize  = 64 << 20
)

// A sorting holds the matches of one search so far.
//
// Each match is a record whose bytes sort into the right order: its key, its serial number, and then the rest of
// the match.
type sorting struct {
	Keys
	sorter    *spill.Sorter
	documents []*api.Document
	text      io.ReaderAt // This is the text of the last document.
	count     uint64

	record []byte
}

// Keys makes the sort keys of matches. It is for one goroutine.
type Keys struct {
	Order    api.Order
	reader   read.Ahead
	splitter words.Splitter
}

// InOrder passes on the matches that find yields for q, in the order that q asks for. In any order but that
// of position, each pattern's matches come together, and those that tie stay in the order of their places.
// The offset and the limit of q apply to that order.
func InOrder(q api.Query, find func(api.Query, func(*api.Match) error) error, emit func(api.Match) error) error {
	if q.Order == api.ByPosition {
		return find(q, func(m *api.Match) error { return emit(*m) })
	} else if q.Order < api.ByPosition || q.Order > api.ByMatch {
		return result.Refuse("unknown order %d", q.Order)
	} else if err := q.Validate(); err != nil {
		return err
	}
	pager := result.NewPager(&q)
	kept := 0
	if pager.End() < math.MaxInt32 && len(q.Patterns) == 1 {
		kept = int(pager.End())
	}
	q.Offset, q.Limit = 0, 0
	s := &sorting{Keys: Keys{Order: q.Order}, sorter: spill.NewSorter(kept, sortSize)}
	err := find(q, s.add)
	if err == nil {
		err = s.sorter.Each(func(record []byte) error {
			if m := s.decode(record); pager.Take(m.Pattern, 1) > 0 {
				return emit(m)
			}
			return nil
		})
	}
	return errors.Join(err, s.sorter.Close())
}

func (s *sorting) add(m *api.Match) error {
	if len(s.documents) == 0 || s.documents[len(s.documents)-1].Path != m.Document.Path {
		s.documents = append(s.documents, m.Document)
		s.text = m.Document.Text()
	}
	var err error
	s.record, err = s.Append(s.record[:0], m.Pattern, s.text, position.Span{From: m.Start, To: m.End})
	if err != nil {
		return err
	}
	s.count++
	s.record = binary.BigEndian.AppendUint64(s.record, s.count)
	if !s.sorter.Wants(s.record) {
		return nil
	}
	e := wire.Encoder(s.record)
	for _, n := range [...]int64{int64(len(s.documents) - 1), m.Start, m.End, m.Line, m.Column, int64(m.Distance), int64(m.Page)} {
		e.Int64(n)
	}
	for _, text := range [...]string{m.Before, m.Text, m.After, m.Section} {
		e.Text(text)
	}
	e.Bool(m.CutBefore)
	e.Bool(m.CutAfter)
	s.record = e
	return s.sorter.Add(s.record)
}

func (s *sorting) decode(record []byte) api.Match {
	_, rest, _ := bytes.Cut(record[4:], []byte{0})
	d := wire.NewDecoder(rest[8:])
	return api.Match{
		Pattern: int(binary.BigEndian.Uint32(record)), Document: s.documents[d.Int()],
		Start: d.Int64(), End: d.Int64(), Line: d.Int64(), Column: d.Int64(), Distance: d.Int(), Page: d.Int(),
		Before: d.Text(), Text: d.Text(), After: d.Text(), Section: d.Text(), CutBefore: d.Bool(), CutAfter: d.Bool(),
	}
}

// Append appends the sort key of a match in a document: its pattern, its folded words with a 1 after each, and a
// zero. Append reads the nearest text first, which is usually enough.
func (k *Keys) Append(key []byte, pattern int, document io.ReaderAt, match position.Span) (_ []byte, err error) {
	var text []byte
	for _, reach := range [...]int64{sortReach / 4, sortReach} {
		from, to := match.From, min(match.To, match.From+reach)
		switch k.Order {
		case api.ByLeft:
			from, to = match.From-reach, match.From
		case api.ByRight:
			from, to = match.To, match.To+reach
		}
		text, err = k.reader.Read(document, from, to, true)
		if err != nil {
			return nil, err
		}
		k.splitter.Split(text)
		const mayBeCut = 2 // The furthest word may be cut, and so may one that an apostrophe joins to it.
		if len(k.splitter.Starts) >= sortWords+mayBeCut || int64(len(text)) < reach {
			break
		}
	}
	key = binary.BigEndian.AppendUint32(key, uint32(pattern))
	count := len(k.splitter.Starts)
	for n := range min(count, sortWords) {
		if k.Order == api.ByLeft {
			n = count - 1 - n
		}
		key = append(fold.Loose.Append(key, text[k.splitter.Starts[n]:k.splitter.Ends[n]]), 1)
	}
	return append(key, 0), nil
}
