//go:build !purego

#include "go_asm.h"
#include "textflag.h"

// NARROW clears each byte of V4 to V7 at which the text at ptr is not want.
#define NARROW(ptr, want) \
	VLD1.P 64(ptr), [V16.B16, V17.B16, V18.B16, V19.B16]; \
	VCMEQ  want, V16.B16, V16.B16;                        \
	VCMEQ  want, V17.B16, V17.B16;                        \
	VCMEQ  want, V18.B16, V18.B16;                        \
	VCMEQ  want, V19.B16, V19.B16;                        \
	VAND   V16.B16, V4.B16, V4.B16;                       \
	VAND   V17.B16, V5.B16, V5.B16;                       \
	VAND   V18.B16, V6.B16, V6.B16;                       \
	VAND   V19.B16, V7.B16, V7.B16

// func nextNEON(f *Fingerprint, text *byte, start, end int) (at int, mask uint64)
TEXT ·nextNEON(SB), NOSPLIT, $0-48
	MOVD f+0(FP), R0
	MOVD text+8(FP), R1
	MOVD start+16(FP), R2
	MOVD end+24(FP), R3

	ADD   R2, R1
	MOVD  (Fingerprint_offset+0)(R0), R8
	MOVD  (Fingerprint_offset+8)(R0), R9
	MOVD  (Fingerprint_offset+16)(R0), R10
	ADD   R1, R8
	ADD   R1, R9
	ADD   R1, R10
	MOVBU (Fingerprint_value+0)(R0), R4
	MOVBU (Fingerprint_value+1)(R0), R5
	MOVBU (Fingerprint_value+2)(R0), R6
	VDUP  R4, V0.B16
	VDUP  R5, V1.B16
	VDUP  R6, V2.B16

	// NEON has no move-mask: give each byte its own bit, then add neighbours.
	MOVD $0x8040201008040201, R4
	VDUP R4, V3.D2
	MOVD ZR, R7

step:
	CMP  R3, R2
	BGE  done
	VMOV V3.B16, V4.B16
	VMOV V3.B16, V5.B16
	VMOV V3.B16, V6.B16
	VMOV V3.B16, V7.B16
	NARROW(R8, V0.B16)
	NARROW(R9, V1.B16)
	NARROW(R10, V2.B16)
	VADDP V5.B16, V4.B16, V4.B16
	VADDP V7.B16, V6.B16, V6.B16
	VADDP V6.B16, V4.B16, V4.B16
	VADDP V4.B16, V4.B16, V4.B16
	VMOV  V4.D[0], R7
	CBNZ  R7, done
	ADD   $64, R2
	B     step

done:
	MOVD R2, at+32(FP)
	MOVD R7, mask+40(FP)
	RET
