package main

import (
	"fmt"

	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// The AVX-512 kernels in single precision do to each entry what the AVX2 ones do, in the
// same order, so that a seed gives the same draws on both.

// widePanel is panel with a tile of 8 rows. The mask picks the lanes in use of the last vector.
func widePanel(p precision, vectors int) {
	p.begin(fmt.Sprintf("widePanel%dx", vectors),
		"func(c *T, cStride int, a *T, aDown, aAcross int, b *T, bStride, rows, depth int, alpha *T, mask int)")
	c, cStride := argument("c"), p.bytes("cStride")
	a, aDown, aAcross := argument("a"), p.bytes("aDown"), p.bytes("aAcross")
	bStride, rows, aTriple := p.bytes("bStride"), argument("rows"), tripled(aDown)
	mask := build.K()
	build.KMOVQ(argument("mask"), mask)

	build.Label("tile")
	sums, coming := zeroVectors(8*vectors), copied(c)
	for range 8 {
		for v := range vectors {
			build.PREFETCHT0(at(coming, v*vectorBytes))
		}
		build.ADDQ(cStride, coming)
	}
	upper, lower, b, depth := copied(a), build.GP64(), argument("b"), argument("depth")
	build.LEAQ(operand.Mem{Base: a, Index: aDown, Scale: 4}, lower)

	steps := func(label string, fetch, masked bool) {
		build.Label(label)
		bRow := make([]reg.VecVirtual, vectors)
		for v := range bRow {
			bRow[v] = loadLanes(at(b, v*vectorBytes), mask, masked && v == vectors-1)
			if fetch {
				build.PREFETCHT0(operand.Mem{Base: b, Index: bStride, Scale: 8, Disp: v * vectorBytes})
			}
		}
		for i, entry := range append(fourRows(upper, aDown, aTriple), fourRows(lower, aDown, aTriple)...) {
			factor := vector()
			p.broadcast(entry, factor)
			for v := range bRow {
				p.fma(bRow[v], factor, sums[i*vectors+v])
			}
		}
		build.ADDQ(aAcross, upper)
		build.ADDQ(aAcross, lower)
		build.ADDQ(bStride, b)
		countDown(depth, 1, label)
		build.JMP(operand.LabelRef("summed"))
	}
	// The first tile brings b into the cache, whose rows may lie too far apart for the processor to foresee.
	build.CMPQ(rows, inMemory("rows"))
	build.JE(operand.LabelRef("firstStep"))
	ifMasked("maskedStep")
	steps("step", false, false)
	steps("maskedStep", false, true)
	steps("firstStep", true, true)
	build.Label("summed")

	alpha := vector()
	p.broadcast(at(argument("alpha"), 0), alpha)
	for i := range 8 {
		for v := range vectors {
			target := at(c, v*vectorBytes)
			old := loadLanes(target, mask, v == vectors-1)
			p.fma(sums[i*vectors+v], alpha, old)
			if v < vectors-1 {
				build.VMOVUPS(old, target)
			} else {
				build.VMOVUPS(old, mask, target)
			}
		}
		build.ADDQ(cStride, c)
	}
	build.LEAQ(operand.Mem{Base: a, Index: aDown, Scale: 8}, a)
	countDown(rows, 8, "tile")
	end()
}

func loadLanes(from operand.Mem, mask reg.Register, masked bool) reg.VecVirtual {
	if !masked {
		return loaded(from)
	}
	x := vector()
	build.VMOVUPS_Z(from, mask, x)
	return x
}

// ifMasked jumps unless every lane is in use. A masked load takes a turn from the multipliers.
func ifMasked(label string) {
	build.CMPQ(inMemory("mask"), operand.U32(0xFFFF))
	build.JNE(operand.LabelRef(label))
}

// wideCross adds to so many rows of c the products of as many columns of a, from left on, with
// the 16 from right on. The mask picks the lanes in use. All its operands lie in one row of a, so
// it needs half the instructions of widePanel.
func wideCross(rows int) {
	single.begin(fmt.Sprintf("wideCross%dx", rows), "func(c *T, cStride int, left, right *T, stride, depth, mask int)")
	c, cStride, left, right := argument("c"), single.bytes("cStride"), argument("left"), argument("right")
	stride, depth, mask := single.bytes("stride"), argument("depth"), build.K()
	build.KMOVQ(argument("mask"), mask)
	sums := zeroVectors(rows)
	ifMasked("maskedStep")
	for k, label := range []string{"step", "maskedStep"} {
		build.Label(label)
		x := loadLanes(at(right, 0), mask, k == 1)
		for i, sum := range sums {
			build.VFMADD231PS_BCST(at(left, 4*i), x, sum)
		}
		build.ADDQ(stride, left)
		build.ADDQ(stride, right)
		countDown(depth, 1, label)
		build.JMP(operand.LabelRef("summed"))
	}
	build.Label("summed")
	for _, sum := range sums {
		build.VADDPS(at(c, 0), sum, mask, sum)
		build.VMOVUPS(sum, mask, at(c, 0))
		build.ADDQ(cStride, c)
	}
	end()
}
