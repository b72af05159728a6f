//go:build !purego

#include "textflag.h"

// func takeMost(own, block []byte, bit int) (done int)
TEXT ·takeMost(SB), NOSPLIT, $0-64
	MOVQ own_base+0(FP), DI
	MOVQ own_len+8(FP), CX
	MOVQ block_base+24(FP), SI
	MOVQ bit+48(FP), X4
	PXOR X5, X5
	ANDQ $~31, CX
	MOVQ CX, done+56(FP)
	XORQ AX, AX
	JMP  test

loop:
	// Each byte of the block is 0 or 1, so no bit is shifted into the next byte.
	MOVOU (SI)(AX*1), X0
	MOVOU 16(SI)(AX*1), X1
	MOVOU (DI)(AX*1), X2
	MOVOU 16(DI)(AX*1), X3
	PSLLQ X4, X0
	PSLLQ X4, X1
	POR   X2, X0
	POR   X3, X1
	MOVOU X0, (DI)(AX*1)
	MOVOU X1, 16(DI)(AX*1)
	MOVOU X5, (SI)(AX*1)
	MOVOU X5, 16(SI)(AX*1)
	ADDQ  $32, AX

test:
	CMPQ AX, CX
	JB   loop
	RET

// PAIR interleaves eight rows of the next two planes, and moves R8 past those planes.
#define PAIR(X) \
	MOVQ      (R8), X;        \
	MOVQ      (R8)(DX*1), X7; \
	PUNPCKLBW X7, X;          \
	LEAQ      (R8)(DX*2), R8

// ZIP interleaves A and B, into A for the low halves and into HIGH for the high halves.
#define ZIP(LOW_OP, HIGH_OP, A, B, HIGH) \
	MOVO    A, HIGH; \
	LOW_OP  B, A;    \
	HIGH_OP B, HIGH

// func interleaveMost(tile []uint64, planes *byte) (done int)
TEXT ·interleaveMost(SB), NOSPLIT, $0-40
	MOVQ tile_base+0(FP), DI
	MOVQ tile_len+8(FP), DX
	MOVQ planes+24(FP), SI
	MOVQ DX, CX
	ANDQ $~7, CX
	MOVQ CX, done+32(FP)
	XORQ AX, AX
	JMP  test

loop:
	LEAQ  (SI)(AX*1), R8
	PAIR(X0)
	PAIR(X1)
	PAIR(X2)
	PAIR(X3)
	ZIP(PUNPCKLWL, PUNPCKHWL, X0, X1, X4)
	ZIP(PUNPCKLWL, PUNPCKHWL, X2, X3, X5)
	ZIP(PUNPCKLLQ, PUNPCKHLQ, X0, X2, X1)
	ZIP(PUNPCKLLQ, PUNPCKHLQ, X4, X5, X3)
	MOVOU X0, (DI)(AX*8)
	MOVOU X1, 16(DI)(AX*8)
	MOVOU X4, 32(DI)(AX*8)
	MOVOU X3, 48(DI)(AX*8)
	ADDQ  $8, AX

test:
	CMPQ AX, CX
	JB   loop
	RET
