package embed

import (
	"slices"
	"sync"
	"time"

	"github.com/concord-search/concord/index/api"
	"github.com/concord-search/concord/internal/format/segment"
	"github.com/concord-search/concord/internal/format/vectors"
	"golang.org/x/sync/errgroup"
)

const (
	// unitsPerRequest is about a second's work for a small model on two cores. Some servers take no more.
	unitsPerRequest = 32
	// requestsAtOnce keeps a server busy while replies are on their way. It also bounds what a kill can lose.
	requestsAtOnce = 3
	// firstSave is how long the first vectors wait before searches can use them. Each later wait is twice the one
	// before, since a save writes the whole table again.
	firstSave = 15 * time.Second
)

// fetch adds the vectors of some units to the stock, and calls save now and then. After a failure it lets the
// requests that are under way finish, since their vectors would otherwise have to be asked for again.
func (j *Job) fetch(s *segment.Segment, units []vectors.Unit, save func() error) error {
	if !j.isChecked || j.hasGivenUp() {
		return nil
	}
	j.showProgress()
	model := j.Catalog.Models[0]
	var mu sync.Mutex // It guards the job, and what follows.
	hasFailed := false
	wait, lastSave := firstSave, time.Now()
	keep := func(batch []vectors.Unit, found []vectors.Vector) error {
		for i, u := range batch {
			if len(found[i]) != len(model.Fingerprint) {
				return &api.EmbedError{Err: errDimensions}
			} else if err := j.stock.add(u.Hash, found[i]); err != nil {
				return err
			}
			j.Report.Embedded++
		}
		j.showProgress()
		if time.Since(lastSave) < wait {
			return nil
		}
		wait, lastSave = 2*wait, time.Now()
		return save()
	}
	var requests errgroup.Group
	requests.SetLimit(requestsAtOnce)
	for batch := range slices.Chunk(units, unitsPerRequest) {
		requests.Go(func() error {
			mu.Lock()
			isTooLate := hasFailed
			mu.Unlock()
			if isTooLate {
				return nil
			}
			found, err := j.ask(s, &model.Embedding, batch)
			mu.Lock()
			defer mu.Unlock()
			if err == nil {
				err = keep(batch, found)
			}
			hasFailed = hasFailed || err != nil
			return err
		})
	}
	return requests.Wait()
}

// ask returns the vectors of some units. It is safe for concurrent use.
func (j *Job) ask(s *segment.Segment, e *api.Embedding, units []vectors.Unit) ([]vectors.Vector, error) {
	reader := segment.TextReader{Segment: s}
	texts := make([]string, len(units))
	for i, u := range units {
		text, err := reader.Read(u.From, u.To)
		if err != nil {
			return nil, err
		}
		texts[i] = e.TextPrefix + Tidy(string(text))
	}
	return askForVectors(j.ctx, j.Options.Embedder, e.Model, texts)
}

func (j *Job) showProgress() {
	if j.Options.EmbedProgress != nil && j.wanted > 0 {
		j.Options.EmbedProgress(j.Report.Embedded, j.wanted)
	}
}
