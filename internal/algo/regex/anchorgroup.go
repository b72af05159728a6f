package regex

import (
	"bytes"
	"encoding/binary"
)

// maxGap is the most bytes of a gap that are worth looking through.
const maxGap = 256

// An AnchorGroup holds the anchors of many expressions that differ only in their neighbors. It
// measures the gap once for them all. The zero AnchorGroup is empty.
type AnchorGroup struct {
	site      Site
	neighbors []neighbor
}

type neighbor struct {
	// If the neighbor can lie only where the longest gap ends, then the eight bytes beyond that
	// place, under mask, must equal key. Otherwise both are 0.
	key, mask  uint64
	literal    []byte
	expression int32
	opens      bool
}

// Add enters an anchor of the expression with some number. All the anchors of a group must have the same Site.
func (g *AnchorGroup) Add(a Anchor, expression int32) {
	g.site = a.Site
	n := neighbor{literal: []byte(a.Neighbor), expression: expression, opens: a.Opens}
	var key, mask [8]byte
	size := min(len(n.literal), len(key))
	ones := bytes.Repeat([]byte{0xFF}, size)
	if a.Backward && !a.Gap.Has(n.literal[len(n.literal)-1]) {
		copy(key[len(key)-size:], n.literal[len(n.literal)-size:])
		copy(mask[len(key)-size:], ones)
	} else if !a.Backward && !a.Gap.Has(n.literal[0]) {
		copy(key[:], n.literal)
		copy(mask[:], ones)
	}
	n.key = binary.LittleEndian.Uint64(key[:])
	n.mask = binary.LittleEndian.Uint64(mask[:])
	g.neighbors = append(g.neighbors, n)
}

// Each takes an occurrence of the group's literal at text[at], and yields the expressions that may
// have a match which holds it. Each comes with a place in that match. If opens is set, the match can
// start only at such a place.
func (g *AnchorGroup) Each(text []byte, at int, yield func(expression int32, at int, opens bool)) {
	from, to, beyond, ok := g.gapAt(text, at)
	for i := range g.neighbors {
		n := &g.neighbors[i]
		switch size := len(n.literal); {
		case !ok:
			yield(n.expression, at, n.opens && !g.site.Backward)
		case beyond&n.mask != n.key:
		case !g.site.Backward:
			if n.mask != 0 && size <= 8 || bytes.Contains(text[from:min(to+size, len(text))], n.literal) {
				yield(n.expression, at, n.opens)
			}
		case n.mask != 0 && size <= 8:
			yield(n.expression, from-size, n.opens)
		default:
			for start := max(from-size, 0); ; start++ {
				skip := bytes.Index(text[start:to], n.literal)
				if skip < 0 {
					break
				}
				start += skip
				yield(n.expression, start, n.opens)
			}
		}
	}
}

// gapAt returns the longest gap beside the literal at text[at], and the eight bytes beyond it.
// It reports false if the gap is too long, or comes too near an end of the text.
func (g *AnchorGroup) gapAt(text []byte, at int) (from, to int, beyond uint64, ok bool) {
	gap := &g.site.Gap
	if g.site.Backward {
		for from = at; from >= max(at-maxGap, 8); from-- {
			if !gap.Has(text[from-1]) {
				return from, at, binary.LittleEndian.Uint64(text[from-8:]), true
			}
		}
		return 0, 0, 0, false
	}
	from = at + len(g.site.Literal)
	for to = from; to <= min(from+maxGap, len(text)-8); to++ {
		if !gap.Has(text[to]) {
			return from, to, binary.LittleEndian.Uint64(text[to:]), true
		}
	}
	return 0, 0, 0, false
}
