package scan

import (
	"bytes"
	"fmt"
	"unicode/utf8"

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
	consider := func(pattern, at int) {
		from, to := v.from+at, v.from+at+len(l.folded[pattern])
		if at >= owned {
			return
		}
		// Mapping back is the dear part, and a count seldom needs it.
		if w.CountOnly && v.regularAround(from, to) {
			if v.folded.MayEndAt(to) && (!l.WholeWords || fold.IsWholeWord(v.text, from, to)) {
				yield(Hit{Pattern: int32(pattern)})
			}
		} else if h, ok := v.hit(from, to); ok && !v.repeats(h, from, l.folded[pattern]) {
			h.Pattern = int32(pattern)
			yield(h)
		}
	}
	if set, ok := l.set.(wordSet); ok && l.WholeWords {
		w.inner = v.innerBytes(w.inner[:0], text)
		set.EachOutside(text, w.inner, consider)
	} else {
		l.set.Each(text, consider)
	}
	return nil
}

// A wordSet can save itself the occurrences that are plainly inside words.
type wordSet interface {
	EachOutside(text []byte, inner []uint64, yield func(pattern, start int))
}

// innerBytes appends a bit for each byte of text, which starts at v.from, that no whole
// word can touch.
func (v *view) innerBytes(inner []uint64, text []byte) []uint64 {
	for at := 0; at <= len(text); at += 64 {
		var block [64]byte
		copy(block[:], text[at:])
		alphanumeric, _ := fold.Classify(&block)
		if v.Mode != fold.Exact {
			alphanumeric &^= v.folded.Irregular(v.from + at)
		}
		inner = append(inner, alphanumeric)
	}
	return inner
}

// regularAround reports whether text[from:to] is whole characters that, like their
// neighbours, stand for one of their own kind each.
func (v *view) regularAround(from, to int) bool {
	const lastAndNext = 0b11
	return v.Mode != fold.Exact && from > 0 && to < len(v.text) && utf8.RuneStart(v.text[from]) && utf8.RuneStart(v.text[to]) &&
		(v.folded.Irregular(from-1)|v.folded.Irregular(to-1))&lastAndNext == 0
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
