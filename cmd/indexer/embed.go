package main

import (
	"errors"
	"fmt"
	"os"
	"time"

	"github.com/concord-search/concord/index"
	"github.com/concord-search/concord/internal/cli"
	"github.com/concord-search/concord/internal/cli/output"
	"github.com/concord-search/concord/internal/source/embedhttp"
)

var embedFlags = []string{"embed", "no-embed", "embed-text-prefix", "embed-query-prefix"}

func (s *settings) declareEmbedFlags() {
	embedding := func() *index.Embedding {
		if s.options.Embedding == nil {
			s.options.Embedding = new(index.Embedding)
		}
		return s.options.Embedding
	}
	f := s.flags
	f.Heading("Vectors, for query --meaning (remembered for the index)")
	f.TextFunc("--embed MODEL", "keep a vector for every few sentences, from the\nserver at $CONCORD_EMBED_URL", func(model string) error {
		if model == "" {
			return errors.New("the name of the model is empty")
		}
		embedding().Model = model
		return nil
	})
	f.TextFunc("--embed-text-prefix TEXT", "what the model wants before the text, if anything", func(prefix string) error {
		embedding().TextPrefix = prefix
		return nil
	})
	f.TextFunc("--embed-query-prefix TEXT", "and before a query", func(prefix string) error {
		embedding().QueryPrefix = prefix
		return nil
	})
	f.Switch("--no-embed", "drop the vectors", func() { s.options.Embedding = new(index.Embedding) })
}

// connectEmbedder gives the options an Embedder. A server must be named if --embed is given. Otherwise its lack
// matters only once the index turns out to want a vector.
func (s *settings) connectEmbedder() error {
	client := embedhttp.FromEnvironment(embedhttp.ForIndexing)
	s.options.Embedder = client.Embed
	switch e := s.options.Embedding; {
	case e == nil || *e == index.Embedding{}:
		return nil
	case e.Model == "":
		return errors.New("a prefix needs --embed MODEL")
	}
	return client.Check()
}

// An embedProgress tells how far embedding has come, and how long the rest will take. It rewrites one line of
// a terminal. Anywhere else it adds a line now and then, since embedding can take hours.
type embedProgress struct {
	before  *progress // This is the bar of the reading that comes first.
	isQuiet bool

	began, shown time.Time
	isOnScreen   bool
}

func (p *embedProgress) hasBegun() bool { return !p.began.IsZero() }

func (p *embedProgress) show(done, total int) {
	if !p.hasBegun() {
		p.before.clear()
		p.began = time.Now()
	}
	elapsed, isTerminal := time.Since(p.began), cli.IsTerminal(os.Stderr)
	interval := 200 * time.Millisecond
	if !isTerminal {
		interval = min(max(elapsed/4, 2*time.Second), time.Minute)
	}
	if p.isQuiet || done == 0 || elapsed < interval || time.Since(p.shown) < interval {
		return
	}
	p.shown = time.Now()
	left := time.Duration(float64(elapsed) * float64(total-done) / float64(done)).Round(time.Second)
	line := fmt.Sprintf("embedding: %d of %s (%d%%), about %v left", done, output.Plural(total, "vector"), 100*done/total, left)
	if isTerminal {
		fmt.Fprint(os.Stderr, eraseLine, line)
		p.isOnScreen = true
	} else {
		command.Say("%s", line)
	}
}

const eraseLine = "\r\x1b[K"

func (p *embedProgress) clear() {
	if p.isOnScreen {
		fmt.Fprint(os.Stderr, eraseLine)
		p.isOnScreen = false
	}
}

// sayEmbedFailure says why an update has left vectors missing, if it has.
func sayEmbedFailure(r *index.Report) {
	switch {
	case r.MissingVectors > 0:
		command.Say("%s missing, which the next run will ask for: %v", output.Plural(r.MissingVectors, "vector"), r.EmbedError)
	case r.EmbedError != nil:
		command.Say("the index keeps the model %q: %v", r.Index.Embedding.Model, r.EmbedError)
	}
}
