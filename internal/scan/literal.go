package scan

import (
	"bytes"
	"fmt"

	"github.com/concord-search/concord/internal/fold"
	"github.com/concord-search/concord/internal/segment"
	"github.com/concord-search/concord/internal/sieve"
	"github.com/concord-search/concord/matcher"
)

// mostSieved is the largest batch for which a look at the sieve for each pattern can
// cost less than one shared pass over all the text.
const mostSieved = 512

type literal struct {
	Options
	folded  [][]byte
	longest int
	set     matcher.Set
	probes  []sieve.Probe // nil for a large batch
}

// NewLiteral plans a search for patterns, none of which folds to nothing.
func NewLiteral(patterns []string, options Options) (Plan, error) {
	l := &literal{Options: options, folded: make([][]byte, len(patterns))}
	for i, pattern := range patterns {
		l.folded[i] = options.Mode.Append(nil, []byte(pattern))
		if l.longest = max(l.longest, len(l.folded[i])); len(patterns) <= mostSieved {
			l.probes = append(l.probes, sieve.NewProbe(pattern))
		}
	}
	var err error
	l.set, err = matcher.NewSet(options.Matcher, l.folded)
	return l, err
}

func (l *literal) Candidates(s sieve.Sieve) (sieve.Blocks, error) {
	if len(l.folded) > mostSieved {
		return s.All(), nil
	}
	return admitAny(s, l.probes)
}

func (l *literal) Scan(w *Worker, own segment.Span, yield func(Hit)) error {
	v, err := w.look(own, l.longest-1, l.Options)
	if err != nil {
		return err
	}
	text, owned := v.text[v.from:min(len(v.text), v.to+l.longest-1)], v.to-v.from
	if l.Mode == fold.Exact && !l.WholeWords {
		l.set.Each(text, func(pattern, at int) {
			if start := own.From + int64(at); at < owned {
				yield(Hit{Start: start, End: start + int64(len(l.folded[pattern])), Pattern: int32(pattern)})
			}
		})
		return nil
	}
	l.set.Each(text, func(pattern, at int) {
		if at >= owned {
			return
		}
		from := v.from + at
		if h, ok := v.hit(from, from+len(l.folded[pattern])); ok && !v.repeats(h, from, l.folded[pattern]) {
			h.Pattern = int32(pattern)
			yield(h)
		}
	})
	return nil
}

// repeats reports whether the pattern has the same hit from earlier in one character,
// as "s" has in "ß".
func (v *view) repeats(h Hit, from int, pattern []byte) bool {
	for at := from - 1; v.Mode != fold.Exact && at >= 0 && v.base+int64(v.folded.Origin(at)) == h.Start; at-- {
		if bytes.HasPrefix(v.text[at:], pattern) {
			if earlier, ok := v.hit(at, at+len(pattern)); ok && earlier == h {
				return true
			}
		}
	}
	return false
}

// String names the algorithm that matcher.Auto chose.
func (l *literal) String() string {
	if namer, ok := l.set.(fmt.Stringer); ok {
		return namer.String()
	}
	return string(matcher.SIMD)
}
