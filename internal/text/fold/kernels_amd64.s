//go:build !purego

#include "go_asm.h"
#include "textflag.h"

DATA  bytes<>+0(SB)/8, $"\x40\x5b\x08\x0e`' -"
DATA  bytes<>+8(SB)/4, $"`{/:"
GLOBL bytes<>(SB), RODATA|NOPTR, $12

// BETWEEN sets each byte of Y1 where the byte of in is above low and below high.
#define BETWEEN(in, low, high) \
	VPCMPGTB low, in, Y1;  \
	VPCMPGTB in, high, Y2; \
	VPAND    Y1, Y2, Y1

// PACK writes to DI each of the eight low bytes of a register whose bit is set in the low byte of R10.
// R12 points to packs.
#define PACK(eight) \
	MOVBLZX R10, R11;                \
	VPSHUFB (R12)(R11*8), eight, X2; \
	VMOVQ   X2, (DI);                \
	POPCNTL R11, R11;                \
	ADDQ    R11, DI;                 \
	SHRQ    $8, R10

// KEEP writes to DI the bytes of Y0 whose bits are set in R10, as far as the first whose bit is set in CX.
#define KEEP \
	LEAL         -1(CX), BX; \
	XORL         CX, BX;     \
	ANDL         BX, R10;    \
	PACK(X0);                \
	VPSRLDQ      $8, X0, X1; \
	PACK(X1);                \
	VEXTRACTI128 $1, Y0, X1; \
	PACK(X1);                \
	VPSRLDQ      $8, X1, X1; \
	PACK(X1)

// REPEATS sets a bit in R10 for each byte of Y0 that equals the argument run,
// as does the byte before it. carry says whether the byte before Y0 equalled
// run.
#define REPEATS(run, carry) \
	VPCMPEQB  run, Y0, Y1;         \
	VPMOVMSKB Y1, BX;              \
	LEAQ      (carry)(BX*2), R11;  \
	ANDQ      BX, R11;             \
	ORQ       R11, R10;            \
	SHRQ      $31, BX;             \
	MOVQ      BX, carry

// LOOSE_RULES prepares the registers for LOOSEN, given the last folded byte in BX.
#define LOOSE_RULES \
	XORL         R8, R8;                   \
	XORL         R9, R9;                   \
	CMPB         BX, $' ';                 \
	SETEQ        R8;                       \
	CMPB         BX, $'-';                 \
	SETEQ        R9;                       \
	LEAQ         ·packs(SB), R12;          \
	CAPITALS;                              \
	VPBROADCASTB bytes<>+2(SB), Y9;        \ // before tab
	VPBROADCASTB bytes<>+3(SB), Y10;       \ // after carriage return
	VPBROADCASTB bytes<>+4(SB), Y11;       \ // backtick
	VPBROADCASTB bytes<>+5(SB), Y12;       \ // apostrophe
	VPBROADCASTB bytes<>+7(SB), Y14          // dash

// CAPITALS prepares the registers for LOWER.
#define CAPITALS \
	VPBROADCASTB bytes<>+0(SB), Y7; \ // before 'A'
	VPBROADCASTB bytes<>+1(SB), Y8; \ // after 'Z'
	VPBROADCASTB bytes<>+6(SB), Y13   // space, which is also the case bit

// LOWER folds the ASCII capitals of Y0.
#define LOWER \
	BETWEEN(Y0, Y7, Y8); \
	VPAND Y13, Y1, Y1;   \
	VPOR  Y1, Y0, Y0

// LOOSEN folds the ASCII of Y0. It writes to DI the bytes that do not continue
// a run, up to the first byte whose bit is set in CX.
#define LOOSEN \
	LOWER;                     \
	BETWEEN(Y0, Y9, Y10);      \
	VPBLENDVB Y1, Y13, Y0, Y0; \
	VPCMPEQB  Y11, Y0, Y1;     \
	VPBLENDVB Y1, Y12, Y0, Y0; \
	XORL      R10, R10;        \
	REPEATS(Y13, R8);          \
	REPEATS(Y14, R9);          \
	ORQ       CX, R10;         \
	NOTQ      R10;             \
	KEEP

// NEXT jumps to the next step if there is one. Otherwise it leaves in AX how
// much has been read, and CX is 0 unless some byte stopped the loop.
#define NEXT \
	TESTL CX, CX;  \
	JNZ   stopped; \
	ADDQ  $32, AX; \
	CMPQ  AX, DX;  \
	JLT   step;    \
	JMP   done;    \
stopped:           \
	BSFL  CX, BX;  \
	ADDQ  BX, AX;  \
done:

// func loosenAVX2(dst, src *byte, limit int, last byte) (read, written int)
TEXT ·loosenAVX2(SB), NOSPLIT, $0-48
	MOVQ    dst+0(FP), DI
	MOVQ    src+8(FP), SI
	MOVQ    limit+16(FP), DX
	MOVBLZX last+24(FP), BX
	XORL    AX, AX
	LOOSE_RULES

