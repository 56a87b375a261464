package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// wideFourDots is rowDots for four vectors, two to a register, with the results widened. For
// each slab it fetches so many bytes of the rows to come.
func wideFourDots() {
	single.begin("wideFourDots", "func(out *[4]*float64, a *T, stride, rows, columns int, v *T, vStride, fetch int)")
	a := argument("a")
	stride := single.bytes("stride")
	vStride := single.bytes("vStride")
	count := argument("rows")
	done := zeroed()
	triple := tripled(stride)
	build.Label("group")
	sums, cursor, left := zeroVectors(16), argument("v"), argument("columns")
	upper, lower, third, coming := copied(a), build.GP64(), build.GP64(), build.GP64()
	build.LEAQ(operand.Mem{Base: a, Index: stride, Scale: 4}, lower)
	build.LEAQ(operand.Mem{Base: a, Index: stride, Scale: 8}, a)
	build.LEAQ(operand.Mem{Base: a, Index: stride, Scale: 8}, coming)

	build.Label("slab")
	pairs := []reg.VecVirtual{vector(), vector()}
	build.LEAQ(operand.Mem{Base: cursor, Index: vStride, Scale: 2}, third)
	for k, base := range []reg.Register{cursor, third} {
		build.VMOVUPS(at(base, 0), pairs[k].AsY())
		build.VINSERTF32X8(operand.U8(1), operand.Mem{Base: base, Index: vStride, Scale: 1}, pairs[k], pairs[k])
	}
	for i, row := range append(fourRows(upper, stride, triple), fourRows(lower, stride, triple)...) {
		x := vector()
		build.VBROADCASTF32X8(row, x)
		single.fma(x, pairs[0], sums[i])
		single.fma(x, pairs[1], sums[8+i])
	}
	for line := range 4 {
		build.PREFETCHT0(at(coming, 64*line))
	}
	build.ADDQ(inMemory("fetch"), coming)
	for _, pointer := range []reg.Register{cursor, upper, lower} {
		advance(pointer, 32)
	}
	countDown(left, 8, "slab")

	for k := range 2 {
		totals, upper := wideTotals(sums[8*k:][:8]), build.YMM()
		build.VEXTRACTF32X8(operand.U8(1), totals, upper)
		for half, x := range []operand.Op{totals.AsY(), upper} {
			out, widened := argument("out"), vector()
			build.MOVQ(at(out, 8*(2*k+half)), out)
			build.VCVTPS2PD(x, widened)
			build.VMOVUPS(widened, operand.Mem{Base: out, Index: done, Scale: 1})
		}
	}
	advance(done, 64)
	countDown(count, 8, "group")
	end()
}

// wideTotals is storeTotals for each half of 8 vectors. It returns the low halves' totals and then the high ones'.
func wideTotals(sums []reg.VecVirtual) reg.VecVirtual {
	for len(sums) > 2 {
		sums = append(sums[2:len(sums):len(sums)], addNeighbours(build.VSHUFPS, sums[0], sums[1]))
	}
	totals := addNeighbours(build.VSHUFF32X4, sums[0], sums[1])
	build.VSHUFF32X4(operand.U8(0xD8), totals, totals, totals)
	return totals
}

// addNeighbours adds pairs of the lanes that shuffle moves: a's, then b's.
func addNeighbours(shuffle func(...operand.Op), a, b reg.VecVirtual) reg.VecVirtual {
	even, odd := vector(), vector()
	shuffle(operand.U8(0x88), b, a, even)
	shuffle(operand.U8(0xDD), b, a, odd)
	build.VADDPS(even, odd, even)
	return even
}
