//go:build !purego

#include "go_asm.h"
#include "textflag.h"

// ARGUMENTS points R8 to R10 at the fingerprint's three offsets in the text.
#define ARGUMENTS \
	MOVQ f+0(FP), DI;                \
	MOVQ text+8(FP), SI;             \
	MOVQ start+16(FP), AX;           \
	MOVQ end+24(FP), DX;             \
	MOVQ (Fingerprint_offset+0)(DI), R8;   \
	MOVQ (Fingerprint_offset+8)(DI), R9;   \
	MOVQ (Fingerprint_offset+16)(DI), R10; \
	ADDQ SI, R8;                     \
	ADDQ SI, R9;                     \
	ADDQ SI, R10

// FITS sets each byte of out at which all three fingerprint bytes are in place.
#define FITS(disp, out) \
	VPCMPEQB disp(R8)(AX*1), Y0, out; \
	VPCMPEQB disp(R9)(AX*1), Y1, Y6;  \
	VPCMPEQB disp(R10)(AX*1), Y2, Y7; \
	VPAND    Y6, out, out;            \
	VPAND    Y7, out, out

// func nextAVX2(f *Fingerprint, text *byte, start, end int) (at int, mask uint64)
TEXT ·nextAVX2(SB), NOSPLIT, $0-48
	ARGUMENTS
	VPBROADCASTB (Fingerprint_value+0)(DI), Y0
	VPBROADCASTB (Fingerprint_value+1)(DI), Y1
	VPBROADCASTB (Fingerprint_value+2)(DI), Y2

	XORL BX, BX
	CMPQ AX, DX
	JGE  done

	PCALIGN $32
step:
	FITS(0, Y3)
	FITS(32, Y4)
	VPOR   Y3, Y4, Y5
	VPTEST Y5, Y5
	JNZ    found
	ADDQ   $64, AX
	CMPQ   AX, DX
	JLT    step
	JMP    done

found:
	VPMOVMSKB Y3, BX
	VPMOVMSKB Y4, CX
	SHLQ      $32, CX
	ORQ       CX, BX

done:
	VZEROUPPER
	MOVQ AX, at+32(FP)
	MOVQ BX, mask+40(FP)
	RET

// func nextAVX512(f *Fingerprint, text *byte, start, end int) (at int, mask uint64)
TEXT ·nextAVX512(SB), NOSPLIT, $0-48
	ARGUMENTS
	VPBROADCASTB (Fingerprint_value+0)(DI), Z0
	VPBROADCASTB (Fingerprint_value+1)(DI), Z1
	VPBROADCASTB (Fingerprint_value+2)(DI), Z2

	XORL BX, BX
	CMPQ AX, DX
	JGE  done

	PCALIGN $32
step:
	VPXORQ     (R8)(AX*1), Z0, Z3
	VPTERNLOGQ $0xF6, (R9)(AX*1), Z1, Z3  // Z3 |= text ^ Z1
	VPTERNLOGQ $0xF6, (R10)(AX*1), Z2, Z3
	VPTESTNMB  Z3, Z3, K1
	KORTESTQ   K1, K1
	JNZ        found
	ADDQ       $64, AX
	CMPQ       AX, DX
	JLT        step
	JMP        done

found:
	KMOVQ K1, BX

done:
	VZEROUPPER
	MOVQ AX, at+32(FP)
	MOVQ BX, mask+40(FP)
	RET
