package main

func markBelow() {
	const centre, bar, places, x, signs vector = 0, 1, 2, 4, 6
	f := single.begin("markBelow", "marks, values, negate, levels", "count", "")
	marks, values, negate, count := f.argument("marks"), f.argument("values"), f.argument("negate"), f.argument("count")
	emit("VLD2R (%s), %s", f.argument("levels"), centre.list(2, single.lanes))
	word := f.register()
	emit("MOVD $0x%x, %s", uint64(0x8040201008040201), word)
	emit("FMOVD %s, F%d", word, places)
	widenBits(places)

	label("group")
	loadNext(x, 2, values)
	emit("FMOVD.P 8(%s), F%d", negate, signs)
	widenBits(signs)
	for half := range vector(2) {
		single.subtract(x+half, x+half, centre)
		shift("VSHL", signs+half, signs+half, 31)
		integers("VEOR", x+half, x+half, signs+half)
		single.encode("fcmgt", 0x6ea0e400, x+half, bar, x+half)
		integers("VAND", x+half, x+half, places+half)
	}
	integers("VADD", x, x, x+1)
	emit("VADDV V%d.S4, V%[1]d", x)
	emit("VST1.P V%d.B[0], 1(%s)", x, marks)
	countDown(count, 8, "group")
	emit("RET")
}

// widenBits spreads the low 8 bytes of v over the lanes of v and the register after it.
func widenBits(v vector) {
	emit("VUXTL V%d.B8, V%[1]d.H8", v)
	emit("VUXTL2 V%d.H8, V%d.S4", v, v+1)
	emit("VUXTL V%d.H4, V%[1]d.S4", v)
}
