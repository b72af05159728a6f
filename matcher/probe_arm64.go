//go:build !purego

package matcher

func (p *probe) next(text []byte, start, end int) (at int, mask uint64) {
	return nextNEON(p, &text[0], start, end)
}

//go:noescape
func nextNEON(p *probe, text *byte, start, end int) (at int, mask uint64)
