package regex

// runLanesPortable reads all the lanes of a block, and returns the AND of their
// last entries. The result is 0 if any lane met an entry that is not known.
func runLanesPortable(table []uint32, block *[lanes * laneSize]byte) uint32 {
	step := func(entry uint32, at int) uint32 {
		entry = table[entry&^(rowSize-1)|uint32(block[at])]
		block[at] = byte(entry)
		return entry
	}
	all := ^uint32(0)
	for first := 0; first < len(block); first += 4 * laneSize { // More than four lanes would not fit the registers.
		var a, b, c, d uint32 = startRow, startRow, startRow, startRow
		for i := first + laneSize - 1; i >= first; i-- {
			a = step(a, i)
			b = step(b, i+laneSize)
			c = step(c, i+2*laneSize)
			d = step(d, i+3*laneSize)
		}
		all &= a & b & c & d
	}
	return all
}
