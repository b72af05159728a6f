//go:build !purego

#include "textflag.h"

// func dotAVX2(bytes *byte, weights *int16, size int) int32
TEXT ·dotAVX2(SB), NOSPLIT, $0-28
	MOVQ  bytes+0(FP), SI
	MOVQ  weights+8(FP), DI
	MOVQ  size+16(FP), DX
	XORL  AX, AX
	VPXOR Y0, Y0, Y0

step:
	VPMOVSXBW (SI)(AX*1), Y1
	VPMADDWD  (DI)(AX*2), Y1, Y1
	VPADDD    Y1, Y0, Y0
	ADDQ      $16, AX
	CMPQ      AX, DX
	JLT       step

	// Add the eight sums by halves.
	VEXTRACTI128 $1, Y0, X1
	VPADDD       X1, X0, X0
	VPSHUFD      $0x4E, X0, X1
	VPADDD       X1, X0, X0
	VPSHUFD      $0xB1, X0, X1
	VPADDD       X1, X0, X0
	VMOVD        X0, AX
	VZEROUPPER
	MOVL         AX, ret+24(FP)
	RET
