//go:build !purego

#include "go_asm.h"
#include "textflag.h"

// STEP puts a lane's code in place of the low byte of its last entry, which makes the next index.
#define STEP(lane, entry) \
	MOVB (lane*const_laneSize)(DI), entry; \
	MOVL (SI)(entry*4), entry;             \
	MOVB entry, (lane*const_laneSize)(DI)

// func runLanes(table []uint32, block *[lanes * laneSize]byte) uint32
TEXT ·runLanes(SB), NOSPLIT, $0-36
	MOVQ table_base+0(FP), SI
	MOVQ block+24(FP), R12
	LEAQ (const_laneSize-1)(R12), DI
	MOVL $const_startRow, AX
	MOVL AX, BX
	MOVL AX, CX
	MOVL AX, DX
	MOVL AX, R8
	MOVL AX, R9
	MOVL AX, R10
	MOVL AX, R11

	PCALIGN $32
step:
	STEP(0, AX)
	STEP(1, BX)
	STEP(2, CX)
	STEP(3, DX)
	STEP(4, R8)
	STEP(5, R9)
	STEP(6, R10)
	STEP(7, R11)
	DECQ DI
	CMPQ DI, R12
	JCC  step

	ANDL BX, AX
	ANDL CX, AX
	ANDL DX, AX
	ANDL R8, AX
	ANDL R9, AX
	ANDL R10, AX
	ANDL R11, AX
	MOVL AX, ret+32(FP)
	RET
