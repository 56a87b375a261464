package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// wideBits is nextBits with a rotate and a three-way exclusive or.
func wideBits(s []reg.VecVirtual) reg.VecVirtual {
	const threeWayXor = 0x96
	bits, shifted, old := build.YMM(), build.YMM(), build.YMM()
	build.VPADDD(s[0], s[3], bits)
	build.VPROLD(operand.U8(7), bits, bits)
	build.VPADDD(s[0], bits, bits)
	build.VPSLLD(operand.U8(9), s[1], shifted)
	build.VPXORD(s[1], s[3], old)
	build.VPTERNLOGD(operand.U8(threeWayXor), s[0], s[2], s[1])
	build.VPTERNLOGD(operand.U8(threeWayXor), s[0], shifted, s[2])
	build.VPXORD(old, s[0], s[0])
	build.VPROLD(operand.U8(11), old, s[3])
	return bits
}

// wideNormals is normals for up to 1,024, with two batches to a vector. Its first two passes work
// on the stack, and fetch dst meanwhile.
func wideNormals() {
	const most, angles = 1024, 2048 // the angles' bits follow the radii's
	build.TEXT("wideNormals32", 0, "func(state *[4][8]uint32, dst, scale *float32, count int)")
	build.Pragma("noescape")
	scratch := build.GP64()
	build.LEAQ(build.AllocLocal(4*most+vectorBytes).Offset(vectorBytes-1), scratch)
	build.ANDQ(operand.I8(-vectorBytes), scratch)

	state, words := argument("state"), make([]reg.VecVirtual, 4)
	for i := range words {
		words[i] = build.YMM()
		build.VMOVUPS(at(state, i*32), words[i])
	}
	cursor, count := copied(scratch), argument("count")
	build.Label("bits")
	build.VMOVUPS(wideBits(words), at(cursor, 0))
	build.VMOVUPS(wideBits(words), at(cursor, angles))
	advance(cursor, 32)
	countDown(count, 16, "bits")
	for i, word := range words {
		build.VMOVUPS(word, at(state, i*32))
	}

	coming := argument("dst")
	widePass("radii", scratch, func(cursor, _ reg.Register, width int) {
		for k, r := range radius(loadedAbreast(at(cursor, 0), width)) {
			build.VMOVUPS(r, at(cursor, k*vectorBytes))
			build.PREFETCHT0(at(coming, 2*k*vectorBytes))
			build.PREFETCHT0(at(coming, (2*k+1)*vectorBytes))
		}
		advance(coming, 2*width*vectorBytes)
	})

	dst, scale := argument("dst"), argument("scale")
	widePass("directions", scratch, func(cursor, left reg.Register, width int) {
		cos, sin := direction(loadedAbreast(at(cursor, angles), width))
		radii := loadedAbreast(at(cursor, 0), width)
		each(build.VMULPS, radii, cos, cos)
		each(build.VMULPS, radii, sin, sin)
		for batch := range 2 * width {
			if width == 1 && batch == 1 {
				build.CMPQ(left, operand.U8(16))
				build.JE(operand.LabelRef("directionsDone"))
			}
			x := vector()
			build.VSHUFF64X2([]operand.U8{0x44, 0xEE}[batch%2], sin[batch/2], cos[batch/2], x)
			build.VMULPS(at(scale, batch*vectorBytes), x, x)
			build.VMOVUPS(x, at(dst, batch*vectorBytes))
		}
		advance(dst, 2*width*vectorBytes)
		advance(scale, 2*width*vectorBytes)
	})
	end()
}

// widePass runs body along the scratch space, on four vectors abreast while it can and then on one.
func widePass(name string, scratch reg.Register, body func(cursor, left reg.Register, width int)) {
	cursor, left := copied(scratch), argument("count")
	labels := []string{name + "ByFours", name + "ByOnes", name + "Done"}
	for k, width := range []int{4, 1} {
		build.Label(labels[k])
		build.CMPQ(left, operand.U32([]int{128, 16}[k]))
		build.JL(operand.LabelRef(labels[k+1]))
		body(cursor, left, width)
		advance(cursor, width*vectorBytes)
		build.SUBQ(operand.U32(32*width), left)
		build.JMP(operand.LabelRef(labels[k]))
	}
	build.Label(labels[2])
}

func loadedAbreast(from operand.Mem, width int) (x abreast) {
	for k := range width {
		x = append(x, loaded(from.Offset(k*vectorBytes)))
	}
	return x
}
