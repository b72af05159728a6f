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
// side. Their words go through a pipeline: one batch is posted while the next is numbered.
type Analyzer struct {
	// WordLimits are those of the word indexes that are built from now on.
	WordLimits wordindex.Limits

	workers  int
	counter  *words.Counter
	idle     chan *sieve.Signer // This holds a Signer for each worker that has nothing to do.
	queued   chan struct{}      // This holds a token for each batch that is not yet analysed.
	unposted chan struct{}      // This holds a token for each batch that is being numbered or posted, or waits between the two.
	latest   progress           // This is the progress of the latest batch.
	spare    sync.Pool
	unsigned sync.WaitGroup // This counts the batches whose tiles are not yet filled.
	busy     sync.WaitGroup
}

// A progress has a channel for each stage of the word index, which is closed once a batch has passed it.
type progress struct{ numbered, posted chan struct{} }

func newProgress() progress { return progress{make(chan struct{}), make(chan struct{})} }

// NewAnalyzer returns an Analyzer that adds words to counter, unless that is nil.
func NewAnalyzer(workers int, counter *words.Counter) *Analyzer {
	// Enough batches wait to keep the workers busy while a Builder commits to its file.
	const backlog = 12
	const mostUnposted = 4 // A numbered batch is larger than its text.
	workers = min(workers, maxAnalyzerWorkers)
	a := &Analyzer{
		WordLimits: wordindex.DefaultLimits, workers: workers, counter: counter,
		idle: make(chan *sieve.Signer, workers), queued: make(chan struct{}, workers+backlog),
		unposted: make(chan struct{}, mostUnposted), latest: newProgress(),
	}
	for range workers {
		a.idle <- new(sieve.Signer)
	}
	close(a.latest.numbered)
	close(a.latest.posted)
	return a
}

// buffer returns an empty buffer with room for a batch and its margins.
func (a *Analyzer) buffer() []byte {
	if spare, ok := a.spare.Get().(*[]byte); ok {
		return (*spare)[:0]
	}
	return make([]byte, 0, margin+batchSize+margin)
}

// submit queues a batch for analysis. The signatures of the text from an offset on go to tiles. numberWords is
// called once the batches before have had their turn, and so is the function that it returns. submit takes ownership
// of batch, which must come from buffer, and waits only if too many batches are queued.
func (a *Analyzer) submit(batch []byte, from int, tiles []*sieve.Tile, numberWords func() (post func())) {
	a.queued <- struct{}{}
	before, own := a.latest, newProgress()
	a.latest = own
	a.unsigned.Add(1)
	a.busy.Go(func() {
		var signing sync.WaitGroup
		signing.Go(func() {
			signer := <-a.idle
			for i, tile := range tiles {
				signer.Sign(tile, batch[from+i*sieve.TileSize:])
			}
			a.idle <- signer
			a.unsigned.Done()
		})
		var post func()
		<-before.numbered
		a.unposted <- struct{}{}
		a.runStage(func() { post = numberWords() })
		close(own.numbered)
		<-before.posted
		a.runStage(post)
		close(own.posted)
		<-a.unposted
		signing.Wait()
		a.spare.Put(&batch)
		<-a.queued
	})
}

// runStage takes one batch through one stage of the word index.
func (a *Analyzer) runStage(work func()) {
	if a.workers == 1 { // Otherwise the work takes no worker's turn, since every later batch waits for it.
		signer := <-a.idle
		defer func() { a.idle <- signer }()
	}
	work()
}

// Wait returns when every batch so far has been analysed.
func (a *Analyzer) Wait() { a.busy.Wait() }
