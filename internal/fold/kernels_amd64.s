//go:build !purego

#include "textflag.h"

DATA  bytes<>+0(SB)/8, $"\x40\x5b\x08\x0e`' -"
DATA  bytes<>+8(SB)/4, $"`{/:"
GLOBL bytes<>(SB), RODATA|NOPTR, $12

// BETWEEN sets each byte of Y1 where in is above low and below high.
#define BETWEEN(in, low, high) \
	VPCMPGTB low, in, Y1;  \
	VPCMPGTB in, high, Y2; \
	VPAND    Y1, Y2, Y1

// PACK writes to DI those of the eight bytes in BX that the low byte of R10 keeps.
#define PACK \
	PDEPQ   R12, R10, R11;   \
	POPCNTQ R11, R13;        \
	IMUL3Q  $0xFF, R11, R11; \
	PEXTQ   R11, BX, BX;     \
	MOVQ    BX, (DI);        \
	ADDQ    R13, DI;         \
	SHRQ    $8, R10

// KEEP writes to DI the bytes of Y0 whose bits are set in R10, as far as the first whose bit is set in CX.
#define KEEP \
	LEAL         -1(CX), BX; \
	XORL         CX, BX;     \
	ANDL         BX, R10;    \
	VEXTRACTI128 $1, Y0, X1; \
	VMOVQ        X0, BX;     \
	PACK;                    \
	VPEXTRQ      $1, X0, BX; \
	PACK;                    \
	VMOVQ        X1, BX;     \
	PACK;                    \
	VPEXTRQ      $1, X1, BX; \
	PACK

// REPEATS sets in R10 each byte of Y0 that is run and follows run; carry says
// whether the byte before Y0 was run.
#define REPEATS(run, carry) \
	VPCMPEQB  run, Y0, Y1;         \
	VPMOVMSKB Y1, BX;              \
	LEAQ      (carry)(BX*2), R11;  \
	ANDQ      BX, R11;             \
	ORQ       R11, R10;            \
	SHRQ      $31, BX;             \
	MOVQ      BX, carry

// func loosenAVX2(dst, src *byte, limit int, last byte) (read, written int)
TEXT ·loosenAVX2(SB), NOSPLIT, $0-48
	MOVQ dst+0(FP), DI
	MOVQ src+8(FP), SI
	MOVQ limit+16(FP), DX
	XORL AX, AX
	XORL R8, R8
	XORL R9, R9
	CMPB last+24(FP), $' '
	SETEQ R8
	CMPB last+24(FP), $'-'
	SETEQ R9
	MOVQ $0x0101010101010101, R12

	VPBROADCASTB bytes<>+0(SB), Y7  // before 'A'
	VPBROADCASTB bytes<>+1(SB), Y8  // after 'Z'
	VPBROADCASTB bytes<>+2(SB), Y9  // before tab
	VPBROADCASTB bytes<>+3(SB), Y10 // after carriage return
	VPBROADCASTB bytes<>+4(SB), Y11 // backtick
	VPBROADCASTB bytes<>+5(SB), Y12 // apostrophe
	VPBROADCASTB bytes<>+6(SB), Y13 // space, which is also the case bit
	VPBROADCASTB bytes<>+7(SB), Y14 // dash

step:
	VMOVDQU   (SI)(AX*1), Y0
	VPMOVMSKB Y0, CX

	BETWEEN(Y0, Y7, Y8)
	VPAND     Y13, Y1, Y1
	VPOR      Y1, Y0, Y0
	BETWEEN(Y0, Y9, Y10)
	VPBLENDVB Y1, Y13, Y0, Y0
	VPCMPEQB  Y11, Y0, Y1
	VPBLENDVB Y1, Y12, Y0, Y0

	// Keep what is ASCII and repeats no run.
	XORL R10, R10
	REPEATS(Y13, R8)
	REPEATS(Y14, R9)
	ORQ  CX, R10
	NOTQ R10
	KEEP

	TESTL CX, CX
	JNZ   stopped
	ADDQ  $32, AX
	CMPQ  AX, DX
	JLT   step
	JMP   done

stopped:
	BSFL CX, CX
	ADDQ CX, AX

done:
	VZEROUPPER
	SUBQ dst+0(FP), DI
	MOVQ AX, read+32(FP)
	MOVQ DI, written+40(FP)
	RET

