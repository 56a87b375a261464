//go:build !noasm

package kernel

import (
	"unsafe"

	"golang.org/x/sys/cpu"
)

var vectorised = cpu.X86.HasAVX2 && cpu.X86.HasFMA

func isSingle[T Float]() bool      { return unsafe.Sizeof(T(0)) == 4 }
func as32[T Float](p *T) *float32  { return (*float32)(unsafe.Pointer(p)) }
func as64[T Float](p *T) *float64  { return (*float64)(unsafe.Pointer(p)) }
func padded[T Float](row []T) *T   { return first(row, Pad(len(row))) }
func lanesPerVector[T Float]() int { return 32 / int(unsafe.Sizeof(T(0))) }

func addProductVector[T Float](c Block[T], alpha T, a Factor[T], b Block[T]) {
	c.first()
	left := first(a.Data, (c.Rows-1)*a.Down+(b.Rows-1)*a.Across+1)
	first(b.Data, (b.Rows-1)*b.Stride+c.Columns)
	if wide {
		addProductWide(c, alpha, left, a, b)
		return
	}
	lanes := lanesPerVector[T]()
	for j := 0; j < c.Columns; j += 3 * lanes {
		out, right := &c.Data[j], &b.Data[j]
		vectors := min(3, (c.Columns-j)/lanes)
		switch single := isSingle[T](); {
		case single && vectors == 3:
			panel3x32(as32(out), c.Stride, as32(left), a.Down, a.Across, as32(right), b.Stride, c.Rows, b.Rows,
				as32(&alpha))
		case single && vectors == 2:
			panel2x32(as32(out), c.Stride, as32(left), a.Down, a.Across, as32(right), b.Stride, c.Rows, b.Rows,
				as32(&alpha))
		case single:
			panel1x32(as32(out), c.Stride, as32(left), a.Down, a.Across, as32(right), b.Stride, c.Rows, b.Rows,
				as32(&alpha))
		case vectors == 3:
			panel3x64(as64(out), c.Stride, as64(left), a.Down, a.Across, as64(right), b.Stride, c.Rows, b.Rows,
				as64(&alpha))
		case vectors == 2:
			panel2x64(as64(out), c.Stride, as64(left), a.Down, a.Across, as64(right), b.Stride, c.Rows, b.Rows,
				as64(&alpha))
		default:
			panel1x64(as64(out), c.Stride, as64(left), a.Down, a.Across, as64(right), b.Stride, c.Rows, b.Rows,
				as64(&alpha))
		}
	}
}

func rowDotsVector[T Float](out []T, a Block[T], v []T) {
	dots, rows, vector := first(out, a.Rows), a.first(), first(v, a.Columns)
	if isSingle[T]() {
		rowDots32(as32(dots), as32(rows), a.Stride, a.Rows, a.Columns, as32(vector))
	} else {
		rowDots64(as64(dots), as64(rows), a.Stride, a.Rows, a.Columns, as64(vector))
	}
}

func pickedDotsVector(out []float32, a Block[float32], picked []int32, v []float32) {
	a.checkRows(picked)
	pickedDots32(first(out, len(picked)), a.first(), a.Stride, a.Columns, &picked[0], len(picked), first(v, a.Columns))
}

func rowNormsVector[T Float](out []T, a Block[T]) {
	norms, rows := first(out, a.Rows), a.first()
	if isSingle[T]() {
		rowNorms32(as32(norms), as32(rows), a.Stride, a.Rows, a.Columns)
	} else {
		rowNorms64(as64(norms), as64(rows), a.Stride, a.Rows, a.Columns)
	}
}

func addRowsVector[T Float](sum []T, a Block[T], weights []T) {
	total, rows, factors := first(sum, a.Columns), a.first(), first(weights, a.Rows)
	if isSingle[T]() && wide {
		wideAddRows32(as32(total), as32(rows), a.Stride, a.Rows, a.Columns, as32(factors))
	} else if isSingle[T]() {
		addRows32(as32(total), as32(rows), a.Stride, a.Rows, a.Columns, as32(factors))
	} else {
		addRows64(as64(total), as64(rows), a.Stride, a.Rows, a.Columns, as64(factors))
	}
}

func dotVector[T Float](sum []float64, row []T) float64 {
	if isSingle[T]() {
		return dot32(first(sum, len(row)), as32(padded(row)), len(row))
	}
	return dot64(first(sum, len(row)), as64(padded(row)), len(row))
}

func axpyVector[T Float](sum []float64, weight float64, row []T) {
	if isSingle[T]() {
		axpy32(first(sum, len(row)), as32(padded(row)), len(row), &weight)
	} else if wide && len(row) >= 128 {
		wideAxpy64(first(sum, len(row)), as64(padded(row)), len(row), &weight)
	} else {
		axpy64(first(sum, len(row)), as64(padded(row)), len(row), &weight)
	}
}

func prefixDotsVector[T Float](out, sum []float64, a Block[T], lead int, order []int32) {
	a.checkRows(order)
	dots, total, rows := first(out, len(order)), first(sum, a.Columns), a.first()
	if isSingle[T]() && wide {
		widePrefixDots32(dots, total, as32(rows), a.Stride, a.Columns, lead, &order[0], len(order))
	} else if isSingle[T]() {
		prefixDots32(dots, total, as32(rows), a.Stride, a.Columns, lead, &order[0], len(order))
	} else {
		prefixDots64(dots, total, as64(rows), a.Stride, a.Columns, lead, &order[0], len(order))
	}
}

func addToGroupsVector(sums []float64, a Block[float32], groups []uint8) {
	total := first(sums, groupsReached(sums, a, groups)*a.Columns)
	rows := a.Part(0, 0, Pad(len(groups)), a.Columns).first()
	if wide {
		wideAddToGroups32(&[1]*float64{total}, rows, a.Stride, a.Columns, &[1]*uint8{&groups[0]}, len(groups))
	} else {
		addToGroups32(&[1]*float64{total}, rows, a.Stride, a.Columns, &[1]*uint8{&groups[0]}, len(groups))
	}
}

func blendVector(a Block[float32], balance, weights []float32) {
	columns := Pad(a.Columns)
	blend32(first(a.Data, (a.Rows-1)*a.Stride+columns), first(balance, columns), a.Stride, a.Rows, columns,
		first(weights, 2*a.Rows))
}

func markBelowVector(marks []uint8, values []float32, negate []uint8, levels *[2]float32) {
	markBelow32(first(marks, Pad(len(values))/Group), padded(values), first(negate, len(values)), len(values), levels)
}

func normalsVector(state *Generators, dst, scale []float32) {
	if len(dst)%NormalBatch != 0 {
		panic("kernel: a partial batch of normals")
	}
	// The kernels pass over their output three times, so keep that in cache.
	const chunk = 1024
	for start := 0; start < len(dst); start += chunk {
		count := min(chunk, len(dst)-start)
		if wide {
			wideNormals32(state, &dst[start], first(scale[start:], count), count)
		} else {
			normals32(state, &dst[start], first(scale[start:], count), count)
		}
	}
}

func gatherVector(rows []float32, a Sparse, panel *Panel) {
	gather := gather32
	if wide {
		gather = wideGather32
	}
	gather(&rows[0], &panel[0], &a.Spans[0].Start, len(a.Spans), &a.Columns[0], &a.Values[0])
}

func scatterVector(panel *Panel, a Sparse, rows []float32) {
	scatter := scatter32
	if wide {
		scatter = wideScatter32
	}
	scatter(&rows[0], &panel[0], &a.Spans[0].Start, len(a.Spans), &a.Columns[0], &a.Values[0])
}
