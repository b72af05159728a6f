//go:build !linux

package pages

// WidenPipe does nothing: only Linux can resize a pipe.
func WidenPipe(any) {}
