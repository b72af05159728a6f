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
	"github.com/concord-search/concord/internal/engine/meaning"
	"github.com/concord-search/concord/internal/engine/wordlist"
	"github.com/concord-search/concord/internal/text/position"
)

// maxText is the most text that one request may ask for.
const maxText = 4 << 20

// A responder writes the response to one request.
type responder struct {
	request
	ctx     context.Context
	index   *engine.Index
	encoder *cbor.Encoder

	only *api.Document // It is the document that Path names, or nil.
	last *api.Document // It is the document of the previous item.
}

func (r *responder) respond() (err error) {
	if r.Path != "" {
		r.only, err = r.index.Document(r.Path)
		if errors.Is(err, fs.ErrNotExist) {
			return r.encoder.Encode(item{Fault: &fault{NotExist: true}})
		} else if err != nil {
			return err
		}
	}
	if r.Query != nil {
		r.Query.Document = r.only
		// A Within of 0 is refused as an oversight if nothing matches, which one shard alone cannot judge.
		r.Query.Within = cmp.Or(r.Query.Within, api.Touching)
	}
	switch t := r.Topic; {
	case t == topicProfile:
		return r.profile()
	case t == topicSearch && r.Query != nil:
		return r.search()
	case t == topicCount && r.Query != nil:
		return r.count()
	case t == topicByDocument && r.Query != nil:
		return r.countByDocument()
	case t == topicUnmatched && r.Query != nil:
		return r.list(r.index.Unmatched(r.ctx, *r.Query))
	case t == topicDocuments:
		return r.list(r.index.Documents())
	case t == topicDocument && r.only != nil:
		sent := newDocument(r.only)
		sent.Record.Bookmarks = r.only.Marks()
		return r.encoder.Encode(item{Document: sent})
	case t == topicText && r.only != nil && 0 <= r.Size && r.Size <= maxText:
		return r.text()
	case t == topicVocabulary:
		return r.vocabulary()
	case (t == topicStatistics || t == topicRank) && r.Rank != nil:
		return r.rank()
	case t == topicNearest && r.Nearest != nil && r.Nearest.Scope.Limit > 0:
		return r.nearest()
	case t == topicTallies && r.Words != nil:
		return r.tallies()
	}
	return errors.New("the request is malformed")
}

// emit sends an item about a document. The document itself is sent only with the first of its items.
func (r *responder) emit(d *api.Document, it item) error {
	if r.last == nil || r.last.Path != d.Path {
		r.last = d
		it.Document = newDocument(d)
	}
	return r.encoder.Encode(it)
}

func (r *responder) search() error {
	keys := wordlist.Keys{Order: r.Query.Order}
	var key []byte
	for m, err := range r.index.Search(r.ctx, *r.Query) {
		d := m.Document
		if err == nil && r.Query.Order != api.ByPosition {
			key, err = keys.Append(key[:0], m.Pattern, d, position.Span{From: m.Start, To: m.End})
		}
		if err != nil {
			return err
		}
		m.Document = nil
		if err := r.emit(d, item{Match: &m, Key: key}); err != nil {
			return err
		}
	}
	return nil
}

func (r *responder) count() error {
	counts, err := r.index.Count(r.ctx, *r.Query)
	if err != nil {
		return err
	}
	return r.encoder.Encode(item{Counts: counts})
}

func (r *responder) countByDocument() error {
	for c, err := range r.index.CountByDocument(r.ctx, *r.Query) {
		if err == nil {
			err = r.emit(c.Document, item{Count: &api.DocumentCount{Pattern: c.Pattern, Count: c.Count, Words: c.Words}})
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (r *responder) list(documents iter.Seq2[*api.Document, error]) error {
	for d, err := range documents {
		if err == nil {
			err = r.emit(d, item{})
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (r *responder) text() error {
	text := make([]byte, r.Size)
	n, err := r.only.ReadAt(text, r.Offset)
	if err != nil && !errors.Is(err, io.EOF) {
		return err
	}
	return r.encoder.Encode(item{Bytes: text[:n]})
}

func (r *responder) vocabulary() error {
	c := r.index.Catalog()
	layers, err := c.Layers(r.ctx)
	for i := 0; i < len(layers) && err == nil; i++ {
		content := make([]byte, layers[i].Size())
		_, err = io.ReadFull(layers[i], content)
		if err == nil {
			err = r.encoder.Encode(item{Bytes: content})
		}
	}
	return err
}

func (r *responder) profile() error {
	info := r.index.Info()
	if !r.WithVectors { // The first fronts refuse these fields.
		info.Embedding, info.VectorBytes, info.UnembeddedBytes = api.Embedding{}, 0, 0
	}
	return r.encoder.Encode(item{Profile: &profile{info, r.index.Catalog().HasPuts}})
}

func (r *responder) rank() error {
	plan, err := r.Rank.Plan.Plan()
	if err != nil {
		return err
	}
	c := r.index.Catalog()
	scope := r.Rank.Scope
	if r.Topic == topicStatistics {
		statistics, err := plan.Gather(r.ctx, c, scope)
		if err != nil {
			return err
		}
		return r.encoder.Encode(item{Statistics: &statistics})
	}
	scope.Document = r.only
	passages, err := plan.Best(r.ctx, c, r.Rank.Statistics, scope)
	return cmp.Or(err, r.emitPassages(passages))
}

func (r *responder) nearest() error {
	scope := r.Nearest.Scope
	scope.Document = r.only
	ranking, err := meaning.Nearest(r.ctx, r.index.Catalog(), r.Nearest.Description, scope)
	return cmp.Or(err, r.emitPassages(ranking.Passages))
}

func (r *responder) emitPassages(passages []api.Passage) (err error) {
	for i := 0; i < len(passages) && err == nil; i++ {
		d := passages[i].Document
		passages[i].Document = nil
		err = r.emit(d, item{Passage: &passages[i]})
	}
	return err
}

func (r *responder) tallies() error {
	const talliesAtOnce = 1024
	var held [][]byte
	c := r.index.Catalog()
	r.Words.Document = r.only
	totals, err := wordlist.Tally(r.ctx, c, *r.Words, r.Selection, r.Elsewhere, func(tally []byte) error {
		held = append(held, bytes.Clone(tally))
		if len(held) < talliesAtOnce {
			return nil
		}
		defer func() { held = held[:0] }()
		return r.encoder.Encode(item{Tallies: held})
	})
	if err != nil {
		return err
	}
	return r.encoder.Encode(item{Tallies: held, Totals: totals})
}
