package segment

import (
	"sync"

	"github.com/concord-search/concord/internal/format/sieve"
	"github.com/concord-search/concord/internal/text/words"
)

// maxAnalyzerWorkers bounds the workers of an Analyzer. One Builder cannot keep more of them busy.
const maxAnalyzerWorkers = 16

// An Analyzer does the slow part of building a segment on several cores: it
// computes the sieve's signatures for the text and counts its words. It is
// given the text in batches of about a MiB.
type Analyzer struct {
	workers int
	counter *words.Counter
	idle    chan *worker  // This holds the workers that have no batch.
	queued  chan struct{} // This holds a token for each batch that is not yet analysed.
	spare   sync.Pool
	busy    sync.WaitGroup
}

// A worker holds the buffers that one batch is analysed with.
type worker struct {
	signer sieve.Signer
	tally  *words.Tally
}

// NewAnalyzer returns an Analyzer that adds words to counter, unless that is nil.
func NewAnalyzer(workers int, counter *words.Counter) *Analyzer {
	// Enough batches wait to keep the workers busy while a Builder commits to its file.
	const backlog = 12
	workers = min(workers, maxAnalyzerWorkers)
	a := &Analyzer{workers: workers, counter: counter, idle: make(chan *worker, workers), queued: make(chan struct{}, workers+backlog)}
	for range workers {
		a.idle <- new(worker)
	}
	return a
}

// buffer returns an empty buffer with room for a batch and its margins.
func (a *Analyzer) buffer() []byte {
	if spare, ok := a.spare.Get().(*[]byte); ok {
		return (*spare)[:0]
	}
	return make([]byte, 0, margin+batchSize+margin)
}

// submit queues batch[from:to] for analysis, which writes its signatures to
// tiles. It takes ownership of batch, which must come from buffer, and waits
// only if too many batches are queued.
func (a *Analyzer) submit(batch []byte, from, to int, tiles []*sieve.Tile) {
	a.queued <- struct{}{}
	a.busy.Go(func() {
		worker := <-a.idle
		if worker.tally == nil && a.counter != nil {
			worker.tally = a.counter.Tally(1)
		}
		for i, tile := range tiles {
			start := from + i*sieve.TileSize
			worker.signer.Sign(tile, batch[start:])
			if worker.tally != nil {
				worker.tally.Add(batch, start, min(to, start+sieve.TileSize))
			}
		}
		a.idle <- worker
		a.spare.Put(&batch)
		<-a.queued
	})
}

// Wait returns when every batch so far has been analysed.
func (a *Analyzer) Wait() { a.busy.Wait() }

// Close waits for every batch, and passes the remaining words to the counter.
func (a *Analyzer) Close() {
	a.Wait()
	for range a.workers {
		if worker := <-a.idle; worker.tally != nil {
			worker.tally.Flush()
		}
	}
}
