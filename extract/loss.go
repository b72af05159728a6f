package extract

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"sync"

	"github.com/concord-search/concord/index"
	"github.com/concord-search/concord/internal/source/charset"
)

// losses gathers what the flaws of one document have cost. It is safe for concurrent use.
type losses struct {
	mu      sync.Mutex
	named   []string
	hasMore bool // A hostile document can have millions of flaws, so only the first few are named.
}

func (l *losses) add(loss string) {
	const mostNamed = 5
	l.mu.Lock()
	defer l.mu.Unlock()
	switch {
	case slices.Contains(l.named, loss):
	case len(l.named) < mostNamed:
		l.named = append(l.named, loss)
	default:
		l.hasMore = true
	}
}

// String returns the losses on one line, or "" if there are none.
func (l *losses) String() string {
	l.mu.Lock()
	defer l.mu.Unlock()
	if l.hasMore {
		return strings.Join(l.named, "; ") + "; and more"
	}
	return strings.Join(l.named, "; ")
}

// lose records that a flaw has cost a part of the document, as in "page 3 cannot be read".
// The reader then goes on with the rest.
func (j *job) lose(format string, args ...any) { j.losses.add(title(fmt.Sprintf(format, args...))) }

// isFatal reports whether an error must end the document, because going on would cost too much or serve nobody.
func (x *extraction) isFatal(err error) bool {
	if err == nil {
		return false
	}
	return x.fatal != nil || x.ctx.Err() != nil || x.clock.failed.Load() ||
		errors.Is(err, errExpands) || errors.Is(err, errTooManyMembers) || errors.Is(err, errNoTesseract)
}

// survive records an error in one part of the document as a loss. It returns the error only if that is fatal.
func (j *job) survive(part string, err error) error {
	if err == nil || j.isFatal(err) {
		return err
	}
	j.lose("%s: %v", part, err)
	return nil
}

// losePages records as losses the errors of some pages, which are numbered from 1. Consecutive pages
// with the same error make one loss. It returns only a fatal error.
func (j *job) losePages(failures []error) error {
	for n := 0; n < len(failures); n++ {
		first, err := n, failures[n]
		for err != nil && n+1 < len(failures) && failures[n+1] != nil && failures[n+1].Error() == err.Error() {
			n++
		}
		pages := fmt.Sprint("page ", first+1)
		if n > first {
			pages = fmt.Sprintf("pages %d to %d", first+1, n+1)
		}
		if err := j.survive(pages, err); err != nil {
			return err
		}
	}
	return nil
}

// settle decides the outcome of a document whose reader has returned err. A document that has some text
// keeps it, and the error is a loss. For one that has none, the losses are the error.
func (j *job) settle(err error) error {
	if j.isFatal(err) {
		return err
	}
	hasText := j.clock.unended > 0 && !j.result.OnlyMembers
	if !hasText && j.losses.String() == "" {
		return err
	}
	if err != nil && (hasText || !errors.Is(err, index.ErrBinary)) { // Damage can make a text look binary.
		j.lose("%v", err)
	}
	if !hasText {
		return errors.New(j.losses.String())
	}
	j.result.Loss = j.losses.String()
	return nil
}

// salvaging returns an Opener of as much as can be read of some damaged content. The damage becomes a
// loss, which starts with prefix.
func (j *job) salvaging(prefix string, open charset.Opener) charset.Opener {
	return func() (io.Reader, error) {
		r, err := open()
		return &salvager{job: j, prefix: prefix, source: r}, err
	}
}

// A salvager ends at the first error that is not fatal, and records that error as a loss.
type salvager struct {
	job    *job
	prefix string
	source io.Reader
	err    error
}

func (s *salvager) Read(p []byte) (n int, _ error) {
	if s.err != nil {
		return 0, s.err
	}
	n, s.err = s.source.Read(p)
	if s.err == nil || errors.Is(s.err, io.EOF) || s.job.isFatal(s.err) {
		return n, s.err
	}
	if errors.Is(s.err, io.ErrUnexpectedEOF) {
		s.err = errCutShort
	}
	s.job.lose("%s%v", s.prefix, s.err)
	s.err = io.EOF
	return n, s.err
}
