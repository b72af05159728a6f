//go:build !amd64 || purego

package expression

func runLanes(table []uint32, block *[lanes * laneSize]byte) uint32 {
	return runLanesPortable(table, block)
}
