package segment

import (
	"sync"

	"github.com/concord-search/concord/internal/format/sieve"
	"github.com/concord-search/concord/internal/text/words"
)

// maxAnalysts bounds the workers of an Analyzer. One Builder cannot keep more of them busy.
const maxAnalysts = 16

// An Analyzer does the slow part of building a segment on several cores: it signs text for the
// sieve and counts its words. It is given the text in loads of about a MiB.
type Analyzer struct {
	workers  int
	counter  *words.Counter
	analysts chan *analyst // those that are idle
	queued   chan struct{} // a token for each load not yet analysed
	spare    sync.Pool
	busy     sync.WaitGroup
}

// An analyst is the buffers of one worker.
type analyst struct {
	signer sieve.Signer
	tally  *words.Tally
}

// NewAnalyzer returns an Analyzer that adds words to counter, unless that is nil.
func NewAnalyzer(workers int, counter *words.Counter) *Analyzer {
	// Enough loads wait to keep the workers busy while a Builder commits to its file.
	const backlog = 12
	workers = min(workers, maxAnalysts)
	a := &Analyzer{workers: workers, counter: counter, analysts: make(chan *analyst, workers), queued: make(chan struct{}, workers+backlog)}
	for range workers {
		a.analysts <- new(analyst)
	}
	return a
}

// buffer returns an empty buffer with room for a load and its margins.
func (a *Analyzer) buffer() []byte {
	if spare, ok := a.spare.Get().(*[]byte); ok {
		return (*spare)[:0]
	}
	return make([]byte, 0, margin+loadSize+margin)
}

// submit has load[from:to] analysed, with its signatures going to tiles. It takes over load,
// which came from buffer, and waits only if too many loads are queued.
func (a *Analyzer) submit(load []byte, from, to int, tiles []*sieve.Tile) {
	a.queued <- struct{}{}
	a.busy.Go(func() {
		analyst := <-a.analysts
		if analyst.tally == nil && a.counter != nil {
			analyst.tally = a.counter.Tally(1)
		}
		for i, tile := range tiles {
			start := from + i*sieve.TileSize
			analyst.signer.Sign(tile, load[start:])
			if analyst.tally != nil {
				analyst.tally.Add(load, start, min(to, start+sieve.TileSize))
			}
		}
		a.analysts <- analyst
		a.spare.Put(&load)
		<-a.queued
	})
}

// Wait returns when every load so far has been analysed.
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
