package fanout

import (
	"cmp"
	"context"
	"sync/atomic"
	"time"
)

// A job is the context of one request. The Scheduler's lock guards the fields that are not atomic.
type job struct {
	context.Context
	scheduler *Scheduler
	kind      string

	resumed atomic.Pointer[chan struct{}] // It is nil while the job has a turn, and closed when the job gets one.
	paused  atomic.Bool                   // The job has stopped since it lost its turn.
	used    time.Duration                 // The job has run for this long.
	waits   int                           // This many calls of Wait are in progress.

	pool        atomic.Pointer[progress] // It is the progress of the job's running pool, or nil.
	watched     *progress                // It is the value of pool that the Scheduler saw last.
	watchedFrom time.Duration            // It is the value of used when the Scheduler first saw that pool.
}

// A progress counts the tasks that a pool has begun.
type progress struct {
	tasks int
	begun atomic.Int64
}

// watch shows the Scheduler a pool's progress, until the returned function is called. A nil job does nothing.
func (j *job) watch(p *progress) (stop func()) {
	if j == nil {
		return func() {}
	}
	outer := j.pool.Swap(p)
	return func() { j.pool.CompareAndSwap(p, outer) }
}

type jobKey struct{}

// Wait calls wait, which blocks on something other than the cores. Meanwhile the job of ctx, if there is one, has a
// turn only if no other job wants it. So wait must not call ctx.Err, which would pause, before ctx has ended.
func Wait(ctx context.Context, wait func() error) error {
	j := jobOf(ctx)
	if j == nil {
		return wait()
	}
	j.scheduler.change(func() { j.waits++ })
	err := wait()
	j.scheduler.change(func() { j.waits-- })
	return cmp.Or(err, j.Err())
}

// IsCrowded reports whether ctx is that of a job that competes for turns. Such a job should call Err often.
func IsCrowded(ctx context.Context) bool {
	j := jobOf(ctx)
	if j == nil {
		return false
	}
	j.scheduler.mu.Lock()
	defer j.scheduler.mu.Unlock()
	return len(j.scheduler.jobs) > j.scheduler.turns()
}

// slices returns how many time slices a job has had. One whose pool is plainly far from its end is
// charged for two more at once, so that a crowd of new heavy jobs soon makes way.
func (j *job) slices() int {
	count := int(j.used / timeSlice)
	if p, elapsed := j.watched, j.used-j.watchedFrom; p != nil && elapsed > tick/2 {
		if elapsed*time.Duration(p.tasks) > heavyAfter*time.Duration(p.begun.Load()) {
			count += 2
		}
	}
	return count
}

func (j *job) isWorking() bool { return j.waits == 0 && (j.resumed.Load() == nil || !j.paused.Load()) }

func (j *job) setTurn(hasTurn bool) {
	switch resumed := j.resumed.Load(); {
	case hasTurn && resumed != nil:
		j.resumed.Store(nil)
		close(*resumed)
	case !hasTurn && resumed == nil:
		j.paused.Store(false)
		j.resumed.Store(new(make(chan struct{})))
	}
}

// Err waits until the job has a turn or its context ends.
func (j *job) Err() error {
	j.awaitTurn(j.Done())
	return j.Context.Err()
}

func (j *job) awaitTurn(stop <-chan struct{}) {
	if resumed := j.resumed.Load(); resumed != nil {
		j.paused.Store(true)
		select {
		case <-*resumed:
		case <-stop:
		}
	}
}

// Value lets a pool find the job behind a derived context, whose Err does not pause.
func (j *job) Value(key any) any {
	if key == (jobKey{}) {
		return j
	}
	return j.Context.Value(key)
}

func jobOf(ctx context.Context) *job {
	j, _ := ctx.Value(jobKey{}).(*job)
	return j
}

// admit waits until a worker of one of the job's pools may take a task, or until stop is closed. While
// jobs share the cores, a pool's later workers stand by. Worker 0 never does, so the tasks do run out.
// A nil job admits every worker.
func (j *job) admit(worker int, stop <-chan struct{}) {
	if j == nil {
		return
	}
	for j.awaitTurn(stop); worker > 0 && int64(worker) >= j.scheduler.width.Load(); j.awaitTurn(stop) {
		select {
		case <-stop:
			return
		case <-time.After(tick):
		}
	}
}
