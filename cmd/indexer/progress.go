package main

import (
	"os"
	"time"

	"github.com/schollz/progressbar/v3"
)

// A progress is a bar that appears only once a build has proved long.
type progress struct {
	began time.Time
	bar   *progressbar.ProgressBar
}

func newProgress() *progress { return &progress{began: time.Now()} }

func (p *progress) show(done, total int64) {
	if p.bar == nil {
		if time.Since(p.began) < 300*time.Millisecond || total == 0 {
			return
		}
		p.bar = progressbar.NewOptions64(total,
			progressbar.OptionSetWriter(os.Stderr), progressbar.OptionSetDescription("indexing"),
			progressbar.OptionShowBytes(true), progressbar.OptionThrottle(100*time.Millisecond),
			progressbar.OptionSetWidth(30), progressbar.OptionClearOnFinish())
	}
	_ = p.bar.Set64(done) // a bar that cannot be drawn is no reason to stop
}

func (p *progress) clear() {
	if p.bar != nil {
		_ = p.bar.Clear()
	}
}
