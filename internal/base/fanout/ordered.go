package fanout

import (
	"context"
	"sync"

	"golang.org/x/sync/errgroup"
)

// tasksAhead is how many tasks, for each worker, may have been begun but not yet consumed.
const tasksAhead = 4

// A Producer runs one task and sends its results. It stops when send fails.
type Producer[T any] func(worker, task int, send func(T) error) error

// Ordered runs the tasks from 0 to tasks-1 and calls consume, in the caller's goroutine, with their results in task
// order. Workers wait for a slow consumer, so only a few results are ever held.
func Ordered[T any](ctx context.Context, workers, tasks int, produce Producer[T], consume func(T) error) error {
	workers = min(workers, tasks)
	claimed := &progress{tasks: tasks}
	stopWatching := jobOf(ctx).watch(claimed)
	defer stopWatching()
	if workers <= 1 {
		// Each is not used here, since it would recover a panic in consume, which belongs to the caller.
		for task := range tasks {
			if err := ctx.Err(); err != nil {
				return err
			}
			claimed.begun.Add(1)
			if err := produce(0, task, consume); err != nil {
				return err
			}
		}
		return ctx.Err()
	}
	ctx, stop := context.WithCancel(ctx)
	p := &pool[T]{claimed: claimed, begun: make(chan *outbox[T], tasksAhead*workers)}
	var group errgroup.Group
	for worker := range workers {
		group.Go(func() error {
			p.work(ctx, worker, produce)
			return nil
		})
	}
	defer func() {
		stop()
		_ = group.Wait() // Errors travel with their task, so that they too come in order.
	}()
	return p.drain(ctx, consume)
}

type pool[T any] struct {
	begun chan *outbox[T] // The outboxes come in task order.

	mu      sync.Mutex // It is held while a task is claimed.
	claimed *progress
}

// An outbox carries the results of one task to the consumer.
type outbox[T any] struct {
	task    int
	results chan T
	err     error // It is set before results is closed.
}

func (p *pool[T]) claim(ctx context.Context) *outbox[T] {
	p.mu.Lock()
	defer p.mu.Unlock()
	box := &outbox[T]{task: int(p.claimed.begun.Load()), results: make(chan T, 1)}
	if box.task == p.claimed.tasks || sendOn(ctx, p.begun, box) != nil {
		return nil
	}
	p.claimed.begun.Add(1)
	return box
}

func (p *pool[T]) work(ctx context.Context, worker int, produce Producer[T]) {
	for j := jobOf(ctx); ; {
		j.admit(worker, ctx.Done())
		box := p.claim(ctx)
		if box == nil {
			return
		}
		func() {
			defer close(box.results)
			defer recoverInto(&box.err)
			box.err = produce(worker, box.task, func(result T) error { return sendOn(ctx, box.results, result) })
		}()
	}
}

func (p *pool[T]) drain(ctx context.Context, consume func(T) error) error {
	for range p.claimed.tasks {
		select {
		case <-ctx.Done():
			return ctx.Err()
		case box := <-p.begun:
			for result := range box.results {
				if err := consume(result); err != nil {
					return err
				}
			}
			if box.err != nil {
				return box.err
			}
		}
	}
	return nil
}

// sendOn puts value on ch, unless ctx ends first.
func sendOn[T any](ctx context.Context, ch chan<- T, value T) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	select {
	case ch <- value:
		return nil
	case <-ctx.Done():
		return ctx.Err()
	}
}
