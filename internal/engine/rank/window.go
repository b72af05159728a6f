package rank

import (
	"math/bits"

	"github.com/concord-search/concord/internal/text/position"
)

// These constants give the parts of a window's score, beside the rarity of its terms.
const (
	// halvingGap is how many other tokens in a window halve the worth of all its terms but the rarest.
	halvingGap = 80
	// A word earns adjacentPoints for coming straight after the one that was typed before it. It
	// earns nearPoints for coming at most maxLink tokens after either of the two typed before it.
	adjacentPoints, nearPoints points = 2000, 1200
	maxLink                           = 3
	// Repeated terms earn up to repeatPoints, which they reach when each occurs fullRepeats more times.
	repeatPoints points = 200
	fullRepeats  points = 3
)

// A window is the text from one hit to another, at most maxPassage bytes.
type window struct {
	position.Span
	score points
}

// A link records the slots for which a hit follows an earlier word in the order typed. near[n] has the slots
// whose earlier word is at most n tokens back, since a window may start no further back than that.
type link struct {
	adjacent set
	near     [maxLink + 1]set
}

// appendLinks appends the link of each hit.
func (m *model) appendLinks(links []link, hits []hit) []link {
	for i := range hits {
		var l link
		for before := i - 1; before >= 0 && hits[i].token-hits[before].token <= maxLink; before-- {
			back, earlier := hits[i].token-hits[before].token, hits[before].term
			for slots := m.weights[hits[i].term].slots; slots != 0 && back > 0; slots &= slots - 1 {
				slot := bits.TrailingZeros64(uint64(slots))
				if back == 1 && m.slots[slot].adjacent.has(earlier) {
					l.adjacent |= 1 << slot
				}
				for n := back; n <= maxLink && m.slots[slot].near.has(earlier); n++ {
					l.near[n] |= 1 << slot
				}
			}
		}
		links = append(links, l)
	}
	return links
}

// An accumulator holds the score of a window that grows by one hit at a time.
type accumulator struct {
	present        set
	gains          [64]points // Each term that is present has the gain of its best sense.
	earned         [64]int32  // Each term that is present has earned its gain so many times.
	sum, rarest    points
	repeated       points // This sums the gains of the hits beyond those that earn.
	adjacent, near set
	gap            int // This counts the tokens that are not hits.
	first, last    int // These are the token numbers of the first and the last hit.
}

// start empties the accumulator, for a window whose first hit has this token number.
func (a *accumulator) start(token int) {
	a.present, a.sum, a.rarest, a.repeated, a.adjacent, a.near = 0, 0, 0, 0, 0, 0
	a.gap = 0
	a.first, a.last = token, token
}

func (a *accumulator) add(m *model, h *hit, l *link) {
	w, t := &m.weights[h.term], h.term&63
	gain := w.gains[h.sense]
	if !a.present.has(t) {
		a.present |= 1 << t
		a.gains[t], a.earned[t] = gain, 1
		a.sum += gain
	} else {
		before := a.gains[t]
		a.gains[t] = max(gain, before)
		a.sum += (a.gains[t] - before) * points(a.earned[t])
		if a.earned[t] < w.uses {
			a.earned[t]++
			a.sum += a.gains[t]
		} else {
			a.repeated += min(gain, before)
		}
	}
	a.rarest = max(a.rarest, gain)
	a.gap += max(h.token-a.last-1, 0)
	a.last = h.token
	if h.token > a.first {
		a.adjacent |= l.adjacent
		a.near |= l.near[min(h.token-a.first, maxLink)]
	}
}

// spread returns what is left of p in a window that has gap other tokens.
func spread(p points, gap int) points { return p * halvingGap / points(halvingGap+gap) }

func (a *accumulator) forOrder() points {
	return adjacentPoints*points(bits.OnesCount64(uint64(a.adjacent))) + nearPoints*points(bits.OnesCount64(uint64(a.near&^a.adjacent)))
}

