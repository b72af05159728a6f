package cluster

import (
	"bytes"
	"context"
	"errors"
	"io"
	"io/fs"
	"iter"

	"github.com/fxamacker/cbor/v2"

	"github.com/concord-search/concord/index"
	"github.com/concord-search/concord/internal/bridge"
	"github.com/concord-search/concord/internal/concordance"
	"github.com/concord-search/concord/internal/position"
	"github.com/concord-search/concord/internal/search"
)

// maxText is the most text that one question may ask for.
const maxText = 4 << 20

// An answerer answers one question.
type answerer struct {
	question
	ctx     context.Context
	index   *index.Index
	encoder *cbor.Encoder

	only *index.Document // which Path names
	last *index.Document // of the item before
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
	}
	switch t := a.Topic; {
	case t == askProfile:
		c, _ := bridge.Contents(a.index)
		return a.encoder.Encode(item{Profile: &profile{a.index.Info(), c.HasPuts}})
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
		return a.encoder.Encode(item{Document: &document{bridge.Stored(a.only).Record, a.only.Size}})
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
func (a *answerer) emit(d *index.Document, it item) error {
	if a.last == nil || a.last.Path != d.Path {
		a.last, it.Document = d, newDocument(d)
	}
	return a.encoder.Encode(it)
}

func (a *answerer) search() error {
	keys := concordance.Keys{Order: concordance.Order(a.Query.Order)}
	var key []byte
	for m, err := range a.index.Search(a.ctx, *a.Query) {
		d := m.Document
		if err == nil && a.Query.Order != index.ByPosition {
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
			err = a.emit(c.Document, item{Count: &index.DocumentCount{Pattern: c.Pattern, Count: c.Count, Words: c.Words}})
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (a *answerer) list(documents iter.Seq2[*index.Document, error]) error {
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
	c, _ := bridge.Contents(a.index)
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
	c, _ := bridge.Contents(a.index)
	scope := a.Rank.Scope
	if a.Topic == askStatistics {
		statistics, err := plan.Gather(a.ctx, c, scope)
		if err != nil {
			return err
		}
		return a.encoder.Encode(item{Statistics: &statistics})
	}
	if a.only != nil {
		scope.Document = bridge.Stored(a.only)
	}
	passages, _, err := plan.Best(a.ctx, c, a.Rank.Statistics, scope)
	for i := 0; i < len(passages) && err == nil; i++ {
		d := bridge.Document(passages[i].Document).(*index.Document)
		passages[i].Document = nil
		err = a.emit(d, item{Passage: &passages[i]})
	}
	return err
}

func (a *answerer) tallies() error {
	const talliesAtOnce = 1024
	var held [][]byte
	c, _ := bridge.Contents(a.index)
	a.Words.Document = a.only
	totals, err := concordance.Tally(a.ctx, c, bridge.WordQuery(a.Words), a.Elsewhere, func(tally []byte) error {
		held = append(held, bytes.Clone(tally))
		if len(held) < talliesAtOnce {
			return nil
		}
		defer func() { held = held[:0] }()
		return a.encoder.Encode(item{Tallies: held})
	})
	if refusal, ok := errors.AsType[*search.QueryError](err); ok {
		return (*index.QueryError)(refusal)
	} else if err != nil {
		return err
	}
	return a.encoder.Encode(item{Tallies: held, Totals: totals})
}
