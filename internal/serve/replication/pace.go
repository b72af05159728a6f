package replication

import (
	"context"
	"errors"
	"fmt"
	"time"
)

const (
	// maxQueueing is about how long a burst of chunks may delay the other messages on the link.
	maxQueueing = 80 * time.Millisecond
	// maxBurst is the most chunks in a burst. That many fill a fast link, and bound the delay if the link suddenly
	// slows.
	maxBurst = 64
)

// A pacer moves chunks in bursts, and begins each only when the last has arrived. It sizes the bursts by how
// long they take. So however slow the link is, searches and heartbeats never queue behind much data.
type pacer struct {
	patience time.Duration // The link counts as silent if a burst takes longer than this.
	burst    int           // The next burst has this many chunks.
	fastest  time.Duration // The time of the fastest burst stands for that of a round trip.
}

func newPacer(patience time.Duration) *pacer {
	return &pacer{patience: patience, burst: 1, fastest: patience}
}

// each calls move once for each burst, until the given number of chunks has been moved.
func (p *pacer) each(ctx context.Context, chunks int, move func(ctx context.Context, most int) (moved int, _ error)) error {
	for chunks > 0 {
		began := time.Now()
		burstCtx, cancel := context.WithTimeout(ctx, p.patience)
		moved, err := move(burstCtx, min(p.burst, chunks))
		cancel()
		if errors.Is(err, context.DeadlineExceeded) {
			return fmt.Errorf("NATS has been silent for %v: %w", p.patience, err)
		} else if err != nil {
			return err
		}
		p.resize(moved, time.Since(began))
		chunks -= moved
	}
	return nil
}

// resize chooses the size of the next burst, from how long the last took to move some chunks.
func (p *pacer) resize(moved int, elapsed time.Duration) {
	p.fastest = min(p.fastest, elapsed)
	allowed := p.fastest + maxQueueing
	fitting := int(time.Duration(moved) * allowed / max(elapsed, 1))
	if elapsed < allowed-maxQueueing/4 { // On a long round trip, the proportion alone would always round down.
		fitting = max(fitting, moved+1)
	}
	p.burst = max(min(fitting, 2*p.burst, maxBurst), 1)
}
