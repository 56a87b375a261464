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

// rowGroups walks a matrix in groups of 8 rows, 32 bytes at a time.
type rowGroups struct {
	a, stride, triple, rows, columnBytes reg.Register
}

func (p precision) rowGroups() rowGroups {
	g := rowGroups{a: argument("a"), stride: p.bytes("stride"), rows: argument("rows"), columnBytes: p.bytes("columns")}
	g.triple = tripled(g.stride)
	build.Label("group")
	return g
}

// across runs body on each slab of the group, with the slab's byte offset.
func (g rowGroups) across(body func(rows []operand.Mem, offset reg.Register)) {
	upper, lower, offset := copied(g.a), build.GP64(), zeroed()
	build.LEAQ(operand.Mem{Base: g.a, Index: g.stride, Scale: 4}, lower)
	build.Label("slab")
	body(append(fourRows(upper, g.stride, g.triple), fourRows(lower, g.stride, g.triple)...), offset)
	for _, r := range []reg.Register{upper, lower, offset} {
		advance(r, 32)
	}
	build.CMPQ(offset, g.columnBytes)
	build.JL(operand.LabelRef("slab"))
}

func (g rowGroups) next() {
	build.LEAQ(operand.Mem{Base: g.a, Index: g.stride, Scale: 8}, g.a)
	countDown(g.rows, 8, "group")
}

// multiplyGroup returns the lanes of 8 rows' products with v, or without one with themselves.
// It moves the pointers, one to a row: an address with an index would cost a second operation.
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
			if entries := at(row, step*vectorBytes); v == nil {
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
	rows := make([]reg.Register, 8)
	for i := range rows {
		rows[i] = copied(a)
		build.ADDQ(stride, a)
	}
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

func addRows(p precision) {
	p.begin("addRows", "func(sum, a *T, stride, rows, columns int, weights *T)")
	sum, weights := argument("sum"), argument("weights")
	groups := p.rowGroups()
	factors := make([]reg.VecVirtual, 8)
	for i := range factors {
		factors[i] = build.YMM()
		p.broadcast(at(weights, i*p.size), factors[i])
	}
	groups.across(func(rows []operand.Mem, offset reg.Register) {
		target := operand.Mem{Base: sum, Index: offset, Scale: 1}
		chains := zeroVectors(2)
		for i, row := range rows {
			p.fma(row, factors[i], chains[i%2])
		}
		p.add(chains[0], chains[1], chains[0])
		p.add(target, chains[0], chains[0])
		build.VMOVUPS(chains[0], target)
	})
	advance(weights, 8*p.size)
	groups.next()
	end()
}
