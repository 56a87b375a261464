package kernel

// These stand for several calls of other kernels. AVX-512 has the registers to do them at once,
// with the same bits.

// ManyDots is [RowDots] for the first len(out) rows of vectors. It widens the k-th one's products
// into out[k], from the given place on.
func ManyDots(out [][]float64, place int, a, vectors Block[float32]) {
	for k := 0; k < len(out); k++ {
		if k+4 <= len(out) {
			four := [4][]float64{out[k][place:], out[k+1][place:], out[k+2][place:], out[k+3][place:]}
			if fourDotsWide(&four, a, vectors.Part(k, 0, 4, a.Columns)) {
				k += 3
				continue
			}
		}
		var dots [8 * Group]float32
		for first := 0; first < a.Rows; first += len(dots) {
			rows := a.Part(first, 0, min(len(dots), a.Rows-first), a.Columns)
			RowDots(dots[:], rows, vectors.Row(k))
			widened := out[k][place+first:][:rows.Rows]
			for i, dot := range dots[:rows.Rows] {
				widened[i] = float64(dot)
			}
		}
	}
}

// AddToManyGroups is [AddToGroups] for each of several ways of grouping the same rows.
func AddToManyGroups(sums [][]float64, a Block[float32], groups [][]uint8) {
	for k := 0; k < len(sums); k++ {
		if k+3 <= len(sums) && threeGroupsWide(sums[k:], a, groups[k:]) {
			k += 2
		} else {
			AddToGroups(sums[k], a, groups[k])
		}
	}
}

// AddCross adds a'a to the lower triangle of c, and may change the upper one. The columns of a
// from used on are zero.
func AddCross[T Float](c, a Block[T], used int) {
	if addCrossWide(c, a, used) {
		return
	}
	// Going by groups of rows follows the diagonal more closely than panels would.
	for i := 0; i < used; i += Group {
		AddProduct(c.Part(i, 0, Group, i+Group), 1, Factor[T]{a.Data[i:], 1, a.Stride}, a)
	}
}
