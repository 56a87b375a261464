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
	load := func(from operand.Mem, v int) reg.VecVirtual {
		x := vector()
		if v < vectors-1 {
			build.VMOVUPS(from, x)
		} else {
			build.VMOVUPS_Z(from, mask, x)
		}
		return x
	}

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

	steps := func(label string, fetch bool) {
		build.Label(label)
		bRow := make([]reg.VecVirtual, vectors)
		for v := range bRow {
			if bRow[v] = load(at(b, v*vectorBytes), v); fetch {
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
	}
	// The first tile brings b into the cache, whose rows may lie too far apart for the processor to foresee.
	build.CMPQ(rows, inMemory("rows"))
	build.JNE(operand.LabelRef("step"))
	steps("firstStep", true)
	build.JMP(operand.LabelRef("summed"))
	steps("step", false)
	build.Label("summed")

	alpha := vector()
	p.broadcast(at(argument("alpha"), 0), alpha)
	for i := range 8 {
		for v := range vectors {
			target := at(c, v*vectorBytes)
			old := load(target, v)
			if p.fma(sums[i*vectors+v], alpha, old); v < vectors-1 {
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
	const most = 1024
	build.TEXT("wideNormals32", 0, "func(state *[4][8]uint32, dst, scale *float32, count int)")
	build.Pragma("noescape")
	scratch := build.GP64()
	build.LEAQ(build.AllocLocal(4*most+vectorBytes).Offset(vectorBytes-1), scratch)
	build.ANDQ(operand.I8(-vectorBytes), scratch)
	pass := func(label string, step int, body func(radii, angles operand.Mem, left reg.Register)) {
		cursor, count := copied(scratch), argument("count")
		build.Label(label)
		body(at(cursor, 0), at(cursor, 2*most), count)
		advance(cursor, 2*step)
		countDown(count, step, label)
	}

	state, words := argument("state"), make([]reg.VecVirtual, 4)
	for i := range words {
		words[i] = build.YMM()
		build.VMOVUPS(at(state, i*32), words[i])
	}
	pass("bits", 16, func(radii, angles operand.Mem, _ reg.Register) {
		build.VMOVUPS(wideBits(words), radii)
		build.VMOVUPS(wideBits(words), angles)
	})
	for i, word := range words {
		build.VMOVUPS(word, at(state, i*32))
	}

	coming := argument("dst")
	pass("radii", 32, func(radii, _ operand.Mem, _ reg.Register) {
		build.VMOVUPS(radius(loaded(radii)), radii)
		build.PREFETCHT0(at(coming, 0))
		build.PREFETCHT0(at(coming, vectorBytes))
		advance(coming, 2*vectorBytes)
	})

	dst, scale := argument("dst"), argument("scale")
	pass("directions", 32, func(radii, angles operand.Mem, left reg.Register) {
		cos, sin := direction(loaded(angles))
		build.VMULPS(radii, cos, cos)
		build.VMULPS(radii, sin, sin)
		for batch, halves := range []uint8{0x44, 0xEE} {
			if batch == 1 {
				build.CMPQ(left, operand.U8(16))
				build.JE(operand.LabelRef("made"))
			}
			x := vector()
			build.VSHUFF64X2(operand.U8(halves), sin, cos, x)
			build.VMULPS(at(scale, batch*vectorBytes), x, x)
			build.VMOVUPS(x, at(dst, batch*vectorBytes))
		}
		advance(dst, 2*vectorBytes)
		advance(scale, 2*vectorBytes)
	})
	build.Label("made")
	end()
}
