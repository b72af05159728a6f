//go:build !purego

#include "textflag.h"

#define SPLAT(value, x, y) \
	MOVL         $value, CX; \
	VMOVD        CX, x;      \
	VPBROADCASTB x, y

// func firstHighAVX2(text *byte, size int) int
TEXT ·firstHighAVX2(SB), NOSPLIT, $0-24
	MOVQ text+0(FP), SI
	MOVQ size+8(FP), DX
	XORL AX, AX

step:
	VMOVDQU   (SI)(AX*1), Y0
	VPMOVMSKB Y0, BX
	TESTL     BX, BX
	JNZ       found
	ADDQ      $32, AX
	CMPQ      AX, DX
	JLT       step
	JMP       done

found:
	BSFL BX, BX
	ADDQ BX, AX

done:
	VZEROUPPER
	MOVQ AX, ret+16(FP)
	RET

// LINE_ENDS sets a bit in BX for each of 32 bytes that is an LF, or a CR that no LF follows.
#define LINE_ENDS(at) \
	VPCMPEQB  (at), Y0, Y2;  \
	VPCMPEQB  (at), Y1, Y3;  \
	VPCMPEQB  1(at), Y0, Y4; \
	VPANDN    Y3, Y4, Y3;    \
	VPOR      Y2, Y3, Y3;    \
	VPMOVMSKB Y3, BX

// func countLineEndsAVX2(text *byte, size int) int
TEXT ·countLineEndsAVX2(SB), NOSPLIT, $0-24
	MOVQ text+0(FP), SI
	MOVQ size+8(FP), DX
	LEAQ -32(SI)(DX*1), DX // the last vector
	XORL AX, AX
	SPLAT(10, X0, Y0)
	SPLAT(13, X1, Y1)

step:
	LINE_ENDS(SI)
	POPCNTL BX, BX
	ADDQ    BX, AX
	ADDQ    $32, SI
	CMPQ    SI, DX
	JCS     step

	// The last vector overlaps what has been counted.
	LINE_ENDS(DX)
	MOVQ    SI, CX
	SUBQ    DX, CX
	SHRQ    CX, BX
	POPCNTL BX, BX
	ADDQ    BX, AX

	VZEROUPPER
	MOVQ AX, ret+16(FP)
	RET

// EITHER_END sets a bit in out for each of 32 bytes that is a CR or an LF, and leaves the bytes in Y2.
#define EITHER_END(disp, out) \
	VMOVDQU   disp(SI), Y2; \
	VPCMPEQB  Y2, Y0, Y3;   \
	VPCMPEQB  Y2, Y1, Y4;   \
	VPOR      Y3, Y4, Y3;   \
	VPMOVMSKB Y3, out

#define JOIN(low, high) \
	SHLQ $32, high; \
	ORQ  high, low

// func firstLineEndAVX2(text *byte, size int) int
TEXT ·firstLineEndAVX2(SB), NOSPLIT, $0-24
	MOVQ text+0(FP), SI
	MOVQ size+8(FP), DX
	XORL DI, DI
	SPLAT(10, X0, Y0)
	SPLAT(13, X1, Y1)

step:
	EITHER_END(0, AX)
	EITHER_END(32, BX)
	JOIN(AX, BX)
	JNZ  found
	ADDQ $64, SI
	ADDQ $64, DI
	CMPQ DI, DX
	JLT  step
	JMP  done

found:
	BSFQ AX, AX
	ADDQ AX, DI

done:
	VZEROUPPER
	MOVQ DI, ret+16(FP)
	RET

// func lastLineEndAVX2(text *byte, size int) int
TEXT ·lastLineEndAVX2(SB), NOSPLIT, $0-24
	MOVQ text+0(FP), SI
	MOVQ size+8(FP), DI
	ADDQ DI, SI
	SPLAT(10, X0, Y0)
	SPLAT(13, X1, Y1)

step:
	SUBQ  $64, SI
	SUBQ  $64, DI
	EITHER_END(0, AX)
	EITHER_END(32, BX)
	JOIN(AX, BX)
	JNZ   found
	TESTQ DI, DI
	JNZ   step
	DECQ  DI
	JMP   done

found:
	BSRQ AX, AX
	ADDQ AX, DI

done:
	VZEROUPPER
	MOVQ DI, ret+16(FP)
	RET

// func lineMasksAVX2(text *[2 * Lanes]byte) (endsBefore, endsAfter, highBefore uint64)
TEXT ·lineMasksAVX2(SB), NOSPLIT, $0-32
	MOVQ text+0(FP), SI
	SPLAT(10, X0, Y0)
	SPLAT(13, X1, Y1)
	EITHER_END(0, AX)
	VPMOVMSKB Y2, R8
	EITHER_END(32, BX)
	VPMOVMSKB Y2, R9
	EITHER_END(64, CX)
	EITHER_END(96, DX)
	VZEROUPPER
	JOIN(AX, BX)
	JOIN(CX, DX)
	JOIN(R8, R9)
	MOVQ AX, endsBefore+8(FP)
	MOVQ CX, endsAfter+16(FP)
	MOVQ R8, highBefore+24(FP)
	RET

// func validUTF8AVX2(text *byte, size int, tables *[3][16]byte) bool
TEXT ·validUTF8AVX2(SB), NOSPLIT, $0-25
	MOVQ           text+0(FP), SI
	MOVQ           size+8(FP), DX
	MOVQ           tables+16(FP), DI
	ADDQ           SI, DX
	VBROADCASTI128 (DI), Y8
	VBROADCASTI128 16(DI), Y9
	VBROADCASTI128 32(DI), Y10
	SPLAT(0x0F, X11, Y11)
	SPLAT(0x60, X12, Y12)        // Subtracting this from E0 or more leaves the high bit set.
	SPLAT(0x70, X13, Y13)        // Subtracting this from F0 or more does too.
	SPLAT(0x80, X14, Y14)
	VPXOR          Y7, Y7, Y7    // the faults so far

	PCALIGN $32
step:
	VMOVDQU -1(SI), Y0
	VPSRLW  $4, Y0, Y1
	VPAND   Y11, Y1, Y1
	VPSHUFB Y1, Y8, Y1
	VPAND   Y11, Y0, Y0
	VPSHUFB Y0, Y9, Y0
	VMOVDQU (SI), Y2
	VPSRLW  $4, Y2, Y2
	VPAND   Y11, Y2, Y2
	VPSHUFB Y2, Y10, Y2
	VPAND   Y1, Y0, Y0
	VPAND   Y2, Y0, Y0

	// The third and fourth bytes of a character must be twoContinuations, and no others may be.
	VMOVDQU  -2(SI), Y3
	VMOVDQU  -3(SI), Y4
	VPSUBUSB Y12, Y3, Y3
	VPSUBUSB Y13, Y4, Y4
	VPOR     Y3, Y4, Y3
	VPAND    Y14, Y3, Y3
	VPXOR    Y3, Y0, Y0
	VPOR     Y0, Y7, Y7

	ADDQ $32, SI
	CMPQ SI, DX
	JCS  step

	VPTEST Y7, Y7
	SETEQ  ret+24(FP)
	VZEROUPPER
	RET
