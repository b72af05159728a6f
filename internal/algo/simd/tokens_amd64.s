//go:build !purego

#include "go_asm.h"
#include "textflag.h"

#define SPLAT(value, x, y) \
	MOVL         $value, CX; \
	VMOVD        CX, x;      \
	VPBROADCASTB x, y

// MIX adds the byte at an offset from each start to the hashes in Y1. Y0 has the bytes before those, and VPSIGNB
// clears a byte whose token has already ended.
#define MIX(offset) \
	VMOVDQU    offset(SI)(AX*1), Y3; \
	VPSIGNB    Y0, Y3, Y0;           \
	VPMADDUBSW Y14, Y0, Y3;          \
	VPMULLW    Y13, Y1, Y1;          \
	VPADDW     Y3, Y1, Y1

// PACK appends the lanes of x whose bits are set in mask.
#define PACK(mask, x) \
	POPCNTL mask, R11;           \
	SHLL    $4, mask;            \
	VPSHUFB (R9)(mask*1), x, x;  \
	VMOVDQU x, (DI)(R10*2);      \
	ADDQ    R11, R10

// func hashTokensAVX2(text *byte, size int, hashes *uint16, offsets *int32, packs *[256][16]byte) int
TEXT ·hashTokensAVX2(SB), NOSPLIT, $0-48
	MOVQ text+0(FP), SI
	MOVQ size+8(FP), DX
	MOVQ hashes+16(FP), DI
	MOVQ offsets+24(FP), R8
	MOVQ packs+32(FP), R9

	// The first pass is lowerTokenByte. An addition moves each range to the least signed bytes.
	SPLAT(0x20, X8, Y8)
	SPLAT(0x1F, X9, Y9)   // 0x80 - 'a'
	SPLAT(0x9A, X10, Y10) // 0x80 + 26
	SPLAT(0x50, X11, Y11) // 0x80 - '0'
	SPLAT(0x8A, X12, Y12) // 0x80 + 10
	XORL AX, AX

lower:
	VMOVDQU  (SI)(AX*1), Y0
	VPOR     Y8, Y0, Y1
	VPADDB   Y9, Y1, Y2
	VPCMPGTB Y2, Y10, Y2
	VPADDB   Y11, Y0, Y3
	VPCMPGTB Y3, Y12, Y3
	VPOR     Y2, Y3, Y2
	VPAND    Y2, Y1, Y1
	VMOVDQU  Y1, (SI)(AX*1)
	ADDQ     $32, AX
	CMPQ     AX, DX
	JLT      lower

	// Two tokens cannot start side by side, so each pair of bytes needs only one 16-bit lane for a hash.
	MOVL         $const_hashMultiplier, CX
	VMOVD        CX, X13
	VPBROADCASTW X13, Y13
	SPLAT(1, X14, Y14)
	VPXOR        Y12, Y12, Y12
	XORL         AX, AX
	XORL         R10, R10

hash:
	VPCMPEQB   -1(SI)(AX*1), Y12, Y0
	VPAND      (SI)(AX*1), Y0, Y0
	VPMADDUBSW Y14, Y0, Y1
	VPCMPGTW   Y12, Y1, Y2
	VPACKSSWB  Y12, Y2, Y2
	VPMOVMSKB  Y2, BX
	MIX(1)
	MIX(2)
	MIX(3)
	MIX(4)
	MIX(5)
	VPMULLW    Y13, Y1, Y1
	VPSRLW     $(16-const_TokenHashBits), Y1, Y1

	// The last offset to be written for a group is that of the vector which fills it.
	MOVQ R10, CX
	SHRQ $4, CX
	MOVL AX, (R8)(CX*4)

	VEXTRACTI128 $1, Y1, X2
	MOVBLZX      BX, CX
	SHRL         $16, BX
	PACK(CX, X1)
	PACK(BX, X2)
	ADDQ         $32, AX
	CMPQ         AX, DX
	JLT          hash

	VZEROUPPER
	MOVQ R10, ret+40(FP)
	RET
