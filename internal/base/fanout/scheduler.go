package fanout

import (
	"cmp"
	"context"
	"math"
	"slices"
	"sync"
	"sync/atomic"
	"time"
)

const (
	// timeSlice is how long a job keeps its turn against jobs of equal priority. It is enough to finish a cheap job.
	timeSlice = 70 * time.Millisecond
	// A job that has run for heavyAfter is heavy.
	heavyAfter = 500 * time.Millisecond
	// tick is how often the turns are assigned while some job lacks one.
	tick = 10 * time.Millisecond
)

// A Scheduler shares the cores among the requests of a server, which it calls jobs. Go's own scheduler
// treats all goroutines alike, so among many heavy requests each step of a cheap one waits for them all.
//
// A few jobs have a turn, and the others are paused. The jobs that have run least come first (least attained service),
// so a cheap job ends soon. Those that have proved heavy go by age, so that they end one after another and do not all
// run out of time together.
//
// A job without a turn pauses when it next calls Err on its context, as every long loop does to notice
// a cancellation. A job that is slow to do so, or is blocked, holds up no job that has run much less.
//
// A nil Scheduler pauses nothing.
type Scheduler struct {
	cores int
	width atomic.Int64 // This many workers of one pool may take tasks.

	mu       sync.Mutex
	jobs     []*job // The oldest job comes first.
	assigned time.Time
	ticking  bool // A timer will assign the turns again.
}

// NewScheduler returns a Scheduler that shares the given number of cores.
func NewScheduler(cores int) *Scheduler { return &Scheduler{cores: cores} }

// Run calls run, once it has a turn, with a context that pauses it between its turns. The kind is
// any name that similar requests share.
func (s *Scheduler) Run(ctx context.Context, kind string, run func(context.Context) error) error {
	if s == nil {
		return run(ctx)
	}
	j := &job{Context: ctx, scheduler: s, kind: kind}
	j.setTurn(false)
	j.paused.Store(true)
	s.change(func() { s.jobs = append(s.jobs, j) })
	defer s.change(func() {
		s.jobs = slices.DeleteFunc(s.jobs, func(other *job) bool { return other == j })
		j.setTurn(true)
	})
	if err := j.Err(); err != nil {
		return err
	}
	return run(j)
}

// change edits the jobs under the lock, and assigns the turns again.
func (s *Scheduler) change(edit func()) {
	s.mu.Lock()
	defer s.mu.Unlock()
	now := time.Now()
	for _, j := range s.jobs {
		if j.isWorking() {
			j.used += now.Sub(s.assigned)
		}
		if p := j.pool.Load(); p != j.watched {
			j.watched, j.watchedFrom = p, j.used
		}
	}
	s.assigned = now
	edit()
	s.assign()
	if len(s.jobs) > s.turns() && !s.ticking {
		s.ticking = true
		time.AfterFunc(tick, func() { s.change(func() { s.ticking = false }) })
	}
}

// turns returns how many jobs may run at once. It is two for each core, so that a job that waits for the disk leaves
// no core idle.
func (s *Scheduler) turns() int { return 2 * s.cores }

func (s *Scheduler) assign() {
	chosen := s.jobs
	var overrunning []*job // These jobs have lost their turns, and have yet to pause.
	if len(s.jobs) > s.turns() {
		queue := s.byPriority()
		chosen = queue[:s.turns()]
		for _, j := range queue[s.turns():] {
			j.setTurn(false)
			if j.isWorking() {
				overrunning = append(overrunning, j)
			}
		}
	}
	working := 0
	for _, j := range slices.Backward(chosen) {
		// A job waits for the one before it to pause, unless that one has run much longer.
		before := slices.IndexFunc(overrunning, func(other *job) bool { return other.used < 2*(j.used+timeSlice) })
		if before >= 0 && !j.isWorking() && j.waits == 0 {
			overrunning = slices.Delete(overrunning, before, before+1)
		} else {
			j.setTurn(true)
		}
		if j.waits == 0 {
			working++
		}
	}
	if working <= 1 {
		s.width.Store(math.MaxInt64)
	} else {
		s.width.Store(int64((s.cores + working - 1) / working))
	}
}

// byPriority returns the jobs in the order in which they get turns.
func (s *Scheduler) byPriority() []*job {
	var oldest, running, paused, heavy, waiting []*job
	for _, j := range s.jobs {
		switch {
		case j.waits > 0:
			waiting = append(waiting, j)
		case len(oldest) < (s.cores+1)/2: // A flood of cheap jobs must not starve the oldest.
			oldest = append(oldest, j)
		case j.used >= heavyAfter:
			heavy = append(heavy, j)
		case j.resumed.Load() == nil:
			running = append(running, j)
		default:
			paused = append(paused, j)
		}
	}
	// A job need not wait for a crowd that has yet to prove heavy, since the jobs of one kind divide one share. Among
	// jobs of equal cost, those that are running finish their slices, and then the newest comes first.
	slices.Reverse(paused)
	light := slices.Concat(running, paused)
	ofKind := map[string]int{}
	for _, j := range light {
		ofKind[j.kind]++
	}
	cost := map[*job]int{} // Workers change a job's progress, so its cost is computed once, before the sort.
	for _, j := range light {
		cost[j] = (j.slices() + 1) * ofKind[j.kind]
	}
	slices.SortStableFunc(light, func(a, b *job) int { return cmp.Compare(cost[a], cost[b]) })
	// The heavy job that has run least goes ahead of its elders, since it may hold a lock that they want.
	if len(heavy) > 0 {
		least := slices.MinFunc(heavy, func(a, b *job) int { return cmp.Compare(a.used/timeSlice, b.used/timeSlice) })
		light = append(light, least)
		heavy = slices.DeleteFunc(heavy, func(j *job) bool { return j == least })
	}
	return slices.Concat(oldest, light, heavy, waiting)
}
