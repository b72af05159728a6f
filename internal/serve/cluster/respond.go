package cluster

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"io"
	"io/fs"
	"iter"

	"github.com/fxamacker/cbor/v2"

	"github.com/concord-search/concord/index/api"
	"github.com/concord-search/concord/internal/engine"
	"github.com/concord-search/concord/internal/engine/wordlist"
	"github.com/concord-search/concord/internal/text/position"
)

// maxText is the most text that one question may ask for.
const maxText = 4 << 20

// An answerer answers one question.
type answerer struct {
	question
	ctx     context.Context
	index   *engine.Index
	encoder *cbor.Encoder

	only *api.Document // which Path names
	last *api.Document // of the item before
}

func (a *answerer) answer() (err error) {
	if a.Path != "" {
		a.only, err = a.index.Document(a.Path)
		if errors.Is(err, fs.ErrNotExist) {
			return a.encoder.Encode(item{Fault: &fault{NotExist: true}})
		} else if err != nil {
			return err
		}
	}
	if a.Query != nil {
		a.Query.Document = a.only
		a.Query.Within = cmp.Or(a.Query.Within, api.Touching) // That one shard finds nothing is no sign of an oversight.
	}
	switch t := a.Topic; {
	case t == askProfile:
		return a.encoder.Encode(item{Profile: &profile{a.index.Info(), a.index.Catalog().HasPuts}})
	case t == askSearch && a.Query != nil:
		return a.search()
	case t == askCount && a.Query != nil:
		return a.count()
	case t == askByDocument && a.Query != nil:
		return a.countByDocument()
	case t == askUnmatched && a.Query != nil:
		return a.list(a.index.Unmatched(a.ctx, *a.Query))
	case t == askDocuments:
		return a.list(a.index.Documents())
	case t == askDocument && a.only != nil:
		sent := newDocument(a.only)
		sent.Record.Bookmarks = a.only.Marks()
		return a.encoder.Encode(item{Document: sent})
	case t == askText && a.only != nil && 0 <= a.Size && a.Size <= maxText:
		return a.text()
	case t == askVocabulary:
		return a.vocabulary()
	case (t == askStatistics || t == askRank) && a.Rank != nil:
		return a.rank()
	case t == askTallies && a.Words != nil:
		return a.tallies()
	}
	return errors.New("the question is malformed")
}

// emit sends an item about a document.
func (a *answerer) emit(d *api.Document, it item) error {
	if a.last == nil || a.last.Path != d.Path {
		a.last, it.Document = d, newDocument(d)
	}
	return a.encoder.Encode(it)
}

func (a *answerer) search() error {
	keys := wordlist.Keys{Order: a.Query.Order}
	var key []byte
	for m, err := range a.index.Search(a.ctx, *a.Query) {
		d := m.Document
		if err == nil && a.Query.Order != api.ByPosition {
			key, err = keys.Append(key[:0], m.Pattern, d, position.Span{From: m.Start, To: m.End})
		}
		if err != nil {
			return err
		}
		m.Document = nil
		if err := a.emit(d, item{Match: &m, Key: key}); err != nil {
			return err
		}
	}
	return nil
}

func (a *answerer) count() error {
	counts, err := a.index.Count(a.ctx, *a.Query)
	if err != nil {
		return err
	}
	return a.encoder.Encode(item{Counts: counts})
}

func (a *answerer) countByDocument() error {
	for c, err := range a.index.CountByDocument(a.ctx, *a.Query) {
		if err == nil {
			err = a.emit(c.Document, item{Count: &api.DocumentCount{Pattern: c.Pattern, Count: c.Count, Words: c.Words}})
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (a *answerer) list(documents iter.Seq2[*api.Document, error]) error {
	for d, err := range documents {
		if err == nil {
			err = a.emit(d, item{})
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (a *answerer) text() error {
	text := make([]byte, a.Size)
	n, err := a.only.ReadAt(text, a.Offset)
	if err != nil && !errors.Is(err, io.EOF) {
		return err
	}
	return a.encoder.Encode(item{Bytes: text[:n]})
}

func (a *answerer) vocabulary() error {
	c := a.index.Catalog()
	layers, err := c.Layers(a.ctx)
	for i := 0; i < len(layers) && err == nil; i++ {
		content := make([]byte, layers[i].Size())
		_, err = io.ReadFull(layers[i], content)
		if err == nil {
			err = a.encoder.Encode(item{Bytes: content})
		}
	}
	return err
}

func (a *answerer) rank() error {
	plan, err := a.Rank.Plan.Plan()
	if err != nil {
		return err
	}
	c := a.index.Catalog()
	scope := a.Rank.Scope
	if a.Topic == askStatistics {
		statistics, err := plan.Gather(a.ctx, c, scope)
		if err != nil {
			return err
		}
		return a.encoder.Encode(item{Statistics: &statistics})
	}
	scope.Document = a.only
	passages, err := plan.Best(a.ctx, c, a.Rank.Statistics, scope)
	for i := 0; i < len(passages) && err == nil; i++ {
		d := passages[i].Document
		passages[i].Document = nil
		err = a.emit(d, item{Passage: &passages[i]})
	}
	return err
}

func (a *answerer) tallies() error {
	const talliesAtOnce = 1024
	var held [][]byte
	c := a.index.Catalog()
	a.Words.Document = a.only
	totals, err := wordlist.Tally(a.ctx, c, *a.Words, a.Elsewhere, func(tally []byte) error {
		held = append(held, bytes.Clone(tally))
		if len(held) < talliesAtOnce {
			return nil
		}
		defer func() { held = held[:0] }()
		return a.encoder.Encode(item{Tallies: held})
	})
	if err != nil {
		return err
	}
	return a.encoder.Encode(item{Tallies: held, Totals: totals})
}
