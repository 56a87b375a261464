package main

import "fmt"

// panel keeps a tile of 4 rows by up to 3 pairs in registers, which with the operands fills
// all 32. Each width has its own loop.
func panel(p precision) {
	f := p.begin("panel", "c, a, b, alpha", "cStride, aDown, aAcross, bStride, rows, depth, pairs", "")
	c, a, b, alpha := f.argument("c"), f.argument("a"), f.argument("b"), f.argument("alpha")
	cStride, aDown, aAcross, bStride := f.bytes("cStride"), f.bytes("aDown"), f.bytes("aAcross"), f.bytes("bStride")
	rows, depth, pairs := f.argument("rows"), f.argument("depth"), f.argument("pairs")
	aRows, bRow, steps := f.registers(4), f.register(), f.register()
	emit("CMP $2, %s", pairs)
	emit("BEQ tile4")
	emit("BGT tile6")
	for width := vector(2); width <= 6; width += 2 {
		const operands, factors vector = 24, 30
		loadRow := func(from string) {
			for v := vector(0); v < width; v += 2 {
				emit("FLDPQ %d(%s), (F%d, F%d)", 16*v, from, operands+v, operands+v+1)
			}
		}
		tile, step := fmt.Sprint("tile", width), fmt.Sprint("step", width)
		label(tile)
		zero(0, 4*int(width))
		spread(aRows, a, aDown)
		emit("MOVD %s, %s", b, bRow)
		emit("MOVD %s, %s", depth, steps)

		label(step)
		loadRow(bRow)
		for i := range vector(4) {
			emit("VLD1R.P (%s)(%s), %s", aRows[i], aAcross, (factors+i%2).list(1, p.lanes))
			for v := range width {
				p.fma(i*width+v, operands+v, factors+i%2)
			}
		}
		emit("ADD %s, %s", bStride, bRow)
		countDown(steps, 1, step)

		emit("VLD1R (%s), %s", alpha, factors.list(1, p.lanes))
		for i := range vector(4) {
			loadRow(c)
			for v := vector(0); v < width; v += 2 {
				p.fma(operands+v, i*width+v, factors)
				p.fma(operands+v+1, i*width+v+1, factors)
				emit("FSTPQ (F%d, F%d), %d(%s)", operands+v, operands+v+1, 16*v, c)
			}
			emit("ADD %s, %s", cStride, c)
		}
		emit("ADD %s<<2, %s", aDown, a)
		countDown(rows, 4, tile)
		emit("RET")
	}
}

// rowGroups walks a matrix in groups of 8 rows, and each group a pair's width at a time.
func (f *function) rowGroups(before func(), slab func(rows []string), after func()) {
	a, stride, rows, columnBytes := f.argument("a"), f.bytes("stride"), f.argument("rows"), f.bytes("columns")
	pointers, left := f.registers(8), f.register()
	label("group")
	spread(pointers, a, stride)
	emit("MOVD %s, %s", columnBytes, left)
	before()
	label("slab")
	slab(pointers)
	countDown(left, pairBytes, "slab")
	after()
	emit("ADD %s<<3, %s", stride, a)
	countDown(rows, 8, "group")
	emit("RET")
}

// rowProducts multiplies each row by the vector v, or by itself. Row i's sums are in the
// registers i and 8+i.
func rowProducts(p precision, name string, self bool) {
	pointers := map[bool]string{true: "out, a", false: "out, a, v"}[self]
	f := p.begin(name, pointers, "stride, rows, columns", "")
	out := f.argument("out")
	var v, cursor string
	if !self {
		v, cursor = f.argument("v"), f.register()
	}
	f.rowGroups(func() {
		zero(0, 16)
		if !self {
			emit("MOVD %s, %s", v, cursor)
		}
	}, func(rows []string) { p.multiplySlab(rows, cursor) }, func() { p.storeTotals(out) })
}

// multiplySlab multiplies the next pair of each row by that at the cursor, or with none by itself.
func (p precision) multiplySlab(rows []string, cursor string) {
	factor := vector(24)
	if cursor != "" {
		loadNext(factor, 2, cursor)
	}
	for i := range vector(8) {
		entries := 16 + 2*(i%4)
		loadNext(entries, 2, rows[i])
		if cursor == "" {
			factor = entries
		}
		p.fma(i, entries, factor)
		p.fma(8+i, entries+1, factor+1)
	}
}

// pickedDots is rowDots for the rows in a list. It fetches each group during the one before.
func pickedDots() {
	f := single.begin("pickedDots", "out, a, picked, v", "stride, columns, count", "")
	out, a, picked, v := f.argument("out"), f.argument("a"), f.argument("picked"), f.argument("v")
	stride, columnBytes, count := f.bytes("stride"), f.bytes("columns"), f.argument("count")
	rows, cursor, left := f.registers(8), f.register(), f.register()
	label("group")
	for _, row := range rows {
		emit("MOVW.P 4(%s), %s", picked, row)
		emit("MADD %s, %s, %s, %[3]s", stride, a, row)
	}
	emit("CMP $8, %s", count)
	emit("BLE fetched")
	for place := range 8 {
		emit("MOVW %d(%s), %s", 4*place, picked, cursor)
		emit("MADD %s, %s, %s, %[3]s", stride, a, cursor)
		fetchRow(cursor)
	}
	label("fetched")
	zero(0, 16)
	emit("MOVD %s, %s", v, cursor)
	emit("MOVD %s, %s", columnBytes, left)
	label("slab")
	single.multiplySlab(rows, cursor)
	countDown(left, pairBytes, "slab")
	single.storeTotals(out)
	countDown(count, 8, "group")
	emit("RET")
}

// storeTotals stores the sum of each row's lanes. All 8 are added up in the same order, so
// that equal rows give equal results.
func (p precision) storeTotals(out string) {
	results := vector(8 << p.shift / 16)
	for count := vector(4); count >= results; count /= 2 {
		for i := range count {
			p.addPairs(i, 2*i, 2*i+1)
			p.addPairs(8+i, 8+2*i, 8+2*i+1)
		}
	}
	for i := range results {
		p.add(i, i, 8+i)
	}
	storeNext(0, int(results), out)
}

func addRows(p precision) {
	const factors, chains, entries, old vector = 0, 8, 16, 24
	f := p.begin("addRows", "sum, a, weights", "stride, rows, columns", "")
	sum, weights, cursor := f.argument("sum"), f.argument("weights"), f.register()
	f.rowGroups(func() {
		for i := vector(0); i < 8; i += 4 {
			emit("VLD4R.P %d(%s), %s", 4<<p.shift, weights, (factors+i).list(4, p.lanes))
		}
		emit("MOVD %s, %s", sum, cursor)
	}, func(rows []string) {
		zero(chains, 4)
		for i := range vector(8) {
			loadNext(entries+2*(i%4), 2, rows[i])
			for half := range vector(2) {
				p.fma(chains+2*(i%2)+half, entries+2*(i%4)+half, factors+i)
			}
		}
		load(old, 2, cursor)
		for half := range vector(2) {
			p.add(chains+half, chains+half, chains+2+half)
			p.add(old+half, old+half, chains+half)
		}
		storeNext(old, 2, cursor)
	}, func() {})
}
