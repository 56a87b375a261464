//go:build !noasm

package kernel

import (
	"unsafe"

	"golang.org/x/sys/cpu"
)

// wide says that AVX-512 kernels stand in for some AVX2 ones. They give the same bits.
var wide = vectorised && cpu.X86.HasAVX512F && cpu.X86.HasAVX512VL && cpu.X86.HasAVX512DQ && cpu.X86.HasAVX512BW

func addProductWide[T Float](c Block[T], alpha T, left *T, a Factor[T], b Block[T]) {
	size := int(unsafe.Sizeof(alpha))
	lanes := 64 / size
	for j := 0; j < c.Columns; {
		vectors := min(3, (c.Columns-j+lanes-1)/lanes)
		if c.Columns-j > 3*lanes && c.Columns-j <= 4*lanes {
			vectors = 2 // one alone would wait on its loads
		}
		out, right, mask := &c.Data[j], &b.Data[j], 0xFFFF
		j += vectors * lanes
		if j > c.Columns {
			mask = 0xFF // half a vector is left over
		}
		switch single := isSingle[T](); {
		case single && vectors == 3:
			widePanel3x32(as32(out), c.Stride, as32(left), a.Down, a.Across, as32(right), b.Stride, c.Rows, b.Rows,
				as32(&alpha), mask)
		case single && vectors == 2:
			widePanel2x32(as32(out), c.Stride, as32(left), a.Down, a.Across, as32(right), b.Stride, c.Rows, b.Rows,
				as32(&alpha), mask)
		case single:
			widePanel1x32(as32(out), c.Stride, as32(left), a.Down, a.Across, as32(right), b.Stride, c.Rows, b.Rows,
				as32(&alpha), mask)
		case vectors == 3:
			widePanel3x64(as64(out), c.Stride, as64(left), a.Down, a.Across, as64(right), b.Stride, c.Rows, b.Rows,
				as64(&alpha), mask)
		case vectors == 2:
			widePanel2x64(as64(out), c.Stride, as64(left), a.Down, a.Across, as64(right), b.Stride, c.Rows, b.Rows,
				as64(&alpha), mask)
		default:
			widePanel1x64(as64(out), c.Stride, as64(left), a.Down, a.Across, as64(right), b.Stride, c.Rows, b.Rows,
				as64(&alpha), mask)
		}
	}
}

// fourDotsWide says whether it did the work.
func fourDotsWide(out *[4][]float64, a Block[float32], vectors Block[float32]) bool {
	if !wide {
		return false
	}
	var starts [4]*float64
	for k := range starts {
		starts[k] = first(out[k], a.Rows)
	}
	fetch := 0
	if a.Stride <= 128 { // the processor follows longer rows by itself
		fetch = 256
	}
	wideFourDots32(&starts, a.first(), a.Stride, a.Rows, a.Columns, first(vectors.Data, 3*vectors.Stride+a.Columns),
		vectors.Stride, fetch)
	return true
}

// threeGroupsWide says whether it did the work.
func threeGroupsWide(sums [][]float64, a Block[float32], groups [][]uint8) bool {
	if !wide {
		return false
	}
	var tables [3]*float64
	var lists [3]*uint8
	count := len(groups[0])
	for k := range tables {
		tables[k], lists[k] = first(sums[k], groupsReached(sums[k], a, groups[k])*a.Columns), first(groups[k], count)
	}
	wideAddToThreeGroups32(&tables, a.Part(0, 0, Pad(count), a.Columns).first(), a.Stride, a.Columns, &lists, count)
	return true
}

var wideCrosses = [...]func(c *float32, cStride int, left, right *float32, stride, depth, mask int){
	wideCross2x32, wideCross4x32, wideCross6x32, wideCross8x32, wideCross10x32,
	wideCross12x32, wideCross14x32, wideCross16x32, wideCross18x32,
}

// addCrossWide says whether it did the work.
func addCrossWide[T Float](c, a Block[T], used int) bool {
	if !wide || !isSingle[T]() {
		return false
	}
	c.Part(0, 0, a.Columns, a.Columns).first()
	a.first()
	for j := 0; j < used; j += 2 * Group {
		mask, pairs := 1<<min(2*Group, a.Columns-j)-1, (used-j+1)/2
		// Tiles of like heights keep enough sums under way.
		for i, tiles := j, (pairs+len(wideCrosses)-1)/len(wideCrosses); tiles > 0; tiles-- {
			own := pairs / tiles
			wideCrosses[own-1](as32(&c.Row(i)[j]), c.Stride, as32(&a.Row(0)[i]), as32(&a.Data[j]), a.Stride, a.Rows,
				mask)
			i, pairs = i+2*own, pairs-own
		}
	}
	return true
}
