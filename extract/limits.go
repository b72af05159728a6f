package extract

import (
	"context"
	"fmt"
	"io"
	"time"
)

// limits keep a hostile document from costing much.
type limits struct {
	ratio, freeSize int64 // it may expand by ratio, or to freeSize
	nesting         int   // of compression
	time            time.Duration
	timePerMiB      time.Duration
}

var defaultLimits = limits{ratio: 1000, freeSize: 64 << 20, nesting: 4, time: time.Minute, timePerMiB: 10 * time.Second}

const (
	longestToken = 64 << 20 // one tag, or the text between two
	deepestXML   = 1000
)

func (l limits) sizeFor(stored int64) int64 { return max(l.freeSize, l.ratio*stored) }

func (l limits) timeFor(stored int64) time.Duration {
	return l.time + l.timePerMiB*time.Duration(stored>>20)
}

type limitError string

func (e limitError) Error() string { return string(e) }

const errExpands limitError = "it expands to over 1,000 times its size and past 64 MiB, which is the limit"

// A guarded reader fails when the job's time is up, or past the size it may reach.
type guarded struct {
	job  *job
	r    io.Reader
	size int64
}

func (j *job) guard(r io.Reader) io.Reader { return &guarded{job: j, r: r} }

func (g *guarded) Read(p []byte) (int, error) {
	if g.job.ctx.Err() != nil {
		return 0, context.Cause(g.job.ctx)
	}
	n, err := g.r.Read(p)
	g.size += int64(n)
	if g.size > g.job.maxSize {
		return 0, errExpands
	}
	return n, err
}

// A clock ends a context when a job has used its time. It is also the job's writer, and
// stands still while that waits for the index to catch up.
type clock struct {
	out    io.Writer
	timer  *time.Timer
	ends   time.Time
	cancel context.CancelCauseFunc
}

func startClock(ctx context.Context, limit time.Duration, out io.Writer) (context.Context, *clock) {
	ctx, cancel := context.WithCancelCause(ctx)
	timer := time.AfterFunc(limit, func() { cancel(limitError(fmt.Sprintf("reading it took over %v, which is the time limit", limit))) })
	return ctx, &clock{out, timer, time.Now().Add(limit), cancel}
}

func (c *clock) Write(p []byte) (int, error) {
	left := time.Until(c.ends)
	if c.timer.Stop() {
		defer func() {
			c.ends = time.Now().Add(left)
			c.timer.Reset(left)
		}()
	}
	return c.out.Write(p)
}

func (c *clock) stop() {
	c.timer.Stop()
	c.cancel(nil)
}
