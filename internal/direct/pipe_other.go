//go:build !linux

package direct

import "io"

func widen(io.Reader) {}
