package kernel

// The Vector forms are AVX2's. A kernel with no case for NEON runs its portable twin on arm64.

// AddProduct adds alpha·a·b to c. Only b's rows need no padding.
func AddProduct[T Float](c Block[T], alpha T, a Factor[T], b Block[T]) {
	switch {
	case vectorised:
		addProductVector(c, alpha, a, b)
	case hasNEON:
		addProductNEON(c, alpha, a, b)
	default:
		addProductPortable(c, alpha, a, b)
	}
}

// RowDots sets out[i] to row i of a times v.
func RowDots[T Float](out []T, a Block[T], v []T) {
	switch {
	case vectorised:
		rowDotsVector(out, a, v)
	case hasNEON:
		rowDotsNEON(out, a, v)
	default:
		rowDotsPortable(out, a, v)
	}
}

// PickedDots sets out[t] to row picked[t] of a times v, with the bits that [RowDots] gives. Out
// needs room for a whole number of groups.
func PickedDots(out []float32, a Block[float32], picked []int32, v []float32) {
	whole := len(picked) &^ (Group - 1)
	if whole < len(picked) {
		var last [Group]int32
		copy(last[:], picked[whole:])
		PickedDots(out[whole:], a, last[:], v)
	}
	switch {
	case whole == 0:
	case vectorised:
		pickedDotsVector(out, a, picked[:whole], v)
	case hasNEON:
		pickedDotsNEON(out, a, picked[:whole], v)
	default:
		pickedDotsPortable(out, a, picked[:whole], v)
	}
}

// RowNorms sets out[i] to the squared norm of row i of a.
func RowNorms[T Float](out []T, a Block[T]) {
	switch {
	case vectorised:
		rowNormsVector(out, a)
	case hasNEON:
		rowNormsNEON(out, a)
	default:
		rowNormsPortable(out, a)
	}
}

// AddRows adds weights[i] times row i of a to sum, for every i.
func AddRows[T Float](sum []T, a Block[T], weights []T) {
	switch {
	case vectorised:
		addRowsVector(sum, a, weights)
	case hasNEON:
		addRowsNEON(sum, a, weights)
	default:
		addRowsPortable(sum, a, weights)
	}
}

// Dot returns sum times row, in double precision.
func Dot[T Float](sum []float64, row []T) float64 {
	switch {
	case vectorised:
		return dotVector(sum, row)
	case hasNEON:
		return dotNEON(sum, row)
	default:
		return dotPortable(sum, row)
	}
}

// Axpy adds weight times row to sum, in double precision.
func Axpy[T Float](sum []float64, weight float64, row []T) {
	switch {
	case vectorised:
		axpyVector(sum, weight, row)
	case hasNEON:
		axpyNEON(sum, weight, row)
	default:
		axpyPortable(sum, weight, row)
	}
}

// PrefixDots takes the rows of a in the given order. It sets out[t] to the row
// times sum and then adds the row to sum, in double precision. Row i must be
// zero from column lead+Pad(i+1) on, and lead a multiple of [Group].
func PrefixDots[T Float](out, sum []float64, a Block[T], lead int, order []int32) {
	switch {
	case vectorised:
		prefixDotsVector(out, sum, a, lead, order)
	case hasNEON:
		prefixDotsNEON(out, sum, a, lead, order)
	default:
		prefixDotsPortable(out, sum, a, lead, order)
	}
}

// AddToGroups adds row i of a to sums[groups[i]], for every i below len(groups), in double
// precision. The sums lie one after another, each as long as a row.
func AddToGroups(sums []float64, a Block[float32], groups []uint8) {
	switch {
	case vectorised:
		addToGroupsVector(sums, a, groups)
	case hasNEON:
		addToGroupsNEON(sums, a, groups)
	default:
		addToGroupsPortable(sums, a, groups)
	}
}

// Blend takes the rows of a in order. It sets row i to weights[2i] times itself plus weights[2i+1]
// times balance, and then subtracts it from balance. The rows need no padding.
func Blend(a Block[float32], balance, weights []float32) {
	switch {
	case vectorised:
		blendVector(a, balance, weights)
	case hasNEON:
		blendNEON(a, balance, weights)
	default:
		blendPortable(a, balance, weights)
	}
}

// MarkBelow sets bit i%8 of marks[i/8] if values[i] less the centre is below the bar, and clears
// it otherwise. Where negate[i] is 1 and not 0, that difference is negated first.
func MarkBelow(marks []uint8, values []float32, negate []uint8, centre, bar float32) {
	switch levels := [2]float32{centre, bar}; {
	case vectorised:
		markBelowVector(marks, values, negate, &levels)
	case hasNEON:
		markBelowNEON(marks, values, negate, &levels)
	default:
		markBelowPortable(marks, values, negate, &levels)
	}
}

// Normals sets dst[j] to a standard normal times scale[j]. The length of dst is
// a multiple of [NormalBatch]. Values reach 6.66 standard deviations.
func Normals(state *Generators, dst, scale []float32) {
	switch {
	case vectorised:
		normalsVector(state, dst, scale)
	case hasNEON:
		normalsNEON(state, dst, scale)
	default:
		normalsPortable(state, dst, scale)
	}
}
