package scan

import (
	"github.com/concord-search/concord/internal/algo/regex"
	"github.com/concord-search/concord/internal/text/fold"
	"github.com/concord-search/concord/matcher"
)

// A trigger says what an occurrence of one literal of the prefilter means.
type trigger struct {
	anchors    *regex.AnchorGroup // These say which expressions may match there.
	expression int32              // If there are no anchors, this one may.
}

// The clues of an expression are the places in a view near which it may match.
type clues struct {
	places []int32
	vague  bool // Some place is not known to be the start of its match.
}

func (p *regexps) compilePrefilter() (err error) {
	var wanted [][]byte
	groups := map[regex.Site]*regex.AnchorGroup{}
	for i, e := range p.all {
		best := e.need.Best()
		if best == nil {
			p.unfiltered = append(p.unfiltered, int32(i))
			continue
		}
		anchors := regex.Anchors(e.Tree, best, p.prefilterMode)
		for _, a := range anchors {
			if groups[a.Site] == nil {
				groups[a.Site] = new(regex.AnchorGroup)
				wanted = append(wanted, []byte(a.Literal))
				p.triggers = append(p.triggers, trigger{anchors: groups[a.Site]})
			}
			groups[a.Site].Add(a, int32(i))
		}
		if anchors != nil {
			continue
		}
		for _, s := range best {
			wanted = append(wanted, p.prefilterMode.Append(nil, []byte(s)))
			p.triggers = append(p.triggers, trigger{expression: int32(i)})
		}
	}
	if wanted != nil {
		p.prefilter, err = matcher.NewSet(p.Matcher, wanted)
	}
	return err
}

// findClues runs the prefilter, and fills in clues and active. It reports false if the clues are not to be
// used, since literals are everywhere.
func (s *regexpScan) findClues() bool {
	s.denseFor--
	if s.prefilter == nil || s.denseFor >= 0 {
		return false
	}
	text := s.view.text
	if s.prefilterMode != fold.Exact {
		s.caseFolded.Reset(text, s.prefilterMode)
		text = s.caseFolded.Folded
	}
	s.active = append(s.active[:0], s.unfiltered...)
	note := s.noteClue
	s.literals = 0
	isDense := false
	s.prefilter.Each(text, func(literal, at int) {
		if s.literals++; s.literals%64 == 0 && !isDense {
			isDense = s.bitsPay()
		}
		if isDense { // The clues will not be used.
			return
		}
		if t := s.triggers[literal]; t.anchors != nil {
			t.anchors.Each(text, at, note)
		} else {
			s.noteClue(t.expression, at, false)
		}
	})
	if isDense || s.bitsPay() {
		s.clues[0] = clues{places: s.clues[0].places[:0]}
		s.denseFor = denseSpell
		return false
	}
	return true
}

func (s *regexpScan) noteClue(expression int32, at int, opens bool) {
	c := &s.clues[expression]
	if len(c.places) == 0 {
		s.active = append(s.active, expression)
	} else if len(c.places) > s.mostClues(expression) {
		return
	}
	if s.prefilterMode != fold.Exact {
		at = s.caseFolded.Origin(at)
	}
	c.places = append(c.places, int32(at))
	c.vague = c.vague || !opens
}

// mostClues returns the most clues that an expression may have in the view before it is quicker to scan
// all of the view.
func (s *regexpScan) mostClues(expression int32) int {
	if s.all[expression].Barriers.Has(' ') || !s.clues[expression].vague {
		return int(s.span.Size()) / bytesPerWord
	}
	return int(s.span.Size()) / bytesPerLine
}

// bitsPay reports whether there is only one expression, and its literals are so many that its bit program would be
// quicker than looking around each.
func (s *regexpScan) bitsPay() bool {
	const bytesPerLiteral, bytesPerVagueClue = 256, 1024
	size, found := int(s.span.Size()), &s.clues[0]
	areMany := s.literals > size/bytesPerLiteral || found.vague && len(found.places) > size/bytesPerVagueClue
	return areMany && len(s.all) == 1 && s.searchFor(0).usesBits()
}
