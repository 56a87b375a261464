package main

import (
	"fmt"

	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// widened walks a row and some float64 sums together, 8 entries at a time. It gives
// body each vector of those as float64, with its place in each sum and among 16 entries.
func (p precision) widened(
	row, count reg.Register, sums []reg.Register, body func(place int, x reg.VecVirtual, s operand.Mem),
) {
	const unrolled = 4
	build.Label("entries")
	for step := range unrolled {
		for half := range 64 / vectorBytes {
			x, entries := vector(), at(row, (8*step+4*half)*p.size)
			if p.size == 4 {
				build.VCVTPS2PD(entries, x)
			} else {
				build.VMOVUPS(entries, x)
			}
			for _, sum := range sums {
				body(step%2*64/vectorBytes+half, x, at(sum, 64*step+half*vectorBytes))
			}
		}
		if step < unrolled-1 {
			build.CMPQ(count, operand.U8(8*(step+1)))
			build.JLE(operand.LabelRef("walked"))
		}
	}
	advance(row, unrolled*8*p.size)
	for _, sum := range sums {
		advance(sum, unrolled*64)
	}
	countDown(count, unrolled*8, "entries")
	build.Label("walked")
}

// total adds up the lanes of two float64 vectors.
func total(halves []reg.VecVirtual) reg.VecVirtual {
	if *wide { // one vector holds both halves
		halves = []reg.VecVirtual{halves[0].AsY().(reg.VecVirtual), build.YMM()}
		build.VEXTRACTF64X4(operand.U8(1), halves[0].AsZ(), halves[1])
	}
	build.VADDPD(halves[0], halves[1], halves[0])
	low, high := build.XMM(), build.XMM()
	build.VEXTRACTF128(operand.U8(1), halves[0], high)
	build.VADDPD(high, halves[0].AsX(), low)
	build.VUNPCKHPD(low, low, high)
	build.VADDSD(high, low, low)
	return low
}

func dot(p precision) {
	p.begin("dot", "func(sum *float64, row *T, count int) float64")
	halves := zeroVectors(2)
	p.widened(argument("row"), argument("count"), []reg.Register{argument("sum")},
		func(place int, x reg.VecVirtual, s operand.Mem) {
			build.VFMADD231PD(s, x, halves[place%2])
		})
	result := total(halves)
	build.VZEROUPPER()
	build.Store(result, build.ReturnIndex(0))
	build.RET()
}

func axpy(p precision, name string) {
	p.begin(name, "func(sum *float64, row *T, count int, weight *float64)")
	weight := vector()
	build.VBROADCASTSD(at(argument("weight"), 0), weight)
	p.widened(argument("row"), argument("count"), []reg.Register{argument("sum")},
		func(_ int, x reg.VecVirtual, s operand.Mem) {
			build.VFMADD213PD(s, weight, x)
			build.VMOVUPS(x, s)
		})
	end()
}

func prefixDots(p precision, name string) {
	p.begin(name, "func(out, sum *float64, a *T, stride, columns, lead int, order *int32, count int)")
	out, a, stride := argument("out"), argument("a"), p.bytes("stride")
	columns, lead, order, count := argument("columns"), argument("lead"), argument("order"), argument("count")
	rowAt := func(index reg.Register) reg.Register {
		row := copied(index)
		build.IMULQ(stride, row)
		build.ADDQ(a, row)
		return row
	}

	build.Label("row")
	// Rows come in a random order, which the hardware cannot foresee.
	const lookAhead = 8
	index := build.GP64()
	build.CMPQ(count, operand.U8(lookAhead))
	build.JLE(operand.LabelRef("fetched"))
	build.MOVLQSX(at(order, 4*lookAhead), index)
	fetchRow(rowAt(index))
	build.Label("fetched")

	build.MOVLQSX(at(order, 0), index)
	row := rowAt(index)
	build.ORQ(operand.U8(7), index)
	build.LEAQ(operand.Mem{Base: index, Index: lead, Scale: 1, Disp: 1}, index)
	build.CMPQ(index, columns)
	build.CMOVQGT(columns, index)
	// Long rows would wait on one chain of sums. The data's rows, in double precision, keep to
	// one all the same, since rounding picks among their tied cuts.
	halves := 64 / vectorBytes
	chains := zeroVectors(halves * 8 / p.size)
	p.widened(row, index, []reg.Register{argument("sum")}, func(place int, x reg.VecVirtual, s operand.Mem) {
		old := loaded(s)
		build.VFMADD231PD(old, x, chains[place%len(chains)])
		build.VADDPD(old, x, x)
		build.VMOVUPS(x, s)
	})
	for half, second := range chains[halves:] {
		build.VADDPD(second, chains[half], chains[half])
	}
	build.VMOVSD(total(chains[:halves]), at(out, 0))
	advance(out, 8)
	advance(order, 4)
	countDown(count, 1, "row")
	end()
}

// addToGroups widens each row once, for so many ways of grouping the rows.
func addToGroups(name string, ways int) {
	single.begin(name, fmt.Sprintf("func(sums *[%d]*float64, a *T, stride, columns int, groups *[%[1]d]*uint8, count "+
		"int)", ways))
	tables := argument("sums")
	lists := argument("groups")
	a := argument("a")
	sumBytes := double.bytes("columns")
	i := zeroed()
	stride := single.bytes("stride")
	build.Label("row")
	sums := make([]reg.Register, ways)
	for k := range sums {
		sums[k] = build.GP64()
		build.MOVQ(at(lists, 8*k), sums[k])
		build.MOVBQZX(operand.Mem{Base: sums[k], Index: i, Scale: 1}, sums[k])
		build.IMULQ(sumBytes, sums[k])
		build.ADDQ(at(tables, 8*k), sums[k])
	}
	single.widened(copied(a), argument("columns"), sums, func(_ int, x reg.VecVirtual, s operand.Mem) {
		total := vector()
		build.VADDPD(s, x, total)
		build.VMOVUPS(total, s)
	})
	build.ADDQ(stride, a)
	advance(i, 1)
	build.CMPQ(i, inMemory("count"))
	build.JL(operand.LabelRef("row"))
	end()
}
