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
	vStride, done := single.bytes("vStride"), zeroed()
	groups := single.rowGroups()
	sums, cursor, coming := zeroVectors(16), argument("v"), build.GP64()
	build.LEAQ(operand.Mem{Base: groups.a, Index: groups.stride, Scale: 8}, coming)
	build.LEAQ(operand.Mem{Base: coming, Index: groups.stride, Scale: 8}, coming)
	groups.across(func(rows []operand.Mem, _ reg.Register) {
		pairs, third := []reg.VecVirtual{vector(), vector()}, build.GP64()
		build.LEAQ(operand.Mem{Base: cursor, Index: vStride, Scale: 2}, third)
		for k, base := range []reg.Register{cursor, third} {
			build.VMOVUPS(at(base, 0), pairs[k].AsY())
			build.VINSERTF32X8(operand.U8(1), operand.Mem{Base: base, Index: vStride, Scale: 1}, pairs[k], pairs[k])
		}
		for i, row := range rows {
			x := vector()
			build.VBROADCASTF32X8(row, x)
			single.fma(x, pairs[0], sums[i])
			single.fma(x, pairs[1], sums[8+i])
		}
		advance(cursor, 32)
		for line := range 4 {
			build.PREFETCHT0(at(coming, 64*line))
		}
		build.ADDQ(inMemory("fetch"), coming)
	})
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
	groups.next()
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

// wideAddRows is addRows by strips of 64 columns, whose sums stay in registers.
func wideAddRows() {
	single.begin("wideAddRows", "func(sum, a *T, stride, rows, columns int, weights *T)")
	sum, a, stride, columns := argument("sum"), argument("a"), single.bytes("stride"), argument("columns")
	build.Label("strip")
	lanes, all := build.GP64(), build.GP64()
	build.MOVQ(operand.I32(-1), all)
	build.BZHIQ(columns, all, lanes)
	build.CMPQ(columns, operand.U8(64))
	build.CMOVQGE(all, lanes)
	masks, totals := make([]reg.OpmaskVirtual, 4), make([]reg.VecVirtual, 4)
	for v := range masks {
		masks[v], totals[v] = build.K(), vector()
		build.KMOVQ(lanes, masks[v])
		build.SHRQ(operand.U8(16), lanes)
		build.VMOVUPS_Z(at(sum, v*vectorBytes), masks[v], totals[v])
	}
	row, weights, rows := copied(a), argument("weights"), argument("rows")

	build.Label("group")
	chains := zeroVectors(8)
	for i := range 8 {
		factor := vector()
		single.broadcast(at(weights, 4*i), factor)
		for v, mask := range masks {
			single.fma(at(row, v*vectorBytes), factor, mask, chains[2*v+i%2])
		}
		build.ADDQ(stride, row)
	}
	for v, total := range totals {
		single.add(chains[2*v], chains[2*v+1], chains[2*v])
		single.add(chains[2*v], total, total)
	}
	advance(weights, 32)
	countDown(rows, 8, "group")

	for v, total := range totals {
		build.VMOVUPS(total, masks[v], at(sum, v*vectorBytes))
	}
	advance(sum, 4*vectorBytes)
	advance(a, 4*vectorBytes)
	countDown(columns, 64, "strip")
	end()
}
