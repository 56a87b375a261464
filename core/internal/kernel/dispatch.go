package kernel

// The Vector forms are AVX2's on amd64, and NEON's on arm64.

// AddProduct adds alpha·a·b to c. Only b's rows need no padding.
func AddProduct[T Float](c Block[T], alpha T, a Factor[T], b Block[T]) {
	if vectorised {
		addProductVector(c, alpha, a, b)
	} else {
		addProductPortable(c, alpha, a, b)
	}
}

// RowDots sets out[i] to row i of a times v.
func RowDots[T Float](out []T, a Block[T], v []T) {
	if vectorised {
		rowDotsVector(out, a, v)
	} else {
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
	default:
		pickedDotsPortable(out, a, picked[:whole], v)
	}
}

// RowNorms sets out[i] to the squared norm of row i of a.
func RowNorms[T Float](out []T, a Block[T]) {
	if vectorised {
		rowNormsVector(out, a)
	} else {
		rowNormsPortable(out, a)
	}
}

// AddRows adds weights[i] times row i of a to sum, for every i.
func AddRows[T Float](sum []T, a Block[T], weights []T) {
	if vectorised {
		addRowsVector(sum, a, weights)
	} else {
		addRowsPortable(sum, a, weights)
	}
}

// Dot returns sum times row, in double precision.
func Dot[T Float](sum []float64, row []T) float64 {
	if vectorised {
		return dotVector(sum, row)
	}
	return dotPortable(sum, row)
}

// Axpy adds weight times row to sum, in double precision.
func Axpy[T Float](sum []float64, weight float64, row []T) {
	if vectorised {
		axpyVector(sum, weight, row)
	} else {
		axpyPortable(sum, weight, row)
	}
}

// PrefixDots takes the rows of a in the given order. It sets out[t] to the row
// times sum and then adds the row to sum, in double precision. Row i must be
// zero from column lead+Pad(i+1) on, and lead a multiple of [Group].
func PrefixDots[T Float](out, sum []float64, a Block[T], lead int, order []int32) {
	if vectorised {
		prefixDotsVector(out, sum, a, lead, order)
	} else {
		prefixDotsPortable(out, sum, a, lead, order)
	}
}

// AddToGroups adds row i of a to sums[groups[i]], for every i below len(groups), in double
// precision. The sums lie one after another, each as long as a row.
func AddToGroups(sums []float64, a Block[float32], groups []uint8) {
	if vectorised {
		addToGroupsVector(sums, a, groups)
	} else {
		addToGroupsPortable(sums, a, groups)
	}
}

// Blend takes the rows of a in order. It sets row i to weights[2i] times itself plus weights[2i+1]
// times balance, and then subtracts it from balance. The rows need no padding.
func Blend(a Block[float32], balance, weights []float32) {
	if vectorised {
		blendVector(a, balance, weights)
	} else {
		blendPortable(a, balance, weights)
	}
}

// MarkBelow sets bit i%8 of marks[i/8] if values[i] less the centre is below the bar, and clears
// it otherwise. Where negate[i] is 1 and not 0, that difference is negated first.
func MarkBelow(marks []uint8, values []float32, negate []uint8, centre, bar float32) {
	levels := [2]float32{centre, bar}
	if vectorised {
		markBelowVector(marks, values, negate, &levels)
	} else {
		markBelowPortable(marks, values, negate, &levels)
	}
}

// Normals sets dst[j] to a standard normal times scale[j]. The length of dst is
// a multiple of [NormalBatch]. Values reach 6.66 standard deviations.
func Normals(state *Generators, dst, scale []float32) {
	if vectorised {
		normalsVector(state, dst, scale)
	} else {
		normalsPortable(state, dst, scale)
	}
}