step:
	VMOVDQU   (SI)(AX*1), Y0
	VPMOVMSKB Y0, CX
	LOOSEN
	NEXT
	VZEROUPPER
	SUBQ      dst+0(FP), DI
	MOVQ      AX, read+32(FP)
	MOVQ      DI, written+40(FP)
	RET

// func lowerAVX2(dst, src *byte, limit int) (read int)
TEXT ·lowerAVX2(SB), NOSPLIT, $0-32
	MOVQ dst+0(FP), DI
	MOVQ src+8(FP), SI
	MOVQ limit+16(FP), DX
	XORL AX, AX
	CAPITALS

step:
	VMOVDQU   (SI)(AX*1), Y0
	VPMOVMSKB Y0, CX
	LOWER
	VMOVDQU   Y0, (DI)(AX*1)
	NEXT
	VZEROUPPER
	MOVQ      AX, read+24(FP)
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

// func symbolsAVX2(text *[64]byte) uint64
TEXT ·symbolsAVX2(SB), NOSPLIT, $0-16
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
	LEAQ ·packs(SB), R12
	CLASSES

step:
	CLASSIFY(0, R10, CX)
	VPOR  Y13, Y0, Y0 // Digits have the case bit already.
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

DATA  masks<>+0(SB)/4, $0x01010101
DATA  masks<>+4(SB)/4, $0x0F0F0F0F
DATA  masks<>+8(SB)/4, $0x40404040
DATA  masks<>+12(SB)/4, $0xC0C0C0C0
GLOBL masks<>(SB), RODATA|NOPTR, $16

// TWO_ROWS looks up the low half of each second byte, in Y2, in two rows of sixteen characters.
// Y3 chooses between them.
#define TWO_ROWS(row, out) \
	VBROADCASTI128 (alphabet_folded+16*row)(R14), out;   \
	VBROADCASTI128 (alphabet_folded+16*row+16)(R14), Y6; \
	VPSHUFB        Y2, out, out;                         \
	VPSHUFB        Y2, Y6, Y6;                           \
	VPBLENDVB      Y3, Y6, out, out

// ALPHABET loads 32 bytes into Y0, and folds the simple characters of the alphabet at R14. It sets a
// bit in CX for each other byte that is not ASCII.
//
// Each character is looked up at its first byte. Y15 keeps the results for the next step, in
// which the last one's second byte may lie.
#define ALPHABET \
	VMOVDQU      1(SI)(AX*1), Y0;          \ // the second bytes
	VPBROADCASTD masks<>+4(SB), Y2;        \
	VPAND        Y0, Y2, Y2;               \
	VPSLLW       $3, Y0, Y3;               \
	VPSLLW       $2, Y0, Y0;               \
	TWO_ROWS(0, Y4);                       \
	TWO_ROWS(2, Y1);                       \
	VPBLENDVB    Y0, Y1, Y4, Y4;           \
	TWO_ROWS(4, Y5);                       \
	TWO_ROWS(6, Y1);                       \
	VPBLENDVB    Y0, Y1, Y5, Y5;           \
	VMOVDQU      (SI)(AX*1), Y0;           \
	VPSLLW       $7, Y0, Y1;               \
	VPBLENDVB    Y1, Y5, Y4, Y4;           \
	VPBROADCASTD masks<>+12(SB), Y1;       \
	VPCMPGTB     1(SI)(AX*1), Y1, Y1;      \ // the second byte is from 0x80 to 0xBF
	VPAND        Y1, Y4, Y4;               \
	VPBROADCASTD masks<>+0(SB), Y2;        \
	VPBROADCASTD alphabet_lead(R14), Y3;   \
	VPANDN       Y0, Y2, Y1;               \
	VPCMPEQB     Y3, Y1, Y1;               \ // the first is one of the alphabet's two
	VPAND        Y1, Y4, Y4;               \
	VPERM2I128   $0x21, Y4, Y15, Y5;       \
	VPALIGNR     $15, Y5, Y4, Y5;          \ // the results, one byte on
	VMOVDQA      Y4, Y15;                  \
	VPOR         Y4, Y5, Y1;               \
	VPANDN       Y0, Y1, Y1;               \
	VPMOVMSKB    Y1, CX;                   \
	VPSRLW       $6, Y4, Y1;               \
	VPAND        Y2, Y1, Y1;               \
	VPOR         Y3, Y1, Y1;               \
	VPBLENDVB    Y4, Y1, Y0, Y0;           \
	VPBROADCASTD masks<>+8(SB), Y1;        \
	VPANDN       Y5, Y1, Y1;               \
	VPBLENDVB    Y5, Y1, Y0, Y0

// FINISH writes to DI the second byte of a character that the last step has cut in two.
#define FINISH \
	VEXTRACTI128 $1, Y15, X1; \
	VPEXTRB      $15, X1, BX; \
	VZEROUPPER;               \
	TESTL        CX, CX;      \
	JNZ          whole;       \
	ANDL         $0xBF, BX;   \
	JZ           whole;       \
	MOVB         BX, (DI);    \
	INCQ         DI;          \
	INCQ         AX;          \
whole:

