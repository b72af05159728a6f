//go:build purego || !(amd64 || arm64)

package matcher

func (p *probe) next(text []byte, start, end int) (at int, mask uint64) {
	return p.nextPortable(text, start, end)
}
