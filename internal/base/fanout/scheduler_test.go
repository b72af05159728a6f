package fanout

import (
	"context"
	"errors"
	"fmt"
	"math"
	"sync"
	"sync/atomic"
	"testing"
	"testing/synctest"
	"time"
)

// These tests run on a false clock, on which a sleep stands for work.

// work runs a job of some tasks of a millisecond each, and counts those in progress.
func work(ctx context.Context, s *Scheduler, tasks int, busy *atomic.Int64) error {
	return s.Run(ctx, "", func(ctx context.Context) error {
		return Each(ctx, 8, tasks, func(int, int) error {
			busy.Add(1)
			defer busy.Add(-1)
			time.Sleep(time.Millisecond)
			return nil
		})
	})
}

func TestACheapJobPassesHeavyOnesAndFewRunAtOnce(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		s := NewScheduler(2)
		ctx, cancel := context.WithCancel(t.Context())
		var busy atomic.Int64
		var heavy sync.WaitGroup
		for range 32 {
			heavy.Go(func() {
				if err := work(ctx, s, math.MaxInt32, &busy); !errors.Is(err, context.Canceled) {
					t.Error(err)
				}
			})
		}
		for range 30 {
			time.Sleep(200*time.Millisecond + time.Millisecond/2)
			if synctest.Wait(); busy.Load() > 4 {
				t.Errorf("%d tasks run at once", busy.Load())
			}
			began := time.Now()
			if err := work(ctx, s, 20, new(atomic.Int64)); err != nil || time.Since(began) > 200*time.Millisecond {
				t.Errorf("a job of 20 ms took %v: %v", time.Since(began), err)
			}
		}
		cancel()
		heavy.Wait()
	})
}

func TestHeavyJobsEndOneAfterAnother(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		s := NewScheduler(2)
		ctx, cancel := context.WithTimeout(t.Context(), 15*time.Second) // which is time for 20 of them
		defer cancel()
		var ended atomic.Int64
		var heavy sync.WaitGroup
		for range 32 {
			heavy.Go(func() {
				if work(ctx, s, 3000, new(atomic.Int64)) == nil {
					ended.Add(1)
				}
			})
		}
		if heavy.Wait(); ended.Load() < 10 {
			t.Errorf("%d ended in time", ended.Load())
		}
	})
}

func TestAPausedJobThatOthersWaitForIsResumed(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		s := NewScheduler(1)
		ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
		defer cancel()
		unlocked := make(chan struct{})
		var waiters sync.WaitGroup
		for range 4 {
			waiters.Go(func() { _ = s.Run(ctx, "", func(context.Context) error { <-unlocked; return nil }) })
		}
		synctest.Wait()
		if err := work(ctx, s, 2000, new(atomic.Int64)); err != nil {
			t.Error(err)
		}
		close(unlocked)
		waiters.Wait()
	})
}

func TestOrderedResultsSurviveSharing(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		const tasks = 300
		s := NewScheduler(2)
		var jobs sync.WaitGroup
		for range 12 {
			jobs.Go(func() {
				next := 0
				err := s.Run(t.Context(), "", func(ctx context.Context) error {
					return Ordered(ctx, 4, tasks, func(_, task int, send func(int) error) error {
						time.Sleep(time.Millisecond)
						return send(task)
					}, func(task int) error {
						if task != next {
							return errors.New("out of order")
						}
						next++
						return Wait(ctx, func() error { return nil })
					})
				})
				if err != nil || next != tasks {
					t.Error(next, err)
				}
			})
		}
		jobs.Wait()
	})
}

func TestACheapJobInTheMidstOfACrowdIsSoonDone(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		s := NewScheduler(2)
		ctx, cancel := context.WithCancel(t.Context())
		defer cancel()
		var jobs sync.WaitGroup
		for i := range 33 {
			jobs.Go(func() {
				if i != 5 {
					_ = work(ctx, s, math.MaxInt32, new(atomic.Int64)) // it ends by being cancelled
					return
				}
				defer cancel()
				began := time.Now()
				if err := work(ctx, s, 20, new(atomic.Int64)); err != nil || time.Since(began) > 400*time.Millisecond {
					t.Errorf("a job of 20 ms took %v: %v", time.Since(began), err)
				}
			})
			synctest.Wait()
		}
		jobs.Wait()
	})
}

func TestAJobOfAnotherKindPassesACrowdThatIsSlowToPause(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		s, began := NewScheduler(2), time.Now()
		var jobs sync.WaitGroup
		for i := range 33 {
			kind := "common"
			if i == 5 {
				kind = "rare"
			}
			jobs.Go(func() {
				err := s.Run(t.Context(), kind, func(context.Context) error {
					if waited := time.Since(began); kind == "rare" && waited > timeSlice {
						return fmt.Errorf("it waited for %v", waited)
					}
					time.Sleep(50 * time.Millisecond)
					return nil
				})
				if err != nil {
					t.Error(err)
				}
			})
			synctest.Wait()
		}
		jobs.Wait()
	})
}
