//go:build !purego

#include "go_asm.h"
#include "textflag.h"

// FITS writes a bit for each of 32 positions at which all three bytes fit.
#define FITS(disp, out) \
	VPOR      disp(SI)(R8*1), Y3, Y6;  \
	VPOR      disp(SI)(R9*1), Y4, Y7;  \
	VPOR      disp(SI)(R10*1), Y5, Y8; \
	VPCMPEQB  Y6, Y0, Y6;              \
	VPCMPEQB  Y7, Y1, Y7;              \
	VPCMPEQB  Y8, Y2, Y8;              \
	VPAND     Y6, Y7, Y7;              \
	VPAND     Y7, Y8, Y8;              \
	VPMOVMSKB Y8, out

// func markStencilAVX2(s *Stencil, bitmap *uint64, words int, text *byte)
TEXT ·markStencilAVX2(SB), NOSPLIT, $0-32
	MOVQ         s+0(FP), AX
	MOVQ         bitmap+8(FP), DI
	MOVQ         words+16(FP), CX
	MOVQ         text+24(FP), SI
	MOVQ         (Stencil_fingerprint+Fingerprint_offset+0)(AX), R8
	MOVQ         (Stencil_fingerprint+Fingerprint_offset+8)(AX), R9
	MOVQ         (Stencil_fingerprint+Fingerprint_offset+16)(AX), R10
	VPBROADCASTB (Stencil_fingerprint+Fingerprint_value+0)(AX), Y0
	VPBROADCASTB (Stencil_fingerprint+Fingerprint_value+1)(AX), Y1
	VPBROADCASTB (Stencil_fingerprint+Fingerprint_value+2)(AX), Y2
	VPBROADCASTB (Stencil_open+0)(AX), Y3
	VPBROADCASTB (Stencil_open+1)(AX), Y4
	VPBROADCASTB (Stencil_open+2)(AX), Y5

	PCALIGN $32
step:
	FITS(0, AX)
	FITS(32, BX)
	SHLQ $32, BX
	ORQ  BX, AX
	MOVQ AX, (DI)
	ADDQ $64, SI
	ADDQ $8, DI
	DECQ CX
	JNZ  step

	VZEROUPPER
	RET

// The bit of a row for each high half of a byte. There is none for a byte that is not ASCII.
DATA  columns<>+0(SB)/8, $0x8040201008040201
DATA  columns<>+8(SB)/8, $0
GLOBL columns<>(SB), RODATA|NOPTR, $16

// OUTSIDE writes a bit for each of 32 bytes that is not in the class.
#define OUTSIDE(disp, out) \
	VMOVDQU   disp(SI), Y5; \
	VPSHUFB   Y5, Y0, Y6;   \
	VPSRLW    $4, Y5, Y7;   \
	VPAND     Y2, Y7, Y7;   \
	VPSHUFB   Y7, Y1, Y7;   \
	VPAND     Y6, Y7, Y7;   \
	VPCMPEQB  Y3, Y7, Y7;   \
	VPAND     Y4, Y5, Y5;   \
	VPANDN    Y7, Y5, Y7;   \
	VPMOVMSKB Y7, out

// func markClassAVX2(c *Class, bitmap *uint64, words int, text *byte)
TEXT ·markClassAVX2(SB), NOSPLIT, $0-32
	MOVQ           c+0(FP), AX
	MOVQ           bitmap+8(FP), DI
	MOVQ           words+16(FP), CX
	MOVQ           text+24(FP), SI
	VBROADCASTI128 Class_rows(AX), Y0
	VBROADCASTI128 columns<>(SB), Y1
	MOVL           $0x0F, BX
	VMOVD          BX, X2
	VPBROADCASTB   X2, Y2
	VPXOR          Y3, Y3, Y3
	VPBROADCASTQ   Class_high(AX), Y4

	PCALIGN $32
step:
	OUTSIDE(0, AX)
	OUTSIDE(32, BX)
	SHLQ $32, BX
	ORQ  BX, AX
	NOTQ AX
	MOVQ AX, (DI)
	ADDQ $64, SI
	ADDQ $8, DI
	DECQ CX
	JNZ  step

	VZEROUPPER
	RET

DATA  backwards<>+0(SB)/8, $0x08090A0B0C0D0E0F
DATA  backwards<>+8(SB)/8, $0x0001020304050607
GLOBL backwards<>(SB), RODATA|NOPTR, $16

// func reverseAVX2(dst, src *byte, size int)
TEXT ·reverseAVX2(SB), NOSPLIT, $0-24
	MOVQ           dst+0(FP), DI
	MOVQ           src+8(FP), SI
	MOVQ           size+16(FP), CX
	VBROADCASTI128 backwards<>(SB), Y0

step:
	VMOVDQU     -16(SI)(CX*1), X1
	VINSERTI128 $1, -32(SI)(CX*1), Y1, Y1
	VPSHUFB     Y0, Y1, Y1
	VMOVDQU     Y1, (DI)
	ADDQ        $32, DI
	SUBQ        $32, CX
	JNZ         step

	VZEROUPPER
	RET
