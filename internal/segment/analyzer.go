package segment

import (
	"sync"

	"github.com/concord-search/concord/internal/sieve"
	"github.com/concord-search/concord/internal/words"
)

// mostAnalysts is more than one Builder can feed.
const mostAnalysts = 16

// An Analyzer signs batches of text and counts their words, on several cores.
type Analyzer struct {
	workers  int
	counter  *words.Counter
	analysts chan *analyst // those that are idle
	queued   chan struct{} // a token for each batch not yet analysed
	spare    sync.Pool
	busy     sync.WaitGroup
}

type analyst struct {
	signer sieve.Signer
	tally  *words.Tally
}

// NewAnalyzer returns an Analyzer that adds words to counter, unless that is nil.
func NewAnalyzer(workers int, counter *words.Counter) *Analyzer {
	// Enough batches wait to keep the workers busy while a Builder commits to its file.
	const backlog = 12
	workers = min(workers, mostAnalysts)
	a := &Analyzer{workers: workers, counter: counter, analysts: make(chan *analyst, workers), queued: make(chan struct{}, workers+backlog)}
	for range workers {
		a.analysts <- new(analyst)
	}
	return a
}

func (a *Analyzer) buffer() []byte {
	if spare, ok := a.spare.Get().(*[]byte); ok {
		return (*spare)[:0]
	}
	return make([]byte, 0, margin+batchSize+margin)
}

// submit takes over batch, which came from buffer.
func (a *Analyzer) submit(batch []byte, from, to int, tiles []*sieve.Tile) {
	a.queued <- struct{}{}
	a.busy.Go(func() {
		analyst := <-a.analysts
		if analyst.tally == nil && a.counter != nil {
			analyst.tally = a.counter.Tally(1)
		}
		for i, tile := range tiles {
			start := from + i*sieve.TileSize
			analyst.signer.Sign(tile, batch[start:])
			if analyst.tally != nil {
				analyst.tally.Add(batch, start, min(to, start+sieve.TileSize))
			}
		}
		a.analysts <- analyst
		a.spare.Put(&batch)
		<-a.queued
	})
}

// Wait returns when every batch so far has been analysed.
func (a *Analyzer) Wait() { a.busy.Wait() }

// Close waits, and passes the last of the words to the counter.
func (a *Analyzer) Close() {
	a.Wait()
	for range a.workers {
		if analyst := <-a.analysts; analyst.tally != nil {
			analyst.tally.Flush()
		}
	}
}