func (a *accumulator) forRepeats(m *model) points {
	if a.repeated == 0 {
		return 0
	}
	return repeatPoints * min(a.repeated, fullRepeats*m.total) / (fullRepeats * m.total)
}

func (a *accumulator) score(m *model) points {
	return a.rarest + spread(a.sum-a.rarest, a.gap) + a.forOrder() + a.forRepeats(m)
}

// upperBound returns a bound on the score that is quicker to test than the score is to work out.
func (a *accumulator) upperBound() upperBound {
	return upperBound{a.rarest, a.sum - a.rarest, a.forOrder() + repeatPoints}
}

// An upperBound holds the parts of the highest score that a set of terms allows.
type upperBound struct{ rarest, others, bonuses points }

// at returns the highest score of a window that has at least gap other tokens.
func (c upperBound) at(gap int) points { return c.rarest + spread(c.others, gap) + c.bonuses }

// reaches reports whether at(gap) is at least a threshold. It spares the division, which is slow.
func (c upperBound) reaches(gap int, threshold points) bool {
	return int64(c.others)*halvingGap >= int64(threshold-c.rarest-c.bonuses)*int64(halvingGap+gap)
}

// withLinks returns a bound for the windows of some hits, which can earn only for the order that those have.
func (c upperBound) withLinks(links []link) upperBound {
	var a accumulator
	for i := range links {
		a.adjacent |= links[i].adjacent
		a.near |= links[i].near[maxLink]
	}
	c.bonuses = min(c.bonuses, repeatPoints+a.forOrder())
	return c
}

// upperBound returns the bound on the score of a window that has only these terms.
func (m *model) upperBound(terms set) (c upperBound) {
	if terms&m.required != m.required || terms&^m.excluded == 0 {
		return c
	}
	for rest := terms &^ m.excluded; rest != 0; rest &= rest - 1 {
		w := &m.weights[bits.TrailingZeros64(uint64(rest))]
		c.others += w.most
		c.rarest = max(c.rarest, w.best)
	}
	c.others -= c.rarest
	c.bonuses = repeatPoints
	for i := range m.slots {
		switch s := &m.slots[i]; {
		case !terms.has(s.term):
		case terms&s.adjacent != 0:
			c.bonuses += adjacentPoints
		case terms&s.near != 0:
			c.bonuses += nearPoints
		}
	}
	return c
}

// appendWindows appends the windows that start at the first hit, have all the required terms, and score at least
// threshold. It leaves out a window that scores no more than a shorter one.
func (m *model) appendWindows(windows []window, a *accumulator, hits []hit, links []link, c upperBound, threshold points) []window {
	a.start(hits[0].token)
	span := hits[0].Span
	for i := range hits {
		span.To = max(span.To, hits[i].To)
		if span.Size() > maxPassage {
			break
		}
		a.add(m, &hits[i], &links[i])
		if !c.reaches(a.gap, threshold) {
			break
		} else if !a.upperBound().reaches(a.gap, threshold) {
			continue
		}
		if score := a.score(m); score >= threshold && a.present&m.required == m.required {
			windows = append(windows, window{span, score})
			threshold = score + 1
		}
	}
	return windows
}

// startsAtOnce is how many consecutive hits anyStartReaches rules out together.
const startsAtOnce = 12

// anyStartReaches reports whether a window that starts at one of the first startsAtOnce hits could score threshold.
// It scores a window that has all of those hits, as if nothing stood between them, and goes on as far as the last could.
func (m *model) anyStartReaches(a *accumulator, hits []hit, links []link, c upperBound, threshold points) bool {
	a.start(hits[0].token)
	for i := 0; i < len(hits) && hits[i].From-hits[startsAtOnce-1].From <= maxPassage; i++ {
		a.add(m, &hits[i], &links[i])
		if i < startsAtOnce {
			a.gap = 0
		}
		if a.upperBound().reaches(a.gap, threshold) {
			return true
		} else if !c.reaches(a.gap, threshold) {
			break
		}
	}
	return false
}
