//go:build amd64 && !purego

#include "textflag.h"

DATA wanted<>+0(SB)/8, $0xA8E285C220
GLOBL wanted<>(SB), RODATA|NOPTR, $8

// func copySimpleAVX2(dst, text *byte, size int, afterSpace bool) int
TEXT ·copySimpleAVX2(SB), NOSPLIT, $0-40
	MOVQ    dst+0(FP), DI
	MOVQ    text+8(FP), SI
	MOVQ    size+16(FP), CX
	MOVBLZX afterSpace+24(FP), DX // 1 if the byte before this block is a space
	XORL    AX, AX                // bytes copied

	VPBROADCASTB wanted<>+0(SB), Y8  // 20
	VPBROADCASTB wanted<>+1(SB), Y9  // C2
	VPBROADCASTB wanted<>+2(SB), Y10 // 85
	VPBROADCASTB wanted<>+3(SB), Y11 // E2
	VPBROADCASTB wanted<>+4(SB), Y12 // A8

block:
	VMOVDQU (SI)(AX*1), Y0
	VPMAXUB Y0, Y8, Y1     // raises each control character to a space
	VMOVDQU Y1, (DI)(AX*1)

	// BX: the spaces. R8: those that follow another.
	VPCMPEQB  Y1, Y8, Y1
	VPMOVMSKB Y1, BX
	LEAL      (DX)(BX*2), R8
	ANDL      BX, R8

	// R9: where C2 85 or E2 xx A8 begins.
	VPCMPEQB  Y0, Y9, Y2
	VPCMPEQB  1(SI)(AX*1), Y10, Y3
	VPAND     Y2, Y3, Y2
	VPCMPEQB  Y0, Y11, Y4
	VPCMPEQB  2(SI)(AX*1), Y12, Y5
	VPAND     Y4, Y5, Y4
	VPOR      Y2, Y4, Y2
	VPMOVMSKB Y2, R9

	ORL  R9, R8
	JNZ  stop
	SHRL $31, BX
	MOVL BX, DX
	ADDQ $32, AX
	CMPQ AX, CX
	JLT  block
	JMP  done

stop:
	BSFL R8, R8
	ADDQ R8, AX

done:
	CMPQ    AX, CX
	CMOVQGT CX, AX
	MOVQ    AX, ret+32(FP)
	VZEROUPPER
	RET
