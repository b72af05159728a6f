//go:build !purego

#include "go_asm.h"
#include "textflag.h"

// Each 32-bit lane of laneNumbers has its number in all four bytes.
DATA laneNumbers<>+0(SB)/8, $0x0101010100000000
DATA laneNumbers<>+8(SB)/8, $0x0303030302020202
GLOBL laneNumbers<>(SB), RODATA, $16

#define SPREAD(value, x, y) \
	MOVL         value, AX; \
	VMOVD        AX, x;     \
	VPBROADCASTD x, y

// FETCH fills y with the word of the filter for one of the eight samples from AX on. Loads and
// blends cost no more than a gather where that is fast, and far less where it is not.
#define FETCH(lane, y) \
	MOVL         (batch_words+4*lane)(DI)(AX*4), CX; \
	VPBROADCASTD (DX)(CX*4), y

// FETCH_TWO leaves the words for an even lane and the next in those lanes of y.
#define FETCH_TWO(lane, y) \
	FETCH(lane, y);      \
	FETCH((lane+1), Y15); \
	VPBLENDD $0xAA, Y15, y, y

// func siftAVX2(b *batch, text *byte, samples, step int, highMask uint32, filter *uint32, shift uint, setBits *[256][8]byte) (passed int)
TEXT ·siftAVX2(SB), NOSPLIT, $0-72
	MOVQ b+0(FP), DI
	MOVQ text+8(FP), SI
	MOVQ samples+16(FP), R8
	MOVQ step+24(FP), R9
	MOVQ filter+40(FP), DX
	MOVQ setBits+56(FP), R10

	// Y0 is the shuffle that puts the four bytes from i*step on in lane i of each half.
	SPREAD(R9, X1, Y1)
	VBROADCASTI128 laneNumbers<>(SB), Y0
	VPMULLD        Y1, Y0, Y0
	SPREAD($0x03020100, X1, Y1)
	VPADDB         Y1, Y0, Y0
	MOVL           highMask+32(FP), BX
	SPREAD(BX, X1, Y1)
	SPREAD($const_lowFactor, X2, Y2)
	SPREAD($const_highFactor, X3, Y3)
	MOVQ           shift+48(FP), BX
	SPREAD(BX, X4, Y4)
	XORL           AX, AX

hash:
	VMOVDQU     (SI), X5
	VINSERTI128 $1, (SI)(R9*4), Y5, Y5
	VMOVDQU     4(SI), X6
	VINSERTI128 $1, 4(SI)(R9*4), Y6, Y6
	VPSHUFB     Y0, Y5, Y5
	VPSHUFB     Y0, Y6, Y6
	VPAND       Y1, Y6, Y6
	VPMULLD     Y2, Y5, Y5
	VPMULLD     Y3, Y6, Y6
	VPADDD      Y5, Y6, Y5
	VMOVDQU     Y5, batch_hashes(DI)(AX*4)
	VPSRLVD     Y4, Y5, Y5
	VMOVDQU     Y5, batch_words(DI)(AX*4)
	LEAQ        (SI)(R9*8), SI
	ADDQ        $8, AX
	CMPQ        AX, R8
	JLT         hash

	SPREAD($const_bitsFactor, X0, Y0)
	SPREAD($31, X1, Y1)
	SPREAD($0x00080008, X2, Y2)
	VPXOR X3, X3, X3 // Each 16-bit lane of X3 follows AX.
	XORL  AX, AX
	XORL  BX, BX

test:
	FETCH_TWO(0, Y4)
	FETCH_TWO(2, Y5)
	FETCH_TWO(4, Y6)
	FETCH_TWO(6, Y7)
	VPBLENDD $0xCC, Y5, Y4, Y4
	VPBLENDD $0xCC, Y7, Y6, Y6
	VPBLENDD $0xF0, Y6, Y4, Y4

	VPMULLD   batch_hashes(DI)(AX*4), Y0, Y5
	VPSRLD    $22, Y5, Y6
	VPSRLD    $27, Y5, Y5
	VPAND     Y1, Y6, Y6
	VPSLLVD   Y5, Y4, Y5
	VPSLLVD   Y6, Y4, Y6
	VPAND     Y5, Y6, Y5
	VMOVMSKPS Y5, CX

	// Eight numbers are always written, and those of the samples that passed are counted.
	VPMOVZXBW (R10)(CX*8), X5
	VPADDW    X3, X5, X5
	VMOVDQU   X5, batch_passed(DI)(BX*2)
	POPCNTL   CX, CX
	ADDQ      CX, BX
	VPADDW    X2, X3, X3
	ADDQ      $8, AX
	CMPQ      AX, R8
	JLT       test

	VZEROUPPER
	MOVQ BX, passed+64(FP)
	RET
