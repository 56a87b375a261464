package main

// A row of a block fills the first 16 registers. The four after them hold a quarter of a panel's row.
const (
	blockVectors vector = 16
	quarter      vector = 16
	storedValue  vector = 24
)

// sparseWalk visits the stored entries of each span, as its AVX2 namesake does. Entry gets the
// address of the panel's row for its column, and each step may move the address that it is given.
type sparseWalk struct{ before, entry, after func(address string) }

func (w sparseWalk) write(name string) {
	const panelRows, blockRowShift = 1024, 8
	f := single.begin(name, "rows, panel, spans, columns, values", "count", "")
	row, panel, spans, count := f.argument("rows"), f.argument("panel"), f.argument("spans"), f.argument("count")
	columns, values := f.argument("columns"), f.argument("values")
	start, left, column, value, target := f.register(), f.register(), f.register(), f.register(), f.register()

	label("span")
	emit("CMP $2, %s", count)
	emit("BLE fetched")
	emit("MOVD 32(%s), %s", spans, start)
	emit("ADD %s<<2, %s, %s", start, values, value)
	fetchRow(value)
	emit("ADD %s<<1, %s, %s", start, columns, column)
	emit("PRFM (%s), PLDL1KEEP", column)
	label("fetched")
	emit("LDP.P 16(%s), (%s, %s)", spans, start, left)
	emit("CBZ %s, next", left)
	emit("ADD %s<<1, %s, %s", start, columns, column)
	emit("ADD %s<<2, %s, %s", start, values, value)
	emit("MOVD %s, %s", row, target)
	w.before(target)

	label("entry")
	emit("MOVHU.P 2(%s), %s", column, target)
	emit("AND $%d, %s", panelRows-1, target)
	emit("ADD %s<<%d, %s, %[1]s", target, blockRowShift, panel)
	emit("VLD1R.P 4(%s), %s", value, storedValue.list(1, single.lanes))
	w.entry(target)
	countDown(left, 1, "entry")
	emit("MOVD %s, %s", row, target)
	w.after(target)

	label("next")
	emit("ADD $%d, %s", 1<<blockRowShift, row)
	countDown(count, 1, "span")
	emit("RET")
}

func gather() {
	sparseWalk{
		before: func(string) { zero(0, int(blockVectors)) },
		entry: func(panelRow string) {
			for first := vector(0); first < blockVectors; first += 4 {
				loadNext(quarter, 4, panelRow)
				for v := range vector(4) {
					single.fma(first+v, quarter+v, storedValue)
				}
			}
		},
		after: func(row string) {
			for first := vector(0); first < blockVectors; first += 4 {
				load(quarter, 4, row)
				for v := range vector(4) {
					single.add(quarter+v, quarter+v, first+v)
				}
				storeNext(quarter, 4, row)
			}
		},
	}.write("gather")
}

func scatter() {
	sparseWalk{
		before: func(row string) {
			for first := vector(0); first < blockVectors; first += 4 {
				loadNext(first, 4, row)
			}
		},
		entry: func(panelRow string) {
			for first := vector(0); first < blockVectors; first += 4 {
				load(quarter, 4, panelRow)
				for v := range vector(4) {
					single.fma(quarter+v, first+v, storedValue)
				}
				storeNext(quarter, 4, panelRow)
			}
		},
		after: func(string) {},
	}.write("scatter")
}
