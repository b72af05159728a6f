//go:build !purego

#include "textflag.h"

// ONE writes the position of the lowest set bit of AX, and clears that bit.
#define ONE(i) \
	LEAQ   -1(AX), DX;    \
	TZCNTQ AX, CX;        \
	ANDQ   DX, AX;        \
	ADDL   BX, CX;        \
	MOVL   CX, (4*(i))(DI)

#define FOUR(i) ONE(i); ONE(i+1); ONE(i+2); ONE(i+3)

// func writePositions(out *[64]int32, base int32, mask uint64)
TEXT ·writePositions(SB), NOSPLIT, $0-24
	MOVQ out+0(FP), DI
	MOVL base+8(FP), BX
	MOVQ mask+16(FP), AX

sixteen:
	FOUR(0)
	FOUR(4)
	FOUR(8)
	FOUR(12)
	ADDQ  $64, DI
	TESTQ AX, AX
	JNZ   sixteen
	RET
