package segment

import (
	"sync"

	"github.com/concord-search/concord/internal/format/sieve"
	"github.com/concord-search/concord/internal/format/wordindex"
	"github.com/concord-search/concord/internal/text/words"
)

// maxAnalyzerWorkers bounds the workers of an Analyzer. One Builder cannot keep more of them busy.
const maxAnalyzerWorkers = 16

// An Analyzer does the slow part of building a segment on several cores: it
// computes the sieve's signatures for the text and indexes its words. It is
// given the text in batches of about a MiB. The batches are signed side by
// side, but their words are indexed one batch after another.
type Analyzer struct {
	// WordLimits are those of the word indexes that are built from now on.
	WordLimits wordindex.Limits

	workers int
	counter *words.Counter
	idle    chan *sieve.Signer // This holds a Signer for each worker that has nothing to do.
	queued  chan struct{}      // This holds a token for each batch that is not yet analysed.
	indexed chan struct{}      // It is closed once the words of the latest batch are indexed.
	spare   sync.Pool
	busy    sync.WaitGroup
}

// NewAnalyzer returns an Analyzer that adds words to counter, unless that is nil.
func NewAnalyzer(workers int, counter *words.Counter) *Analyzer {
	// Enough batches wait to keep the workers busy while a Builder commits to its file.
	const backlog = 12
	workers = min(workers, maxAnalyzerWorkers)
	a := &Analyzer{
		WordLimits: wordindex.DefaultLimits, workers: workers, counter: counter,
		idle: make(chan *sieve.Signer, workers), queued: make(chan struct{}, workers+backlog), indexed: make(chan struct{}),
	}
	for range workers {
		a.idle <- new(sieve.Signer)
	}
	close(a.indexed)
	return a
}

// buffer returns an empty buffer with room for a batch and its margins.
func (a *Analyzer) buffer() []byte {
	if spare, ok := a.spare.Get().(*[]byte); ok {
		return (*spare)[:0]
	}
	return make([]byte, 0, margin+batchSize+margin)
}

// submit queues a batch for analysis. The signatures of the text from an offset on go to tiles, and indexWords
// is called once the batches before have had their turn. It takes ownership of batch, which must come from
// buffer, and waits only if too many batches are queued.
func (a *Analyzer) submit(batch []byte, from int, tiles []*sieve.Tile, indexWords func()) {
	a.queued <- struct{}{}
	before, own := a.indexed, make(chan struct{})
	a.indexed = own
	a.busy.Go(func() {
		var signing sync.WaitGroup
		signing.Go(func() {
			signer := <-a.idle
			for i, tile := range tiles {
				signer.Sign(tile, batch[from+i*sieve.TileSize:])
			}
			a.idle <- signer
		})
		<-before
		if a.workers == 1 { // Otherwise the words take no worker's turn, since every later batch waits for them.
			signing.Wait()
			signer := <-a.idle
			indexWords()
			a.idle <- signer
		} else {
			indexWords()
		}
		close(own)
		signing.Wait()
		a.spare.Put(&batch)
		<-a.queued
	})
}

// Wait returns when every batch so far has been analysed.
func (a *Analyzer) Wait() { a.busy.Wait() }
