// Package fanout runs numbered tasks on a pool of errgroup workers.
//
// A worker has a number below the pool's size, by which it can keep buffers of its
// own. The first error stops the pool, a panic in a task becomes an error, and
// no goroutine outlives the call. A lone worker runs in the caller's goroutine.
//
// In a server, a [Scheduler] shares the cores among the pools of many requests.
package fanout

import (
	"context"
	"fmt"
	"runtime"

	"golang.org/x/sync/errgroup"
)

// Workers returns the size of a pool, given the size that was asked for, where 0 means one worker for each core.
// Workers beyond a few for each core would only cost memory.
func Workers(wish int) int {
	cores := runtime.GOMAXPROCS(0)
	if wish <= 0 {
		return cores
	}
	return min(wish, max(4*cores, 16))
}

// Each calls run for every task from 0 to tasks-1, in no particular order.
func Each(ctx context.Context, workers, tasks int, run func(worker, task int) error) error {
	return While(ctx, workers, tasks, func(worker, task int) (bool, error) { return true, run(worker, task) })
}

// While is Each for work that may end early. Tasks are begun in order, and a worker takes no more
// once run has returned false to it. Unlike an error, that does not disturb the other workers.
func While(ctx context.Context, workers, tasks int, run func(worker, task int) (more bool, err error)) error {
	j := jobOf(ctx)
	p := &progress{tasks: tasks}
	stopWatching := j.watch(p)
	defer stopWatching()
	work := func(ctx context.Context, worker int, stop <-chan struct{}) (err error) {
		defer recoverInto(&err)
		for more := true; more && err == nil; {
			j.admit(worker, stop)
			task := int(p.begun.Add(1) - 1)
			err = ctx.Err()
			if err != nil || task >= tasks {
				break
			}
			more, err = run(worker, task)
		}
		return err
	}
	if min(workers, tasks) <= 1 {
		return work(ctx, 0, ctx.Done())
	}
	group, groupCtx := errgroup.WithContext(ctx)
	// Once any worker has ended, those that stand by must find out that they can end too.
	standBy, release := context.WithCancel(groupCtx)
	defer release()
	for worker := range min(workers, tasks) {
		group.Go(func() error {
			defer release()
			return work(groupCtx, worker, standBy.Done())
		})
	}
	return group.Wait()
}

func recoverInto(err *error) {
	if cause := recover(); cause != nil {
		*err = fmt.Errorf("internal error: %v", cause)
	}
}
