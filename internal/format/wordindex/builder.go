package wordindex

import (
	"cmp"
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

// A Builder makes the word index of one text, in two stages: [Builder.Add] numbers the words, and the function
// that it returns posts them. Each stage is for one goroutine at a time, but the two may run side by side.
type Builder struct {
	ctx     context.Context
	limits  Limits
	workers int
	counter *words.Counter
	spare   chan *numberedBatch // The second stage hands these back to the first.

	// These are the first stage's.
	scanner words.Scanner
	lexicon *lexicon
	starts  []int64  // Where the documents that have not been reached start.
	steps   []func() // What the second stage is to do with the text that is being added.

	// These are the second stage's.
	draft *draft
	parts []*Part

	mu     sync.Mutex // It guards what the second stage shares with Drain.
	stored [][]byte   // What has not been written yet.
	err    error
}

// NewBuilder returns a Builder that encodes parts on some workers. It adds the words of all the text to counter,
// unless that is nil.
func NewBuilder(ctx context.Context, limits Limits, workers int, counter *words.Counter) *Builder {
	b := &Builder{ctx: ctx, limits: limits, workers: workers, counter: counter, lexicon: newLexicon(0), draft: newDraft(0, 0)}
	const mostSpare = 256 // That is for 8 MiB of text.
	b.spare = make(chan *numberedBatch, mostSpare)
	b.scanner.Use, b.scanner.Skip = b.addBatch, b.skip
	return b
}

// Add adds to the text. It is told where more documents start, before it is given any of their text.
// The functions that it returns must be called in the same order. They do not need the text.
func (b *Builder) Add(text []byte, starts []int64) (post func()) {
	b.starts = append(b.starts, starts...)
	_, _ = b.scanner.Write(text) // A Scanner never fails.
	steps := b.steps
	b.steps = nil
	return func() {
		for _, step := range steps {
			step()
		}
	}
}

func (b *Builder) addBatch(batch *words.Batch) {
	var numbered *numberedBatch
	select {
	case numbered = <-b.spare:
	default:
		numbered = new(numberedBatch)
	}
	b.starts = b.lexicon.add(batch, numbered, b.starts)
	b.steps = append(b.steps, func() {
		b.draft.add(numbered)
		select {
		case b.spare <- numbered:
		default:
		}
	})
	if l := b.lexicon; l.table.Len() >= b.limits.Texts || l.span.Size() >= b.limits.Size {
		b.lexicon = newLexicon(batch.End)
		next := batch.End
		b.steps = append(b.steps, func() { b.endPart(l, true, next, nil) })
	}
}

// skip leaves a range out of every part.
func (b *Builder) skip(_, to int64) {
	// Every part costs each look-up a read, so text that is full of long stretches must not make thousands.
	const fewParts, worthySize = 8, 4 << 20
	l := b.lexicon
	b.lexicon = newLexicon(to)
	b.steps = append(b.steps, func() { b.endPart(l, len(b.parts) < fewParts || l.span.Size() >= worthySize, to, nil) })
}

// endPart ends the draft that goes with a lexicon, and begins the next at an offset. While the part is encoded
// its words go to the counter, and then counted is called, unless it is nil.
func (b *Builder) endPart(l *lexicon, isWanted bool, next int64, counted func()) {
	d := b.draft
	b.draft = newDraft(next, d.LastDocument)
	counts := l.table.Counts()
	var counting sync.WaitGroup
	defer counting.Wait()
	counting.Go(func() {
		if b.counter != nil {
			b.counter.AddStretches(&l.table, counts, 1)
		}
		if counted != nil {
			counted()
		}
	})
	isTooVaried := l.table.Size() > b.limits.Trifle && int64(l.table.Size()) > d.Size()/3
	if !isWanted || isTooVaried || d.Size() == 0 {
		return
	}
	b.store(d.encode(b.ctx, l, counts, b.workers))
	b.parts = append(b.parts, d.Part)
}

func (b *Builder) store(stored [][]byte, err error) {
	b.mu.Lock()
	defer b.mu.Unlock()
	b.stored = append(b.stored, stored...)
	b.err = cmp.Or(b.err, err)
}

// Finish ends the text, once all of it has been posted. It calls counted, unless that is nil, as soon as
// the counter has all the words.
func (b *Builder) Finish(counted func()) {
	b.scanner.Flush()
	b.Add(nil, nil)()
	l := b.lexicon
	b.lexicon = nil
	b.endPart(l, true, 0, counted)
	b.store([][]byte{encodeDirectory(b.parts)}, nil)
}

// Drain writes as much of the stored form as is ready. After Finish, that is all the rest.
// The stages may run meanwhile.
func (b *Builder) Drain(w io.Writer) error {
	b.mu.Lock()
	defer b.mu.Unlock()
	for i := 0; i < len(b.stored) && b.err == nil; i++ {
		_, b.err = w.Write(b.stored[i])
	}
	b.stored = nil
	return b.err
}
