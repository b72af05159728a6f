package regex

import (
	"regexp/syntax"
	"slices"

	"github.com/concord-search/concord/internal/text/fold"
)

// shortestAnchor keeps out literals that are so common that looking around each would cost more
// than running an automaton over all the text.
const shortestAnchor = 3

// An Anchor is a literal of a match, with what must lie on one side of it: a gap, and then another
// literal. In `made a [a-z]+ note`, "made a " is followed by letters and then by " note". Looking
// for that is far cheaper than starting an automaton.
type Anchor struct {
	Site
	Neighbor string // This is the literal on the other side of the gap.
	Opens    bool   // The match starts with the earlier of the two literals.
}

// A Site is a literal with a gap beside it.
type Site struct {
	Literal  string
	Gap      ByteSet // The gap holds only these bytes. It may be empty.
	Backward bool    // The gap comes before the literal.
}

// A run is some consecutive parts of an expression that match few strings, none of them empty.
type run struct {
	strings []string
	gap     ByteSet // The bytes that the parts since the run before can match.
	opens   bool    // Nothing comes before the run.
}

// Anchors returns anchors of which every match of re holds at least one, in text that is folded
// in some mode. It returns nil if there are none, or if they would not hold the best literals.
func Anchors(re *syntax.Regexp, best []string, mode fold.Mode) (anchors []Anchor) {
	runs := runsOf(re.Simplify())
	at := slices.IndexFunc(runs, func(r run) bool { return slices.Equal(r.strings, best) })
	if at < 0 || len(runs) < 2 || slices.ContainsFunc(best, func(s string) bool { return len(s) < shortestAnchor }) {
		return nil
	}
	first := max(at-1, 0) // The pair of runs is this one and the next. The earlier pair may open the match.
	neighbors := runs[first].strings
	if at == first {
		neighbors = runs[first+1].strings
	}
	if len(best)*len(neighbors) > maxStrings {
		return nil
	}
	gap := runs[first+1].gap
	if mode != fold.Exact {
		gap[1] |= (1<<26 - 1) << ('a' - 64) // Characters that are not ASCII can fold to these letters too.
	}
	for _, literal := range best {
		for _, neighbor := range neighbors {
			site := Site{Literal: mode.String(literal), Gap: gap, Backward: at != first}
			anchors = append(anchors, Anchor{Site: site, Neighbor: mode.String(neighbor), Opens: runs[first].opens})
		}
	}
	return anchors
}

// runsOf cuts the outermost sequence of an expression into runs, as sequenceFacts does.
func runsOf(re *syntax.Regexp) (runs []run) {
	parts := sequenceOf(nil, re)
	current := run{strings: []string{""}, opens: true}
	first := 0 // The current strings come from the parts from this one on.
	addGap := func(gap []*syntax.Regexp) {
		const everything, lineEnds = ^uint64(0), 1<<'\n' | 1<<'\r'
		for _, part := range gap {
			addTaken(&current.gap, part)
			current.gap[2], current.gap[3] = everything, everything
			current.opens = false
		}
		if current.gap[0]&lineEnds != 0 {
			current.gap[0] |= lineEnds
		}
	}
	endRun := func(end int) {
		if slices.Contains(current.strings, "") {
			addGap(parts[first:end])
		} else {
			runs = append(runs, current)
			current = run{}
		}
		current.strings = []string{""}
		first = end
	}
	for i, part := range parts {
		strings := new(analysis).of(part).strings
		if strings == nil || len(current.strings)*len(strings) > maxStrings {
			endRun(i)
		}
		if strings == nil {
			addGap(parts[i : i+1])
			first = i + 1
		} else {
			current.strings = product(current.strings, strings)
		}
	}
	endRun(len(parts))
	return runs
}

// sequenceOf appends the parts that re matches one after another.
func sequenceOf(parts []*syntax.Regexp, re *syntax.Regexp) []*syntax.Regexp {
	if re.Op != syntax.OpConcat && re.Op != syntax.OpCapture {
		return append(parts, re)
	}
	for _, sub := range re.Sub {
		parts = sequenceOf(parts, sub)
	}
	return parts
}
