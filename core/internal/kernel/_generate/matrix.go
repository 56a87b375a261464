package main

import (
	"fmt"

	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// panel keeps a tile of 4 rows by up to 3 vectors in registers, which with the
// operands fills all 16.
func panel(p precision, vectors int) {
	p.begin(fmt.Sprintf("panel%dx", vectors),
		"func(c *T, cStride int, a *T, aDown, aAcross int, b *T, bStride, rows, depth int, alpha *T)")
	c, cStride := argument("c"), p.bytes("cStride")
	a, aDown, aAcross := argument("a"), p.bytes("aDown"), p.bytes("aAcross")
	bStride, rows := p.bytes("bStride"), argument("rows")
	aTriple, cTriple := tripled(aDown), tripled(cStride)

	build.Label("tile")
	sums := zeroVectors(4 * vectors)
	cRows := fourRows(c, cStride, cTriple)
	for _, row := range cRows {
		build.PREFETCHT0(row)
		build.PREFETCHT0(row.Offset(vectors*vectorBytes - 1))
	}
	aColumn, b, depth := copied(a), argument("b"), argument("depth")

	build.Label("step")
	bRow := make([]reg.VecVirtual, vectors)
	for v := range bRow {
		bRow[v] = build.YMM()
		build.VMOVUPS(at(b, v*vectorBytes), bRow[v])
	}
	for i, entry := range fourRows(aColumn, aDown, aTriple) {
		factor := build.YMM()
		p.broadcast(entry, factor)
		for v := range bRow {
			p.fma(bRow[v], factor, sums[i*vectors+v])
		}
	}
	build.ADDQ(aAcross, aColumn)
	build.ADDQ(bStride, b)
	countDown(depth, 1, "step")

	alpha := build.YMM()
	p.broadcast(at(argument("alpha"), 0), alpha)
	for i, row := range cRows {
		for v := range vectors {
			old := build.YMM()
			build.VMOVUPS(row.Offset(v*vectorBytes), old)
			p.fma(sums[i*vectors+v], alpha, old)
			build.VMOVUPS(old, row.Offset(v*vectorBytes))
		}
	}
	build.LEAQ(operand.Mem{Base: a, Index: aDown, Scale: 4}, a)
	build.LEAQ(operand.Mem{Base: c, Index: cStride, Scale: 4}, c)
	countDown(rows, 4, "tile")
	end()
}

// multiplyGroup returns the lanes of 8 rows' products with v, or without one with themselves.
// It moves the pointers.
func (p precision) multiplyGroup(rows []reg.Register, v reg.Register) []reg.VecVirtual {
	const unrolled = 8
	sums, left, lanes := zeroVectors(8), argument("columns"), vectorBytes/p.size
	build.Label("slabs")
	for step := range unrolled {
		x := vector()
		if v != nil {
			x = loaded(at(v, step*vectorBytes))
		}
		for i, row := range rows {
			entries := at(row, step*vectorBytes)
			if v == nil {
				x = loaded(entries)
				p.fma(x, x, sums[i])
			} else {
				p.fma(entries, x, sums[i])
			}
		}
		build.CMPQ(left, operand.U8((step+1)*lanes))
		build.JLE(operand.LabelRef("multiplied"))
	}
	for _, pointer := range append(rows[:8:8], v) {
		if pointer != nil {
			advance(pointer, unrolled*vectorBytes)
		}
	}
	countDown(left, unrolled*lanes, "slabs")
	build.Label("multiplied")
	return sums
}

// rowProducts multiplies each row by the vector v, or by itself.
func rowProducts(p precision, name string, self bool) {
	if self {
		p.begin(name, "func(out, a *T, stride, rows, columns int)")
	} else {
		p.begin(name, "func(out, a *T, stride, rows, columns int, v *T)")
	}
	out, a, stride, count := argument("out"), argument("a"), p.bytes("stride"), argument("rows")
	build.Label("group")
	var v reg.Register
	rows := nextGroup(a, stride)
	if !self {
		v = argument("v")
	}
	p.storeTotals(p.multiplyGroup(rows, v), out)
	advance(out, 8*p.size)
	countDown(count, 8, "group")
	end()
}

// pickedDots is rowDots for the rows in a list. It fetches each group during the one before.
func pickedDots() {
	single.begin("pickedDots", "func(out, a *T, stride, columns int, picked *int32, count int, v *T)")
	out, picked, count, stride := argument("out"), argument("picked"), argument("count"), single.bytes("stride")
	rowAt := func(place int) reg.Register {
		row := build.GP64()
		build.MOVLQSX(at(picked, 4*place), row)
		build.IMULQ(stride, row)
		build.ADDQ(inMemory("a"), row)
		return row
	}
	build.Label("group")
	build.CMPQ(count, operand.U8(8))
	build.JLE(operand.LabelRef("fetched"))
	for place := range 8 {
		fetchRow(rowAt(8 + place))
	}
	build.Label("fetched")
	rows := make([]reg.Register, 8)
	for place := range rows {
		rows[place] = rowAt(place)
	}
	single.storeTotals(single.multiplyGroup(rows, argument("v")), out)
	advance(out, 32)
	advance(picked, 32)
	countDown(count, 8, "group")
	end()
}

// storeTotals stores the sum of each vector's lanes. All 8 are added up in the
// same order, so that equal rows give equal results.
func (p precision) storeTotals(sums []reg.VecVirtual, out reg.Register) {
	pairwise := func(a, b reg.VecVirtual) { build.VHADDPD(b, a, a) }
	if p.size == 4 {
		pairwise = func(a, b reg.VecVirtual) { build.VHADDPS(b, a, a) }
	}
	for len(sums) > p.size/2 {
		var halved []reg.VecVirtual
		for i := 0; i < len(sums); i += 2 {
			pairwise(sums[i], sums[i+1])
			halved = append(halved, sums[i])
		}
		sums = halved
	}
	for i, sum := range sums {
		high := build.XMM()
		build.VEXTRACTF128(operand.U8(1), sum, high)
		p.add(high, sum.AsX(), high)
		build.VMOVUPS(high, at(out, i*vectorBytes/2))
	}
}

// addRows sums each group's even and odd rows in a chain each. With AVX-512 the last 8 columns
// may fill only half a vector.
func addRows(p precision, name string) {
	const unrolled = 4
	p.begin(name, "func(sum, a *T, stride, rows, columns int, weights *T)")
	a, stride, count, weights := argument("a"), p.bytes("stride"), argument("rows"), argument("weights")
	build.Label("group")
	rows, factors := nextGroup(a, stride), make([]reg.VecVirtual, 8)
	for i := range factors {
		factors[i] = vector()
		p.broadcast(at(weights, i*p.size), factors[i])
	}
	sum, left, lanes := argument("sum"), argument("columns"), vectorBytes/p.size
	slab := func(offset int, width func(reg.VecVirtual) reg.Register) {
		chains := []reg.Register{width(vector()), width(vector())}
		for i, row := range rows {
			if i < len(chains) {
				p.multiply(at(row, offset), width(factors[i]), chains[i])
			} else {
				p.fma(at(row, offset), width(factors[i]), chains[i%2])
			}
		}
		p.add(chains[0], chains[1], chains[0])
		p.add(at(sum, offset), chains[0], chains[0])
		build.VMOVUPS(chains[0], at(sum, offset))
	}
	rest := func(step int) string {
		if *wide {
			return fmt.Sprint("half", step)
		}
		return "added"
	}
	build.Label("slabs")
	for step := range unrolled {
		build.CMPQ(left, operand.U8((step+1)*lanes))
		build.JL(operand.LabelRef(rest(step)))
		slab(step*vectorBytes, func(x reg.VecVirtual) reg.Register { return x })
	}
	for _, pointer := range append(rows, sum) {
		advance(pointer, unrolled*vectorBytes)
	}
	countDown(left, unrolled*lanes, "slabs")
	for step := 0; step < unrolled && *wide; step++ {
		build.JMP(operand.LabelRef("added"))
		build.Label(rest(step))
		build.CMPQ(left, operand.U8(step*lanes))
		build.JE(operand.LabelRef("added"))
		slab(step*vectorBytes, reg.VecVirtual.AsY)
	}
	build.Label("added")
	advance(weights, 8*p.size)
	countDown(count, 8, "group")
	end()
}

// nextGroup returns a pointer to each of the 8 rows from a on, and moves a past them. An address
// with an index would cost a second operation at every use.
func nextGroup(a, stride reg.Register) []reg.Register {
	rows := make([]reg.Register, 8)
	for i := range rows {
		rows[i] = copied(a)
		build.ADDQ(stride, a)
	}
	return rows
}