// func lowerAlphabetAVX2(dst, src *byte, limit int, a *alphabet) (read int)
TEXT ·lowerAlphabetAVX2(SB), NOSPLIT, $0-40
	MOVQ  dst+0(FP), DI
	MOVQ  src+8(FP), SI
	MOVQ  limit+16(FP), DX
	MOVQ  a+24(FP), R14
	XORL  AX, AX
	VPXOR Y15, Y15, Y15
	CAPITALS

step:
	ALPHABET
	LOWER
	VMOVDQU Y0, (DI)(AX*1)
	NEXT
	ADDQ    AX, DI
	FINISH
	MOVQ    AX, read+32(FP)
	RET

// func loosenAlphabetAVX2(dst, src *byte, limit int, last byte, a *alphabet) (read, written int)
TEXT ·loosenAlphabetAVX2(SB), NOSPLIT, $0-56
	MOVQ    dst+0(FP), DI
	MOVQ    src+8(FP), SI
	MOVQ    limit+16(FP), DX
	MOVBLZX last+24(FP), BX
	MOVQ    a+32(FP), R14
	XORL    AX, AX
	VPXOR   Y15, Y15, Y15
	LOOSE_RULES

step:
	ALPHABET
	LOOSEN
	NEXT
	FINISH
	SUBQ dst+0(FP), DI
	MOVQ AX, read+40(FP)
	MOVQ DI, written+48(FP)
	RET

// func lettersAlphabetAVX2(dst, src *byte, limit int, a *alphabet) (read, written int)
TEXT ·lettersAlphabetAVX2(SB), NOSPLIT, $0-48
	MOVQ         dst+0(FP), DI
	MOVQ         src+8(FP), SI
	MOVQ         limit+16(FP), DX
	MOVQ         a+24(FP), R14
	XORL         AX, AX
	LEAQ         ·packs(SB), R12
	VPXOR        Y15, Y15, Y15
	CAPITALS
	VPBROADCASTB bytes<>+8(SB), Y11       // before 'a'
	VPBROADCASTB bytes<>+9(SB), Y12       // after 'z'
	VPBROADCASTB bytes<>+10(SB), Y9       // before '0'
	VPBROADCASTB bytes<>+11(SB), Y10      // after '9'

step:
	ALPHABET
	LOWER
	BETWEEN(Y0, Y11, Y12)
	VPOR      Y0, Y1, Y3
	BETWEEN(Y0, Y9, Y10)
	VPOR      Y1, Y3, Y3
	VPMOVMSKB Y3, R10
	ANDNL     R10, CX, R10
	KEEP
	NEXT
	FINISH
	SUBQ      dst+0(FP), DI
	MOVQ      AX, read+32(FP)
	MOVQ      DI, written+40(FP)
	RET

DATA  halves<>+0(SB)/4, $0x0F0F0F0F
DATA  halves<>+4(SB)/4, $0xE0E0E0E0 // the first lead byte of three
DATA  halves<>+8(SB)/4, $0xC0C0C0C0 // the first of all lead bytes
DATA  halves<>+12(SB)/4, $0x70707070
GLOBL halves<>(SB), RODATA|NOPTR, $16

// func firstUnusualAVX2(text *byte, size int, tables *[4][16]byte) int
TEXT ·firstUnusualAVX2(SB), NOSPLIT, $0-32
	MOVQ           text+0(FP), SI
	MOVQ           size+8(FP), DX
	MOVQ           tables+16(FP), DI
	VBROADCASTI128 (DI), Y8
	VBROADCASTI128 16(DI), Y9
	VBROADCASTI128 32(DI), Y10
	VBROADCASTI128 48(DI), Y11
	VPBROADCASTD   halves<>+0(SB), Y12
	VPBROADCASTD   halves<>+4(SB), Y13
	VPBROADCASTD   halves<>+8(SB), Y14
	VPXOR          Y7, Y7, Y7
	VPBROADCASTD   halves<>+12(SB), Y6
	XORL           AX, AX

	PCALIGN $32
step:
	// A shuffle gives 0 for an index with its high bit set, which the sum has unless the byte is E0 to EF.
	VMOVDQU  (SI)(AX*1), Y0
	VPXOR    Y13, Y0, Y1
	VPADDUSB Y6, Y1, Y1
	VPSHUFB  Y1, Y8, Y1
	VMOVDQU  1(SI)(AX*1), Y2
	VPSRLW   $4, Y2, Y3
	VPAND    Y12, Y3, Y3
	VPSHUFB  Y3, Y9, Y3
	VPAND    Y12, Y2, Y2
	VPSHUFB  Y2, Y10, Y2
	VMOVDQU  2(SI)(AX*1), Y4
	VPSRLW   $4, Y4, Y4
	VPAND    Y12, Y4, Y4
	VPSHUFB  Y4, Y11, Y4
	VPAND    Y1, Y2, Y2
	VPAND    Y3, Y4, Y4
	VPAND    Y2, Y4, Y4
	VPCMPEQB Y7, Y4, Y4      // in no block

	VPAND     Y14, Y0, Y0
	VPCMPEQB  Y14, Y0, Y0
	VPAND     Y0, Y4, Y4
	VPMOVMSKB Y4, BX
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
	MOVQ AX, ret+24(FP)
	RET
