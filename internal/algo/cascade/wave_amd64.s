//go:build !purego

#include "go_asm.h"
#include "textflag.h"

// Lane i of slidingBytes picks bytes i to i+7.
DATA slidingBytes<>+0(SB)/8, $0x0706050403020100
DATA slidingBytes<>+8(SB)/8, $0x0807060504030201
DATA slidingBytes<>+16(SB)/8, $0x0908070605040302
DATA slidingBytes<>+24(SB)/8, $0x0a09080706050403
DATA slidingBytes<>+32(SB)/8, $0x0b0a090807060504
DATA slidingBytes<>+40(SB)/8, $0x0c0b0a0908070605
DATA slidingBytes<>+48(SB)/8, $0x0d0c0b0a09080706
DATA slidingBytes<>+56(SB)/8, $0x0e0d0c0b0a090807
GLOBL slidingBytes<>(SB), RODATA, $64

// Both kernels take eight positions a step, with AX counting them.
#define ARGUMENTS \
	MOVQ         w+0(FP), DI;         \
	MOVQ         text+8(FP), SI;      \
	MOVQ         flags+16(FP), DX;    \
	VPBROADCASTQ shift+24(FP), Z0;    \
	VPBROADCASTQ mask+32(FP), Z1;     \
	MOVQ         count+40(FP), R8;    \
	MOVQ         $const_hashBase, AX; \
	VPBROADCASTQ AX, Z2;              \
	MOVL         $const_goesOn, AX;   \
	VPBROADCASTD AX, Y3;              \
	MOVL         $const_endsHere, AX; \
	VPBROADCASTD AX, Y4;              \
	XORL         AX, AX

// LOOK_UP finishes the hashes in Z9, and puts their flags in Y10 for the lanes in K4.
#define LOOK_UP \
	VPMULLQ    Z2, Z9, Z9;    \
	VPSRLVQ    Z0, Z9, Z8;    \
	KMOVB      K4, K1;        \
	VPXOR      Y10, Y10, Y10; \
	VPGATHERQD (DX)(Z8*1), K1, Y10

// LIST adds the positions in X6 that have a flag to a list of length n, and leaves their lanes in K2.
#define LIST(flag, list, n) \
	VPTESTMD      flag, Y10, K2;      \
	VPCOMPRESSW.Z X6, K2, X11;        \
	VMOVDQU       X11, list(DI)(n*2); \
	KMOVB         K2, CX;             \
	POPCNTL       CX, CX;             \
	ADDQ          CX, n

// KEEP is LIST for the positions and their hashes.
#define KEEP(flag, list, hashes, n) \
	LEAQ          hashes(DI)(n*8), R11; \
	LIST(flag, list, n);                \
	VPCOMPRESSQ.Z Z9, K2, Z12;          \
	VMOVDQU64     Z12, (R11)

// func beginAVX512(w *wave, text *[Stride + 8]byte, flags *byte, shift uint, mask uint64, count int) (alive int)
TEXT ·beginAVX512(SB), NOSPLIT, $0-56
	ARGUMENTS
	VPOR         Y3, Y4, Y3
	VMOVDQU64    slidingBytes<>(SB), Z5
	VPMOVZXBW    slidingBytes<>(SB), X6
	MOVL         $8, BX
	VPBROADCASTW BX, X7
	KXNORB       K0, K0, K4
	XORL         BX, BX

step:
	VBROADCASTI32X4 (SI)(AX*1), Z9
	VPSHUFB         Z5, Z9, Z9
	VPANDQ          Z1, Z9, Z9
	LOOK_UP
	LIST(Y3, wave_alive, BX)
	VPADDW          X7, X6, X6
	ADDQ            $8, AX
	CMPQ            AX, R8
	JLT             step

	VZEROUPPER
	MOVQ BX, alive+48(FP)
	RET

// func advanceAVX512(w *wave, text *[Stride + 8]byte, flags *byte, shift uint, mask uint64, count int) (alive, ending int)
TEXT ·advanceAVX512(SB), NOSPLIT, $0-64
	ARGUMENTS
	XORL BX, BX
	XORL R9, R9
	MOVL $0xFF, R10 // R10 is the mask of the lanes in use.

step:
	MOVQ R8, CX
	SUBQ AX, CX
	JLE  done
	CMPQ CX, $8
	JGE  whole
	SHLL CX, R10
	NOTL R10

whole:
	KMOVB      R10, K4
	VMOVDQU    wave_alive(DI)(AX*2), X6
	VPMOVZXWD  X6, Y7
	KMOVB      K4, K1
	VPXORQ     Z8, Z8, Z8
	VPGATHERDQ (SI)(Y7*1), K1, Z8
	VPROLQ     $29, wave_hash(DI)(AX*8), Z9
	VPTERNLOGQ $0x78, Z1, Z8, Z9 // Z9 ^= Z8 & Z1
	LOOK_UP
	KEEP(Y3, wave_alive, wave_hash, BX)
	KEEP(Y4, wave_ending, wave_endsHash, R9)
	ADDQ       $8, AX
	JMP        step

done:
	VZEROUPPER
	MOVQ BX, alive+48(FP)
	MOVQ R9, ending+56(FP)
	RET
