//go:build !purego

package regex

// runLanes is [runLanesPortable] in three instructions a byte. It checks no bounds, so every entry
// must lead to a row of the table.
//
//go:noescape
func runLanes(table []uint32, block *[lanes * laneSize]byte) uint32
