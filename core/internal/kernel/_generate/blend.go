package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
)

func blend() {
	const unrolled = 4
	single.begin("blend", "func(a, balance *T, stride, rows, columns int, weights *T)")
	a, stride, rows, weights := argument("a"), single.bytes("stride"), argument("rows"), argument("weights")
	build.Label("row")
	own, other, row, balance, left := vector(), vector(), copied(a), argument("balance"), argument("columns")
	single.broadcast(at(weights, 0), own)
	single.broadcast(at(weights, 4), other)
	build.Label("entries")
	for step := range unrolled {
		x, rest := vector(), loaded(at(balance, step*vectorBytes))
		build.VMULPS(at(row, step*vectorBytes), own, x)
		single.fma(rest, other, x)
		build.VMOVUPS(x, at(row, step*vectorBytes))
		build.VSUBPS(x, rest, rest)
		build.VMOVUPS(rest, at(balance, step*vectorBytes))
		if step%2 == 0 {
			build.PREFETCHT0(operand.Mem{Base: row, Index: stride, Scale: 8, Disp: step * vectorBytes})
		}
		build.CMPQ(left, operand.U8(8*(step+1)))
		build.JLE(operand.LabelRef("blended"))
	}
	advance(row, unrolled*vectorBytes)
	advance(balance, unrolled*vectorBytes)
	countDown(left, unrolled*8, "entries")
	build.Label("blended")
	build.ADDQ(stride, a)
	advance(weights, 8)
	countDown(rows, 1, "row")
	end()
}
