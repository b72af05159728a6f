package rank

import (
	"cmp"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/concord-search/concord/internal/text/position"
)

// A candidate is the best window that starts at one hit.
type candidate struct {
	window
	extent int32
}

// compareCandidates puts the better first. Extents are in the order of their paths.
func compareCandidates(a, b candidate) int {
	return cmp.Or(cmp.Compare(b.score, a.score), cmp.Compare(a.extent, b.extent), cmp.Compare(a.From, b.From), cmp.Compare(a.To, b.To))
}

// A pool holds the candidates that may yet be in the result. It is safe for concurrent use.
//
// The result is the best candidates whose passages do not overlap. So for a result of ten, the tenth best
// candidate is not a safe threshold. The tenth best of the candidates that lie far apart is safe: each of them
// is either in the result, or kept out by a better passage that can touch none of the others.
type pool struct {
	limit     int
	threshold atomic.Pointer[candidate] // It is nil until there are enough candidates.

	mu         sync.Mutex
	candidates []candidate
	settled    int // This is how many candidates there were when the threshold was last raised.
}

// minScore returns the score that a window needs, if it starts in this extent at or after this offset.
func (p *pool) minScore(extent int32, offset int64) points {
	switch threshold := p.threshold.Load(); {
	case threshold == nil:
		return 1
	case extent > threshold.extent || extent == threshold.extent && offset > threshold.From:
		return threshold.score + 1 // The window would lose a tie.
	default:
		return threshold.score
	}
}

func (p *pool) add(candidates []candidate) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.candidates = append(p.candidates, candidates...)
	if len(p.candidates) >= p.limit && len(p.candidates) > p.settled+p.settled/8 {
		p.raiseThreshold()
		p.settled = len(p.candidates)
	}
}

func (p *pool) raiseThreshold() {
	slices.SortFunc(p.candidates, compareCandidates)
	taken := claims{}
	count := 0
	for i, c := range p.candidates {
		// A candidate's passage lies within maxPassage of its start, and another passage must fit between two of
		// them.
		const reach = maxPassage + maxPassage/2
		if taken.claim(c.extent, position.Span{From: max(c.From-reach, 0), To: c.From + reach}) {
			count++
		}
		if count == p.limit {
			p.threshold.Store(&c)
			p.candidates = p.candidates[:i+1]
			return
		}
	}
}

// claims is a set of spans that do not overlap. Each is listed under every bucket of the text that it touches.
type claims map[bucket][]position.Span

type bucket struct {
	extent int32
	number int64
}

// claim adds a span unless it overlaps another, and reports whether it did.
func (c claims) claim(extent int32, span position.Span) bool {
	const bucketSize = 16 << 10
	for number := span.From / bucketSize; number <= span.To/bucketSize; number++ {
		if slices.ContainsFunc(c[bucket{extent, number}], func(s position.Span) bool { return s.From < span.To && span.From < s.To }) {
			return false
		}
	}
	for number := span.From / bucketSize; number <= span.To/bucketSize; number++ {
		c[bucket{extent, number}] = append(c[bucket{extent, number}], span)
	}
	return true
}
