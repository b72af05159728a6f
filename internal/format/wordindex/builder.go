package wordindex

import (
	"context"
	"io"
	"sync"

	"github.com/concord-search/concord/internal/text/words"
)

// Limits say when a part ends, and when it is not worth keeping. Tests lower them.
type Limits struct {
	Texts int   // A part ends once its table has so many texts. That bounds the memory of a build.
	Size  int64 // A part ends once it covers so many bytes.
	// A part is dropped if its different texts are over a third of its size, unless they are under Trifle bytes.
	Trifle int
}

// DefaultLimits let a segment of ordinary text be one part.
var DefaultLimits = Limits{Texts: 1_300_000, Size: 384 << 20, Trifle: 4 << 20}

// A Builder makes the word index of one text. It is for one goroutine at a time.
type Builder struct {
	ctx     context.Context
	limits  Limits
	workers int
	counter *words.Counter

	scanner words.Scanner
	numbers []uint32
	starts  []int64 // Where the documents that have not been reached start.
	draft   *draft

	parts  []*Part
	stored [][]byte // What has not been written yet.
	err    error
}

// NewBuilder returns a Builder that encodes parts on some workers. It adds the words of all the text to counter,
// unless that is nil.
func NewBuilder(ctx context.Context, limits Limits, workers int, counter *words.Counter) *Builder {
	b := &Builder{ctx: ctx, limits: limits, workers: workers, counter: counter, draft: newDraft(0, 0)}
	b.scanner.Use, b.scanner.Skip = b.addBatch, b.skip
	return b
}

// Add adds to the text. It is told where more documents start, before it is given any of their text.
func (b *Builder) Add(text []byte, starts []int64) {
	b.starts = append(b.starts, starts...)
	_, _ = b.scanner.Write(text) // A Scanner never fails.
}

func (b *Builder) addBatch(batch *words.Batch) {
	b.starts = b.draft.add(batch, &b.numbers, b.starts)
	if b.draft.table.Len() >= b.limits.Texts || b.draft.Size() >= b.limits.Size {
		b.endPart(true, batch.End)
	}
}

// skip leaves a range out of every part.
func (b *Builder) skip(_, to int64) {
	// Every part costs each look-up a read, so text that is full of long stretches must not make thousands.
	const fewParts, worthySize = 8, 4 << 20
	b.endPart(len(b.parts) < fewParts || b.draft.Size() >= worthySize, to)
}

// endPart ends the draft, and begins the next at an offset.
func (b *Builder) endPart(isWanted bool, next int64) {
	d := b.draft
	b.draft = newDraft(next, d.LastDocument)
	counts := d.table.Counts()
	var counting sync.WaitGroup
	defer counting.Wait()
	if b.counter != nil {
		counting.Go(func() { b.counter.AddStretches(&d.table, counts, 1) })
	}
	isTooVaried := d.table.Size() > b.limits.Trifle && int64(d.table.Size()) > d.Size()/3
	if !isWanted || isTooVaried || d.Size() == 0 || b.err != nil {
		return
	}
	var stored [][]byte
	stored, b.err = d.encode(b.ctx, counts, b.workers)
	b.stored = append(b.stored, stored...)
	b.parts = append(b.parts, d.Part)
}

// Finish ends the text.
func (b *Builder) Finish() {
	b.scanner.Flush()
	b.endPart(true, 0)
	b.stored = append(b.stored, encodeDirectory(b.parts))
}

// Drain writes as much of the stored form as is ready. After Finish, that is all the rest.
func (b *Builder) Drain(w io.Writer) error {
	for i := 0; i < len(b.stored) && b.err == nil; i++ {
		_, b.err = w.Write(b.stored[i])
	}
	b.stored = nil
	return b.err
}