// func lowerAVX2(dst, src *byte, limit int) (read int)
TEXT ·lowerAVX2(SB), NOSPLIT, $0-32
	MOVQ dst+0(FP), DI
	MOVQ src+8(FP), SI
	MOVQ limit+16(FP), DX
	XORL AX, AX
	VPBROADCASTB bytes<>+0(SB), Y7  // before 'A'
	VPBROADCASTB bytes<>+1(SB), Y8  // after 'Z'
	VPBROADCASTB bytes<>+6(SB), Y13 // the case bit

step:
	VMOVDQU   (SI)(AX*1), Y0
	VPMOVMSKB Y0, CX
	BETWEEN(Y0, Y7, Y8)
	VPAND     Y13, Y1, Y1
	VPOR      Y1, Y0, Y0
	VMOVDQU   Y0, (DI)(AX*1)
	TESTL     CX, CX
	JNZ       stopped
	ADDQ      $32, AX
	CMPQ      AX, DX
	JLT       step
	JMP       done

stopped:
	BSFL CX, CX
	ADDQ CX, AX

done:
	VZEROUPPER
	MOVQ AX, read+24(FP)
	RET

// CLASSES prepares the registers for CLASSIFY.
#define CLASSES \
	VPBROADCASTB bytes<>+8(SB), Y7;   \ // before 'a'
	VPBROADCASTB bytes<>+9(SB), Y8;   \ // after 'z'
	VPBROADCASTB bytes<>+10(SB), Y9;  \ // before '0'
	VPBROADCASTB bytes<>+11(SB), Y10; \ // after '9'
	VPBROADCASTB bytes<>+6(SB), Y13     // space, which is also the case bit

// CLASSIFY loads 32 bytes into Y0, and sets a bit for each letter or digit, and for each byte that is not ASCII.
#define CLASSIFY(disp, alphanumeric, high) \
	VMOVDQU   disp(SI), Y0; \
	VPMOVMSKB Y0, high;     \
	VPOR      Y13, Y0, Y3;  \
	BETWEEN(Y3, Y7, Y8);    \
	VMOVDQA   Y1, Y3;       \
	BETWEEN(Y0, Y9, Y10);   \
	VPOR      Y1, Y3, Y1;   \
	VPMOVMSKB Y1, alphanumeric

// func classifyAVX2(text *[64]byte) (alphanumeric, high uint64)
TEXT ·classifyAVX2(SB), NOSPLIT, $0-24
	MOVQ         text+0(FP), SI
	CLASSES
	CLASSIFY(0, AX, BX)
	CLASSIFY(32, CX, DX)
	VZEROUPPER
	SHLQ         $32, CX
	SHLQ         $32, DX
	ORQ          CX, AX
	ORQ          DX, BX
	MOVQ         AX, alphanumeric+8(FP)
	MOVQ         BX, high+16(FP)
	RET

// func signsAVX2(text *[64]byte) uint64
TEXT ·signsAVX2(SB), NOSPLIT, $0-16
	MOVQ      text+0(FP), SI
	CLASSES
	CLASSIFY(0, AX, BX)
	VPCMPEQB  Y13, Y0, Y0
	VPMOVMSKB Y0, BX
	CLASSIFY(32, CX, DX)
	VPCMPEQB  Y13, Y0, Y0
	VPMOVMSKB Y0, DX
	VZEROUPPER
	ORQ       BX, AX
	ORQ       DX, CX
	SHLQ      $32, CX
	ORQ       CX, AX
	NOTQ      AX
	MOVQ      AX, ret+8(FP)
	RET

// func lettersAVX2(dst, src *byte, limit int) (read, written int)
TEXT ·lettersAVX2(SB), NOSPLIT, $0-40
	MOVQ dst+0(FP), DI
	MOVQ src+8(FP), SI
	MOVQ limit+16(FP), DX
	ADDQ SI, DX
	MOVQ $0x0101010101010101, R12
	CLASSES

step:
	CLASSIFY(0, R10, CX)
	VPOR  Y13, Y0, Y0 // digits have the case bit already
	KEEP
	TESTL CX, CX
	JNZ   stopped
	ADDQ  $32, SI
	CMPQ  SI, DX
	JCS   step
	JMP   done

stopped:
	BSFL CX, CX
	ADDQ CX, SI

done:
	VZEROUPPER
	SUBQ src+8(FP), SI
	SUBQ dst+0(FP), DI
	MOVQ SI, read+24(FP)
	MOVQ DI, written+32(FP)
	RET
