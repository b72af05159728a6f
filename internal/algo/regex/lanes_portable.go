//go:build !amd64 || purego

package regex

func runLanes(table []uint32, block *[lanes * laneSize]byte) uint32 {
	return runLanesPortable(table, block)
}
