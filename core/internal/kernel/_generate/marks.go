package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
)

func markBelow() {
	const lessThan = 0x11
	single.begin("markBelow", "func(marks *uint8, values *T, negate *uint8, count int, levels *[2]T)")
	marks, values, negate, count := argument("marks"), argument("values"), argument("negate"), argument("count")
	levels, centre, bar := argument("levels"), build.YMM(), build.YMM()
	single.broadcast(at(levels, 0), centre)
	single.broadcast(at(levels, 4), bar)
	build.Label("group")
	x, signs, bits := build.YMM(), build.YMM(), build.GP32()
	build.VMOVUPS(at(values, 0), x)
	build.VSUBPS(centre, x, x)
	build.VPMOVZXBD(at(negate, 0), signs)
	build.VPSLLD(operand.U8(31), signs, signs)
	build.VXORPS(signs, x, x)
	build.VCMPPS(operand.U8(lessThan), bar, x, x)
	build.VMOVMSKPS(x, bits)
	build.MOVB(bits.As8(), at(marks, 0))
	advance(marks, 1)
	advance(values, 32)
	advance(negate, 8)
	countDown(count, 8, "group")
	end()
}
