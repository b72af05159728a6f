//go:build !purego

#include "textflag.h"

// FETCH loads the whole entry of one code, and the length of its string.
#define FETCH(disp, entry, length) \
	MOVWLZX disp(SI), length;         \
	ADDL    length, length;           \
	MOVOU   (DX)(length*8), entry;    \
	MOVBLZX 15(DX)(length*8), length; \
	ANDL    $15, length

// SPELL stores an entry, and moves on so that the next overwrites all but its string.
#define SPELL(entry, length) \
	MOVOU entry, (DI); \
	ADDQ  length, DI

// func decodeSSE2(c *Codebook, dst *[Room]byte, codes *byte, count int) (size int)
TEXT ·decodeSSE2(SB), NOSPLIT, $0-40
	MOVQ c+0(FP), DX
	MOVQ dst+8(FP), DI
	MOVQ codes+16(FP), SI
	MOVQ count+24(FP), CX
	JMP  next

	// All the loads of a step come before its stores, so that none waits to learn where a store goes.
	PCALIGN $32
eight:
	FETCH(0, X0, AX)
	FETCH(2, X1, BX)
	FETCH(4, X2, R8)
	FETCH(6, X3, R9)
	FETCH(8, X4, R10)
	FETCH(10, X5, R11)
	FETCH(12, X6, R12)
	FETCH(14, X7, R13)
	SPELL(X0, AX)
	SPELL(X1, BX)
	SPELL(X2, R8)
	SPELL(X3, R9)
	SPELL(X4, R10)
	SPELL(X5, R11)
	SPELL(X6, R12)
	SPELL(X7, R13)
	ADDQ $16, SI

next:
	SUBQ $8, CX
	JGE  eight
	ADDQ $8, CX
	JZ   done

one:
	FETCH(0, X0, AX)
	SPELL(X0, AX)
	ADDQ $2, SI
	DECQ CX
	JNZ  one

done:
	SUBQ dst+8(FP), DI
	MOVQ DI, size+32(FP)
	RET
