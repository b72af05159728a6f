//go:build !purego

#include "go_asm.h"
#include "textflag.h"

// These constants are x^(2048+32) and x^(2048-32) modulo the polynomial,
// reflected. Multiplying the halves of a lane by them carries it 256 bytes on.
DATA stride<>+0(SB)/8, $0x11542778a
DATA stride<>+8(SB)/8, $0x1322d1430
GLOBL stride<>(SB), RODATA, $16

// TAKE moves 64 bytes and adds them to sum.
#define TAKE(disp, sum) \
	VMOVDQU64 disp(SI), Z5; \
	VMOVDQU64 Z5, disp(DI); \
	VPXORQ    Z5, sum, sum

#define CARRY(sum) \
	VPCLMULQDQ $0x00, Z4, sum, Z5;  \
	VPCLMULQDQ $0x11, Z4, sum, sum; \
	VPXORQ     Z5, sum, sum

// func gatherAVX512(stored *byte, frames int, state uint32, residue *[256]byte)
TEXT ·gatherAVX512(SB), NOSPLIT, $0-32
	MOVQ stored+0(FP), DI
	LEAQ const_sumSize(DI), SI
	MOVQ frames+8(FP), CX
	IMULQ $(const_Size/256), CX // CX counts the steps that are left.

	MOVL            state+16(FP), AX
	VMOVD           AX, X0
	VPXORQ          Z1, Z1, Z1
	VPXORQ          Z2, Z2, Z2
	VPXORQ          Z3, Z3, Z3
	VBROADCASTI32X4 stride<>(SB), Z4

step:
	TAKE(0, Z0)
	TAKE(64, Z1)
	TAKE(128, Z2)
	TAKE(192, Z3)
	DECQ CX
	JZ   done
	CARRY(Z0)
	CARRY(Z1)
	CARRY(Z2)
	CARRY(Z3)
	ADDQ  $256, DI
	ADDQ  $256, SI
	TESTQ $(const_Size/256-1), CX
	JNZ   step
	ADDQ  $const_sumSize, SI
	JMP   step

done:
	MOVQ      residue+24(FP), AX
	VMOVDQU64 Z0, (AX)
	VMOVDQU64 Z1, 64(AX)
	VMOVDQU64 Z2, 128(AX)
	VMOVDQU64 Z3, 192(AX)
	VZEROUPPER
	RET
