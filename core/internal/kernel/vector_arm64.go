//go:build !noasm

package kernel

import (
	"unsafe"
)

// Every arm64 processor that Go supports has NEON.
const vectorised = true

func isSingle[T Float]() bool { return unsafe.Sizeof(T(0)) == 4 }

// start returns the address of values, having checked that there are count of them.
func start[T any](values []T, count int) unsafe.Pointer { return unsafe.Pointer(first(values, count)) }

func (b Block[T]) start() unsafe.Pointer { return unsafe.Pointer(b.first()) }

func addProductVector[T Float](c Block[T], alpha T, a Factor[T], b Block[T]) {
	c.first()
	left, factor := start(a.Data, (c.Rows-1)*a.Down+(b.Rows-1)*a.Across+1), unsafe.Pointer(&alpha)
	first(b.Data, (b.Rows-1)*b.Stride+c.Columns)
	lanes := 32 / int(unsafe.Sizeof(alpha)) // in a pair of registers
	for j := 0; j < c.Columns; j += 3 * lanes {
		out, right, pairs := unsafe.Pointer(&c.Data[j]), unsafe.Pointer(&b.Data[j]), min(3, (c.Columns-j)/lanes)
		if isSingle[T]() {
			panel32(out, left, right, factor, c.Stride, a.Down, a.Across, b.Stride, c.Rows, b.Rows, pairs)
		} else {
			panel64(out, left, right, factor, c.Stride, a.Down, a.Across, b.Stride, c.Rows, b.Rows, pairs)
		}
	}
}

func rowDotsVector[T Float](out []T, a Block[T], v []T) {
	if isSingle[T]() {
		rowDots32(start(out, a.Rows), a.start(), start(v, a.Columns), a.Stride, a.Rows, a.Columns)
	} else {
		rowDots64(start(out, a.Rows), a.start(), start(v, a.Columns), a.Stride, a.Rows, a.Columns)
	}
}

func pickedDotsVector(out []float32, a Block[float32], picked []int32, v []float32) {
	a.checkRows(picked)
	pickedDots32(start(out, len(picked)), a.start(), start(picked, len(picked)), start(v, a.Columns), a.Stride,
		a.Columns, len(picked))
}

func rowNormsVector[T Float](out []T, a Block[T]) {
	if isSingle[T]() {
		rowNorms32(start(out, a.Rows), a.start(), a.Stride, a.Rows, a.Columns)
	} else {
		rowNorms64(start(out, a.Rows), a.start(), a.Stride, a.Rows, a.Columns)
	}
}

func addRowsVector[T Float](sum []T, a Block[T], weights []T) {
	if isSingle[T]() {
		addRows32(start(sum, a.Columns), a.start(), start(weights, a.Rows), a.Stride, a.Rows, a.Columns)
	} else {
		addRows64(start(sum, a.Columns), a.start(), start(weights, a.Rows), a.Stride, a.Rows, a.Columns)
	}
}

func dotVector[T Float](sum []float64, row []T) float64 {
	count := Pad(len(row))
	if isSingle[T]() {
		return dot32(start(sum, count), start(row, count), count)
	}
	return dot64(start(sum, count), start(row, count), count)
}

func axpyVector[T Float](sum []float64, weight float64, row []T) {
	count := Pad(len(row))
	if isSingle[T]() {
		axpy32(start(sum, count), start(row, count), unsafe.Pointer(&weight), count)
	} else {
		axpy64(start(sum, count), start(row, count), unsafe.Pointer(&weight), count)
	}
}

func prefixDotsVector[T Float](out, sum []float64, a Block[T], lead int, order []int32) {
	a.checkRows(order)
	dots, total, indices := start(out, len(order)), start(sum, a.Columns), start(order, len(order))
	if isSingle[T]() {
		prefixDots32(dots, total, a.start(), indices, a.Stride, a.Columns, lead, len(order))
	} else {
		prefixDots64(dots, total, a.start(), indices, a.Stride, a.Columns, lead, len(order))
	}
}

func addToGroupsVector(sums []float64, a Block[float32], groups []uint8) {
	total := start(sums, groupsReached(sums, a, groups)*a.Columns)
	rows := a.Part(0, 0, Pad(len(groups)), a.Columns).start()
	addToGroups32(total, rows, start(groups, len(groups)), a.Stride, a.Columns, len(groups))
}

func blendVector(a Block[float32], balance, weights []float32) {
	columns := Pad(a.Columns)
	blend32(start(a.Data, (a.Rows-1)*a.Stride+columns), start(balance, columns), start(weights, 2*a.Rows), a.Stride,
		a.Rows, columns)
}

func markBelowVector(marks []uint8, values []float32, negate []uint8, levels *[2]float32) {
	count := Pad(len(values))
	markBelow32(start(marks, count/Group), start(values, count), start(negate, count), unsafe.Pointer(levels), count)
}

func normalsVector(state *Generators, dst, scale []float32) {
	if len(dst)%NormalBatch != 0 {
		panic("kernel: a partial batch of normals")
	}
	// The kernel passes over its output three times, so keep that in cache.
	const chunk = 1024
	for from := 0; from < len(dst); from += chunk {
		count := min(chunk, len(dst)-from)
		normals32(unsafe.Pointer(state), start(dst[from:], count), start(scale[from:], count), count)
	}
}

func gatherVector(rows []float32, a Sparse, panel *Panel) {
	spans, columns, values := start(a.Spans, 1), start(a.Columns, 1), start(a.Values, 1)
	gather32(start(rows, 1), unsafe.Pointer(panel), spans, columns, values, len(a.Spans))
}

func scatterVector(panel *Panel, a Sparse, rows []float32) {
	spans, columns, values := start(a.Spans, 1), start(a.Columns, 1), start(a.Values, 1)
	scatter32(start(rows, 1), unsafe.Pointer(panel), spans, columns, values, len(a.Spans))
}
