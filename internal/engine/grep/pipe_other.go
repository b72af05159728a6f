//go:build !linux

package grep

import "io"

func widen(io.Reader) {}
