// Package myers computes edit distances a column of the table at a time, 64
// cells to a machine word (Myers, "A fast bit-vector algorithm for approximate
// string matching based on dynamic programming", 1999, in Hyyrö's formulation).
// A column is kept as the differences between neighbouring cells, each +1, 0 or
// -1.
package myers

import (
	"math/bits"
	"slices"
	"unicode/utf8"
)

// A Pattern is the string down the side of the table. It is safe for concurrent use
// between calls to Reset.
type Pattern struct {
	length, words int
	ascii         []uint64          // ascii[c*words:] has a bit for each place that holds c.
	other         map[rune][]uint64 // This holds such masks for the characters outside ASCII.
	absent        []uint64          // This is the empty mask, for a character that the pattern lacks.
}

// Reset makes p stand for characters, reusing its memory.
func (p *Pattern) Reset(characters []rune) {
	p.length, p.words = len(characters), max(1, (len(characters)+63)/64)
	p.ascii = append(p.ascii[:0], make([]uint64, utf8.RuneSelf*p.words)...)
	p.absent = append(p.absent[:0], make([]uint64, p.words)...)
	clear(p.other)
	for i, r := range characters {
		if uint32(r) >= utf8.RuneSelf && p.other[r] == nil {
			if p.other == nil {
				p.other = map[rune][]uint64{}
			}
			p.other[r] = make([]uint64, p.words)
		}
		p.places(r)[i/64] |= 1 << (i % 64)
	}
}

func (p *Pattern) places(r rune) []uint64 {
	if uint32(r) < utf8.RuneSelf {
		return p.ascii[int(r)*p.words:]
	}
	if places, ok := p.other[r]; ok {
		return places
	}
	return p.absent
}

// Places returns a bit for each of the first 64 places of the pattern that holds r.
func (p *Pattern) Places(r rune) uint64 {
	if uint32(r) < utf8.RuneSelf {
		return p.ascii[int(r)*p.words]
	}
	return p.places(r)[0]
}

// A block is 64 cells of a column. up has a bit for each cell that is one more
// than the cell above it, and down for each that is one less.
type block struct{ up, down uint64 }

// step moves a block one column on. above is the horizontal difference in the
// row just over the block. The result is the horizontal difference in the
// block's row number last.
func (b *block) step(equal uint64, above int, last uint) (below int) {
	rose, fell := uint64(above+1)>>1, uint64(above)>>63
	vertical := equal | b.down
	equal |= fell
	horizontal := (equal&b.up + b.up) ^ b.up | equal
	plus, minus := b.down|^(horizontal|b.up), b.up&horizontal
	below = int(plus>>(last&63)&1) - int(minus>>(last&63)&1)
	plus, minus = plus<<1|rose, minus<<1|fell
	b.up, b.down = minus|^(vertical|plus), plus&vertical
	return below
}

// Distance returns the Levenshtein distance between the pattern and text.
func (p *Pattern) Distance(text []byte) int {
	if p.length == 0 {
		return utf8.RuneCount(text)
	}
	if p.words > 1 {
		distance := p.length
		column := p.Column()
		for _, r := range string(text) {
			distance = column.Extend(r)
		}
		return distance
	}
	// This is step for a lone block, which a BK-tree runs millions of times.
	up, down := ^uint64(0), uint64(0)
	ascii := (*[utf8.RuneSelf]uint64)(p.ascii)
	columns := 0
	for at := 0; at < len(text); columns++ {
		var equal uint64
		if b := text[at]; b < utf8.RuneSelf {
			equal = ascii[b]
			at++
		} else {
			r, size := utf8.DecodeRune(text[at:])
			equal = p.Places(r)
			at += size
		}
		vertical, horizontal := equal|down, (equal&up+up)^up|equal
		plus, minus := (down|^(horizontal|up))<<1|1, (up&horizontal)<<1
		up, down = minus|^(vertical|plus), plus&vertical
	}
	rows := ^uint64(0) >> (64 - p.length)
	return columns + bits.OnesCount64(up&rows) - bits.OnesCount64(down&rows)
}

// Backward reads text from its end, and returns what [Column.Next] would at each character. It reuses
// the memory of distances.
func (p *Pattern) Backward(distances []int32, text []rune) []int32 {
	distances = slices.Grow(distances[:0], len(text))[:len(text)]
	if p.words > 1 {
		column := p.Column()
		for i, r := range slices.Backward(text) {
			distances[i] = int32(column.Next(r))
		}
		return distances
	}
	// This is step for a lone block, kept in registers.
	up, down := ^uint64(0), uint64(0)
	bottom := int32(p.length)
	last := uint(p.length-1) & 63
	for i, r := range slices.Backward(text) {
		equal := p.Places(r)
		vertical, horizontal := equal|down, (equal&up+up)^up|equal
		plus, minus := down|^(horizontal|up), up&horizontal
		bottom += int32(plus>>last&1) - int32(minus>>last&1)
		up, down = minus<<1|^(vertical|plus<<1), plus<<1&vertical
		distances[i] = bottom
	}
	return distances
}

// ClosestPrefix returns the length of the prefix of text that is closest to the pattern, and its distance. Of
// several, it takes the longest. The pattern must have from 1 to 64 characters.
func (p *Pattern) ClosestPrefix(text []rune) (length, distance int) {
	// This is step for a lone block, kept in registers.
	up, down := ^uint64(0), uint64(0)
	bottom := p.length
	distance = bottom
	last := uint(p.length-1) & 63
	for i, r := range text {
		equal := p.Places(r)
		vertical, horizontal := equal|down, (equal&up+up)^up|equal
		plus, minus := down|^(horizontal|up), up&horizontal
		bottom += int(plus>>last&1) - int(minus>>last&1)
		plus = plus<<1 | 1
		up, down = minus<<1|^(vertical|plus), plus&vertical
		if bottom <= distance {
			length, distance = i+1, bottom
		}
	}
	return length, distance
}

// A Column searches a text for a pattern that is not empty.
type Column struct {
	pattern *Pattern
	blocks  []block
	bottom  int
}

// Column returns a column that has read nothing.
func (p *Pattern) Column() *Column {
	c := &Column{pattern: p, blocks: make([]block, p.words)}
	c.Restart()
	return c
}

// Restart forgets the text so far.
func (c *Column) Restart() {
	for i := range c.blocks {
		c.blocks[i] = block{up: ^uint64(0)}
	}
	c.bottom = c.pattern.length
}

// Next reads r, and returns the least distance between the pattern and any
// substring that ends with r.
func (c *Column) Next(r rune) int { return c.advance(r, 0) }

// Extend reads r, and returns the distance of all the text so far. It is not to be
// mixed with Next.
func (c *Column) Extend(r rune) int { return c.advance(r, 1) }

func (c *Column) advance(r rune, change int) int {
	places := c.pattern.places(r)
	last := len(c.blocks) - 1
	for i := range last {
		change = c.blocks[i].step(places[i], change, 63)
	}
	c.bottom += c.blocks[last].step(places[last], change, uint(c.pattern.length-1))
	return c.bottom
}
