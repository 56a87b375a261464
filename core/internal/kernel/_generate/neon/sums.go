package main

// The kernels here hold 8 doubles in each of these runs of 4 registers.
const products, rowEntries, sumEntries, oddProducts vector = 0, 4, 8, 16

// widened walks a row and a float64 sum together, 8 entries at a time, and gives body each
// register's place in its run. If the sum changes, it is stored.
func (p precision) widened(row, sum, count string, changes bool, body func(i vector)) {
	label("entries")
	p.eight(row, sum, changes, body)
	countDown(count, 8, "entries")
}

func (p precision) eight(row, sum string, changes bool, body func(i vector)) {
	if p == single {
		const narrow = 12
		loadNext(narrow, 2, row)
		widen(rowEntries, narrow)
		widen(rowEntries+2, narrow+1)
	} else {
		loadNext(rowEntries, 4, row)
	}
	if changes {
		load(sumEntries, 4, sum)
	} else {
		loadNext(sumEntries, 4, sum)
	}
	for i := range vector(4) {
		body(i)
	}
	if changes {
		storeNext(sumEntries, 4, sum)
	}
}

// total leaves the sum of the products in F0.
func total() {
	double.add(products, products, products+2)
	double.add(products+1, products+1, products+3)
	double.add(products, products, products+1)
	double.addPairs(products, products, products)
}

func dot(p precision) {
	f := p.begin("dot", "sum, row", "count", "float64")
	zero(products, 4)
	p.widened(f.argument("row"), f.argument("sum"), f.argument("count"), false, func(i vector) {
		double.fma(products+i, rowEntries+i, sumEntries+i)
	})
	total()
	emit("FMOVD F0, ret+%d(FP)", 8*len(f.arguments))
	emit("RET")
}

func axpy(p precision) {
	const weight vector = 0
	f := p.begin("axpy", "sum, row, weight", "count", "")
	emit("VLD1R (%s), %s", f.argument("weight"), weight.list(1, double.lanes))
	p.widened(f.argument("row"), f.argument("sum"), f.argument("count"), true, func(i vector) {
		double.fma(sumEntries+i, rowEntries+i, weight)
	})
	emit("RET")
}

func prefixDots(p precision) {
	f := p.begin("prefixDots", "out, sum, a, order", "stride, columns, lead, count", "")
	out, sum, a, order := f.argument("out"), f.argument("sum"), f.argument("a"), f.argument("order")
	stride, columns, lead, count := f.bytes("stride"), f.argument("columns"), f.argument("lead"), f.argument("count")
	index, row, cursor := f.register(), f.register(), f.register()
	emit("ADD $1, %s", lead)

	label("row")
	// Rows come in a random order, which the hardware cannot foresee.
	const lookAhead = 8
	emit("CMP $%d, %s", lookAhead, count)
	emit("BLE fetched")
	emit("MOVW %d(%s), %s", 4*lookAhead, order, index)
	emit("MADD %s, %s, %s, %s", stride, a, index, row)
	fetchRow(row)
	label("fetched")

	emit("MOVW.P 4(%s), %s", order, index)
	emit("MADD %s, %s, %s, %s", stride, a, index, row)
	emit("ORR $7, %s", index)
	emit("ADD %s, %s", lead, index)
	emit("CMP %s, %s", columns, index)
	emit("CSEL GT, %s, %s, %[2]s", columns, index)
	emit("MOVD %s, %s", sum, cursor)
	zero(products, 4)
	into := func(chain vector) func(i vector) {
		return func(i vector) {
			double.fma(chain+i, rowEntries+i, sumEntries+i)
			double.add(sumEntries+i, sumEntries+i, rowEntries+i)
		}
	}
	if p == double {
		p.widened(row, cursor, index, true, into(products))
	} else { // two chains take turns
		zero(oddProducts, 4)
		label("entries")
		p.eight(row, cursor, true, into(products))
		emit("CMP $8, %s", index)
		emit("BLE walked")
		p.eight(row, cursor, true, into(oddProducts))
		countDown(index, 16, "entries")
		label("walked")
		for i := range vector(4) {
			double.add(products+i, products+i, oddProducts+i)
		}
	}
	total()
	emit("FMOVD.P F0, 8(%s)", out)
	countDown(count, 1, "row")
	emit("RET")
}

func addToGroups() {
	f := single.begin("addToGroups", "sums, a, groups", "stride, columns, count", "")
	sums, a, groups := f.argument("sums"), f.argument("a"), f.argument("groups")
	stride, columns, count := f.bytes("stride"), f.argument("columns"), f.argument("count")
	sum, row, left := f.register(), f.register(), f.register()

	label("row")
	emit("MOVBU.P 1(%s), %s", groups, sum)
	emit("MUL %s, %s", columns, sum)
	emit("ADD %s<<3, %s, %[1]s", sum, sums)
	emit("MOVD %s, %s", a, row)
	emit("MOVD %s, %s", columns, left)
	single.widened(row, sum, left, true, func(i vector) { double.add(sumEntries+i, sumEntries+i, rowEntries+i) })
	emit("ADD %s, %s", stride, a)
	countDown(count, 1, "row")
	emit("RET")
}
