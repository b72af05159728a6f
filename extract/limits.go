package extract

import (
	"context"
	"fmt"
	"io"
	"sync/atomic"
	"time"

	"github.com/concord-search/concord/internal/source/charset"
)

// limits keep a hostile document from costing much.
type limits struct {
	ratio, freeSize int64 // A file may expand to ratio times its size, or to freeSize if that is more.
	nesting         int   // It is the most layers of archives and compression.
	members         int
	time            time.Duration
	timePerMiB      time.Duration
}

var defaultLimits = limits{ratio: 1000, freeSize: 64 << 20, nesting: 8, members: 100_000, time: time.Minute, timePerMiB: 10 * time.Second}

const (
	longestToken = 64 << 20 // It bounds one tag, or the text between two.
	deepestXML   = 1000
)

func (l limits) sizeFor(stored int64) int64 { return max(l.freeSize, l.ratio*stored) }

func (l limits) timeFor(stored int64) time.Duration {
	return l.time + l.timePerMiB*time.Duration(stored>>20)
}

func (l limits) errTooDeep() error {
	return limitError(fmt.Sprintf("it lies in more than %d layers of archives, compression or embedding, which is the nesting limit", l.nesting))
}

type limitError string

func (e limitError) Error() string { return string(e) }

const errExpands limitError = "it expands to over 1,000 times its size and past 64 MiB, which is the limit"

const errTooManyMembers limitError = "it has over 100,000 members, which is the limit"

// spend deducts some bytes from the room that the file has to expand, and reports whether they have fitted.
// A part's decoder and its parser may call it at the same time.
func (x *extraction) spend(size int64) bool { return x.room.Add(-size) >= 0 }

// A guarded reader fails when the file's time is up, or when it has no more room to expand.
type guarded struct {
	*extraction
	r    io.Reader
	size int64
	// charged is how many bytes of this content have been deducted from the extraction's room, by this reader or by an
	// earlier one. It is nil for content that does not come of decompression.
	charged *int64
}

// expanding guards the readers of some content that comes of decompression.
func (x *extraction) expanding(open charset.Opener) charset.Opener {
	charged := new(int64)
	return func() (io.Reader, error) {
		r, err := open()
		return &guarded{extraction: x, r: r, charged: charged}, err
	}
}

func (g *guarded) Read(p []byte) (int, error) {
	if g.ctx.Err() != nil {
		return 0, context.Cause(g.ctx)
	}
	n, err := g.r.Read(p)
	g.size += int64(n)
	if g.charged != nil && g.size > *g.charged {
		fits := g.spend(g.size - *g.charged)
		*g.charged = g.size
		if !fits {
			return 0, errExpands
		}
	}
	return n, err
}

// A clock cancels a context when an extraction has used its time. It is also the extraction's writer, and stands still
// during each write, which may wait for the index to catch up.
type clock struct {
	out    io.Writer
	timer  *time.Timer
	ends   time.Time
	cancel context.CancelCauseFunc

	unended int64       // This many bytes have been written since the last member ended.
	failed  atomic.Bool // A write has failed.
}

func startClock(ctx context.Context, limit time.Duration, out io.Writer) (context.Context, *clock) {
	ctx, cancel := context.WithCancelCause(ctx)
	timer := time.AfterFunc(limit, func() { cancel(limitError(fmt.Sprintf("reading it took over %v, which is the time limit", limit))) })
	return ctx, &clock{out: out, timer: timer, ends: time.Now().Add(limit), cancel: cancel}
}

func (c *clock) Write(p []byte) (n int, err error) {
	c.pause(func() { n, err = c.out.Write(p) })
	c.unended += int64(n)
	if err != nil {
		c.failed.Store(true)
	}
	return n, err
}

// pause stops the clock while wait runs.
func (c *clock) pause(wait func()) {
	left := time.Until(c.ends)
	if c.timer.Stop() {
		defer func() {
			c.ends = time.Now().Add(left)
			c.timer.Reset(left)
		}()
	}
	wait()
}

func (c *clock) stop() {
	c.timer.Stop()
	c.cancel(nil)
}
