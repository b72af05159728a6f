package update

import (
	"github.com/concord-search/concord/internal/format/segment"
	"github.com/concord-search/concord/internal/text/position"
	"github.com/concord-search/concord/internal/text/words"
)

// maxSegmentDocuments bounds the table that a search consults to find a match's document.
const maxSegmentDocuments = 1 << 20

// An output writes documents to as many new segments as they need.
type output struct {
	*update
	analyzer *segment.Analyzer
	builder  *segment.Builder // It is nil between segments.
	start    int64            // The current document starts at this offset.

	// The documents in builder have no Segment until it is sealed.
	documents []document
	failed    []document // The text of these broke off. What was written of it is never live.
	closed    int        // This many documents take no more records into their runs.
}

func (u *update) newOutput(counter *words.Counter) *output {
	analyzer := segment.NewAnalyzer(u.Workers, counter)
	analyzer.WordLimits = u.writer.WordLimits
	return &output{update: u, analyzer: analyzer}
}

func (o *output) open() *segment.Builder {
	if o.builder == nil {
		o.builder = segment.NewBuilder(o.ctx, o.writer.store, o.catalog.Settings, o.analyzer)
		o.start = 0
	}
	return o.builder
}

func (o *output) Write(text []byte) (int, error) {
	if len(text) == 0 {
		return 0, nil
	}
	return o.open().Write(text)
}

// endDocument ends the current document, which is whole if ok is set.
func (o *output) endDocument(record *segment.Record, ok bool) error {
	if !ok && (o.builder == nil || o.builder.Size() == o.start) {
		return nil
	}
	b := o.open()
	d := newDocument(segment.DocumentID{Number: b.Documents()}, record, position.Span{From: o.start, To: b.Size()})
	switch last := len(o.documents) - 1; {
	case !ok:
		o.failed = append(o.failed, d)
	case last >= o.closed && o.documents[last].isContinuedBy(&d):
		o.documents[last].extendTo(&d)
	default:
		o.documents = append(o.documents, d)
	}
	if err := b.EndDocument(record); err != nil {
		return err
	}
	o.start = b.Size()
	if b.Size() >= o.writer.SegmentSize || b.Documents() == maxSegmentDocuments {
		return o.seal()
	}
	return nil
}

// seal finishes the current segment, if one has been begun.
func (o *output) seal() error {
	if o.builder == nil {
		return nil
	}
	sealed, err := o.builder.Seal()
	if err != nil {
		return err
	}
	for i := len(o.documents) - 1; i >= 0 && o.documents[i].Segment == nil; i-- {
		o.documents[i].Segment = sealed
	}
	for _, d := range o.failed {
		d.Segment = sealed
		o.gone = append(o.gone, d) // Its words have been counted, and must be subtracted.
	}
	o.builder, o.failed = nil, nil
	return nil
}
