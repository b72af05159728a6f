package main

import (
	"os"
	"sync"
	"time"

	"github.com/schollz/progressbar/v3"

	"github.com/concord-search/concord/internal/cli/output"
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
	_ = p.bar.Set64(done) // A bar that cannot be drawn is no reason to stop.
}

func (p *progress) clear() {
	if p.bar != nil {
		_ = p.bar.Clear()
	}
}

// ocrProgress returns a function to call after each page of OCR. It prints the count of pages every few seconds.
func (s *settings) ocrProgress() func() {
	const interval = 3 * time.Second
	var mu sync.Mutex
	var pages int
	var said time.Time
	return func() {
		mu.Lock()
		defer mu.Unlock()
		pages++
		if !s.quiet && time.Since(said) > interval {
			command.Say("recognised %s so far", output.Plural(pages, "page"))
			said = time.Now()
		}
	}
}
