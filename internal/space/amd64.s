//go:build amd64 && !purego

#include "textflag.h"

DATA wanted<>+0(SB)/4, $0x20202020
DATA wanted<>+4(SB)/4, $0xC2C2C2C2
DATA wanted<>+8(SB)/4, $0x85858585
DATA wanted<>+12(SB)/4, $0xE2E2E2E2
DATA wanted<>+16(SB)/4, $0xA8A8A8A8
GLOBL wanted<>(SB), RODATA|NOPTR, $20

// func collapseNarrow(dst, text []byte, afterSpace bool) (written, read int)
TEXT ·collapseNarrow(SB), NOSPLIT, $0-72
	CMPB ·hasAVX2(SB), $0
	JNE  vector
	JMP  ·collapseNarrowPortable(SB)

vector:
	MOVQ    dst_base+0(FP), DI
	MOVQ    text_base+24(FP), SI
	MOVQ    text_len+32(FP), R10
	ADDQ    SI, R10                // the end of text
	MOVBLZX afterSpace+48(FP), DX  // 1 if the byte before this block is a space

	VPBROADCASTD wanted<>+0(SB), Y8
	VPBROADCASTD wanted<>+4(SB), Y9
	VPBROADCASTD wanted<>+8(SB), Y10
	VPBROADCASTD wanted<>+12(SB), Y11
	VPBROADCASTD wanted<>+16(SB), Y12

block:
	VMOVDQU (SI), Y0
	VPMAXUB Y0, Y8, Y1 // raises each control character to a space
	VMOVDQU Y1, (DI)

	// BX: the spaces. CX: those that follow another.
	VPCMPEQB  Y1, Y8, Y1
	VPMOVMSKB Y1, BX
	LEAL      (DX)(BX*2), CX
	ANDL      BX, CX

	// AX: where C2 85 or E2 xx A8 begins.
	VPCMPEQB  Y0, Y9, Y2
	VPCMPEQB  1(SI), Y10, Y3
	VPAND     Y2, Y3, Y2
	VPCMPEQB  Y0, Y11, Y4
	VPCMPEQB  2(SI), Y12, Y5
	VPAND     Y4, Y5, Y4
	VPOR      Y2, Y4, Y2
	VPMOVMSKB Y2, AX
	ORL       AX, CX

	// R9: how much text is left. Stops beyond that are not in it.
	MOVQ R10, R9
	SUBQ SI, R9
	CMPQ R9, $32
	JLE  last
	TESTL CX, CX
	JNZ  stop
	SHRL $31, BX
	MOVL BX, DX
	ADDQ $32, SI
	ADDQ $32, DI
	JMP  block

last:
	BTSQ R9, CX
	BSFQ CX, R8
	CMPQ R8, R9
	JNE  stop
	ADDQ R9, DI
	MOVQ R10, SI
	JMP  done

stop:
	// Keep what precedes the first stop. If that is a space, drop this block's share of its run.
	BSFQ CX, CX
	ADDQ CX, SI
	ADDQ CX, DI
	BTL  CX, AX
	JCS  done
	SHRQ CX, BX
	NOTQ BX
	BSFQ BX, BX
	ADDQ BX, SI
	MOVL $1, DX
	CMPQ SI, R10
	JLT  block
	MOVQ R10, SI

done:
	SUBQ dst_base+0(FP), DI
	SUBQ text_base+24(FP), SI
	MOVQ DI, written+56(FP)
	MOVQ SI, read+64(FP)
	VZEROUPPER
	RET
