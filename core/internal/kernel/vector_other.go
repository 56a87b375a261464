//go:build (!amd64 && !arm64) || noasm

package kernel

// Here the vector forms are only names for the portable ones.
const vectorised = false

func addProductVector[T Float](c Block[T], alpha T, a Factor[T], b Block[T]) {
	addProductPortable(c, alpha, a, b)
}

func prefixDotsVector[T Float](out, sum []float64, a Block[T], lead int, order []int32) {
	prefixDotsPortable(out, sum, a, lead, order)
}

func pickedDotsVector(out []float32, a Block[float32], picked []int32, v []float32) {
	pickedDotsPortable(out, a, picked, v)
}

func markBelowVector(marks []uint8, values []float32, negate []uint8, levels *[2]float32) {
	markBelowPortable(marks, values, negate, levels)
}

func addToGroupsVector(sums []float64, a Block[float32], groups []uint8) {
	addToGroupsPortable(sums, a, groups)
}

func rowDotsVector[T Float](out []T, a Block[T], v []T)        { rowDotsPortable(out, a, v) }
func rowNormsVector[T Float](out []T, a Block[T])              { rowNormsPortable(out, a) }
func addRowsVector[T Float](sum []T, a Block[T], weights []T)  { addRowsPortable(sum, a, weights) }
func dotVector[T Float](sum []float64, row []T) float64        { return dotPortable(sum, row) }
func axpyVector[T Float](sum []float64, w float64, row []T)    { axpyPortable(sum, w, row) }
func normalsVector(state *Generators, dst, scale []float32)    { normalsPortable(state, dst, scale) }
func blendVector(a Block[float32], balance, weights []float32) { blendPortable(a, balance, weights) }

func gatherVector(rows []float32, a Sparse, panel *Panel)  { gatherPortable(rows, a, panel) }
func scatterVector(panel *Panel, a Sparse, rows []float32) { scatterPortable(panel, a, rows) }
