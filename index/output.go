package index

import (
	"github.com/concord-search/concord/internal/segment"
	"github.com/concord-search/concord/internal/words"
)

// segmentDocuments bounds the table that a search loads to place a match.
const segmentDocuments = 1 << 15

// An output writes documents to as many new segments as they need.
type output struct {
	*update
	analyzer *segment.Analyzer
	builder  *segment.Builder
	start    int64 // of the current document

	documents, failed []held // those in builder have no segment yet
}

func (u *update) newOutput(counter *words.Counter) *output {
	return &output{update: u, analyzer: segment.NewAnalyzer(u.Workers, counter)}
}

func (o *output) open() *segment.Builder {
	if o.builder == nil {
		o.builder, o.start = segment.NewBuilder(o.ctx, o.writer.store, o.catalog.Settings, o.analyzer), 0
	}
	return o.builder
}

func (o *output) Write(text []byte) (int, error) {
	if len(text) == 0 {
		return 0, nil
	}
	return o.open().Write(text)
}

// endDocument treats the text of a document that failed midway as deleted at once.
func (o *output) endDocument(record *segment.Record, ok bool) error {
	if !ok && (o.builder == nil || o.builder.Size() == o.start) {
		return nil
	}
	b := o.open()
	h := held{documentID{number: b.Documents()}, record.Origin, segment.Span{From: o.start, To: b.Size()}}
	if ok {
		o.documents = append(o.documents, h)
	} else {
		o.failed = append(o.failed, h)
	}
	if err := b.EndDocument(record); err != nil {
		return err
	}
	if o.start = b.Size(); b.Size() >= o.segmentSize || b.Documents() == segmentDocuments {
		return o.seal()
	}
	return nil
}

func (o *output) seal() error {
	if o.builder == nil {
		return nil
	}
	sealed, err := o.builder.Seal()
	if err != nil {
		return err
	}
	for i := len(o.documents) - 1; i >= 0 && o.documents[i].segment == nil; i-- {
		o.documents[i].segment = sealed
	}
	for _, h := range o.failed {
		h.segment = sealed
		o.gone = append(o.gone, h)
	}
	o.builder, o.failed = nil, nil
	return nil
}
