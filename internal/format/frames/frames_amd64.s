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

// TAKE_HALF and CARRY_HALF are TAKE and CARRY for 32 bytes.
#define TAKE_HALF(disp, sum) \
	VMOVDQU disp(SI), Y9; \
	VMOVDQU Y9, disp(DI); \
	VPXOR   Y9, sum, sum

#define CARRY_HALF(sum) \
	VPCLMULQDQ $0x00, Y8, sum, Y9;  \
	VPCLMULQDQ $0x11, Y8, sum, sum; \
	VPXOR      Y9, sum, sum

// func gatherAVX2(stored *byte, frames int, state uint32, residue *[256]byte)
TEXT ·gatherAVX2(SB), NOSPLIT, $0-32
	MOVQ  stored+0(FP), DI
	LEAQ  const_sumSize(DI), SI
	MOVQ  frames+8(FP), CX
	IMULQ $(const_Size/256), CX

	VZEROALL
	MOVL           state+16(FP), AX
	VMOVD          AX, X0
	VBROADCASTI128 stride<>(SB), Y8

step:
	TAKE_HALF(0, Y0)
	TAKE_HALF(32, Y1)
	TAKE_HALF(64, Y2)
	TAKE_HALF(96, Y3)
	TAKE_HALF(128, Y4)
	TAKE_HALF(160, Y5)
	TAKE_HALF(192, Y6)
	TAKE_HALF(224, Y7)
	DECQ CX
	JZ   done
	CARRY_HALF(Y0)
	CARRY_HALF(Y1)
	CARRY_HALF(Y2)
	CARRY_HALF(Y3)
	CARRY_HALF(Y4)
	CARRY_HALF(Y5)
	CARRY_HALF(Y6)
	CARRY_HALF(Y7)
	ADDQ  $256, DI
	ADDQ  $256, SI
	TESTQ $(const_Size/256-1), CX
	JNZ   step
	ADDQ  $const_sumSize, SI
	JMP   step

done:
	MOVQ    residue+24(FP), AX
	VMOVDQU Y0, (AX)
	VMOVDQU Y1, 32(AX)
	VMOVDQU Y2, 64(AX)
	VMOVDQU Y3, 96(AX)
	VMOVDQU Y4, 128(AX)
	VMOVDQU Y5, 160(AX)
	VMOVDQU Y6, 192(AX)
	VMOVDQU Y7, 224(AX)
	VZEROUPPER
	RET

// func extendedFeatures() uint32
TEXT ·extendedFeatures(SB), NOSPLIT, $0-4
	MOVL $7, AX
	XORL CX, CX
	CPUID
	MOVL CX, ret+0(FP)
	RET
