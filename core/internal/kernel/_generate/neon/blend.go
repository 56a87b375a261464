package main

func blend() {
	const own, other, x, rest vector = 0, 1, 2, 4
	f := single.begin("blend", "a, balance, weights", "stride, rows, columns", "")
	a, balance, weights := f.argument("a"), f.argument("balance"), f.argument("weights")
	stride, rows, columns := f.bytes("stride"), f.argument("rows"), f.argument("columns")
	row, cursor, left := f.register(), f.register(), f.register()
	label("row")
	emit("VLD2R.P 8(%s), %s", weights, own.list(2, single.lanes))
	emit("MOVD %s, %s", a, row)
	emit("MOVD %s, %s", balance, cursor)
	emit("MOVD %s, %s", columns, left)
	label("entries")
	load(x, 2, row)
	load(rest, 2, cursor)
	for half := range vector(2) {
		single.multiply(x+half, x+half, own)
		single.fma(x+half, rest+half, other)
		single.subtract(rest+half, rest+half, x+half)
	}
	storeNext(x, 2, row)
	storeNext(rest, 2, cursor)
	countDown(left, 8, "entries")
	emit("ADD %s, %s", stride, a)
	countDown(rows, 1, "row")
	emit("RET")
}
