package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// These are the sizes that ../sparse.go states, in bytes where they address memory.
const (
	blockRowShift = 8
	blockRowBytes = 1 << blockRowShift
	panelRows     = 1024
	spanBytes     = 16
)

// sparseWalk visits the stored entries of each span. Entry gets the value in every lane, and the
// address of the panel's row for its column.
type sparseWalk struct {
	before, after func(row reg.Register)
	entry         func(value reg.VecVirtual, panelRow reg.Register)
}

func (w sparseWalk) write(name string) {
	single.begin(name, "func(rows, panel *T, spans *int, count int, columns *uint16, values *T)")
	row, panel, spans, count := argument("rows"), argument("panel"), argument("spans"), argument("count")
	columns, values := argument("columns"), argument("values")
	cursor, left, target := build.GP64(), build.GP64(), build.GP64()

	build.Label("span")
	// Spans lie far apart, so the processor cannot foresee the next.
	build.CMPQ(count, operand.U8(2))
	build.JLE(operand.LabelRef("fetched"))
	build.MOVQ(at(spans, 2*spanBytes), cursor)
	for line := range 4 {
		build.PREFETCHT0(operand.Mem{Base: values, Index: cursor, Scale: 4, Disp: 64 * line})
	}
	for line := range 2 {
		build.PREFETCHT0(operand.Mem{Base: columns, Index: cursor, Scale: 2, Disp: 64 * line})
	}
	build.Label("fetched")
	build.MOVQ(at(spans, 0), cursor)
	build.MOVQ(at(spans, 8), left)
	build.TESTQ(left, left)
	build.JZ(operand.LabelRef("next"))
	w.before(row)

	build.Label("entry")
	build.MOVWQZX(operand.Mem{Base: columns, Index: cursor, Scale: 2}, target)
	build.ANDQ(operand.U32(panelRows-1), target)
	build.SHLQ(operand.U8(blockRowShift), target)
	build.ADDQ(panel, target)
	value := vector()
	single.broadcast(operand.Mem{Base: values, Index: cursor, Scale: 4}, value)
	w.entry(value, target)
	advance(cursor, 1)
	countDown(left, 1, "entry")
	w.after(row)

	build.Label("next")
	advance(spans, spanBytes)
	advance(row, blockRowBytes)
	countDown(count, 1, "span")
	end()
}

// gather keeps a whole row of sums in registers.
func gather(name string) {
	var sums []reg.VecVirtual
	sparseWalk{
		before: func(reg.Register) { sums = zeroVectors(blockRowBytes / vectorBytes) },
		entry: func(value reg.VecVirtual, panelRow reg.Register) {
			for v, sum := range sums {
				single.fma(at(panelRow, v*vectorBytes), value, sum)
			}
		},
		after: func(row reg.Register) {
			for v, sum := range sums {
				single.add(at(row, v*vectorBytes), sum, sum)
				build.VMOVUPS(sum, at(row, v*vectorBytes))
			}
		},
	}.write(name)
}

// scatter keeps a whole row of factors in registers.
func scatter(name string) {
	var factors []reg.VecVirtual
	sparseWalk{
		before: func(row reg.Register) {
			for offset := 0; offset < blockRowBytes; offset += vectorBytes {
				factors = append(factors, loaded(at(row, offset)))
			}
		},
		entry: func(value reg.VecVirtual, panelRow reg.Register) {
			for v, factor := range factors {
				sum := loaded(at(panelRow, v*vectorBytes))
				single.fma(factor, value, sum)
				build.VMOVUPS(sum, at(panelRow, v*vectorBytes))
			}
		},
		after: func(reg.Register) {},
	}.write(name)
}
