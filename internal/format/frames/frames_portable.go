//go:build !amd64 || purego

package frames

// A Verifier unpacks frames. It is for one goroutine, and its zero value is ready.
type Verifier struct{}

func (*Verifier) gather(stored []byte, sum uint32) uint32 { return gatherPortable(stored, 0, sum) }
