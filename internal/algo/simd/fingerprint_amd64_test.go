//go:build !purego

package simd

import (
	"testing"

	"golang.org/x/sys/cpu"
)

func TestTheAVX2KernelWhereAVX512WouldRun(t *testing.T) {
	if !cpu.X86.HasAVX512BW {
		t.Skip("the other tests run it here")
	}
	cpu.X86.HasAVX512BW = false
	defer func() { cpu.X86.HasAVX512BW = true }()
	TestTheKernelAgreesWithItsTwin(t)
}
