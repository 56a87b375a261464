// Package kernel holds the hot loops. Each has an AVX2 and FMA form, chosen at
// run time, a NEON form that gives the same bits, and a portable twin that agrees
// with them to rounding.
//
// Counts of rows and columns are multiples of [Group]; callers pad with zeros.
// Every function checks its bounds before any assembly runs.
package kernel

import (
	"math"
	"slices"
)

//go:generate go run -C _generate . -out ../avx2_amd64.s -stubs ../avx2_amd64.go -pkg kernel
//go:generate go run -C _generate ./neon -out ../neon_arm64
//go:generate go run -C _generate . -wide -out ../avx512_amd64.s -stubs ../avx512_amd64.go -pkg kernel

// Float is a precision that the kernels work in.
type Float interface{ float32 | float64 }

// Group is the multiple that rows and columns are padded to.
const Group = 8

// Pad rounds n up to a multiple of [Group].
func Pad(n int) int { return (n + Group - 1) &^ (Group - 1) }

// OneIf compiles to no branch, for conditions that no processor could foresee.
func OneIf(condition bool) int {
	if condition {
		return 1
	}
	return 0
}

// Block is a row-major matrix whose row i starts at Data[i*Stride].
type Block[T Float] struct {
	Data                  []T
	Stride, Rows, Columns int
}

// Row returns row i.
func (b Block[T]) Row(i int) []T { return b.Data[i*b.Stride:][:b.Columns] }

// Part returns the rows by columns entries whose corner is (row, column).
func (b Block[T]) Part(row, column, rows, columns int) Block[T] {
	return Block[T]{b.Data[row*b.Stride+column:], b.Stride, rows, columns}
}

// first returns the corner, having checked that the whole block is in bounds.
func (b Block[T]) first() *T {
	if (b.Rows|b.Columns)%Group != 0 {
		panic("kernel: unpadded block")
	}
	return first(b.Data, (b.Rows-1)*b.Stride+b.Columns)
}

func (b Block[T]) checkRows(rows []int32) {
	for _, i := range rows {
		if uint(i) >= uint(b.Rows) {
			panic("kernel: row out of range")
		}
	}
}

func first[T any](values []T, count int) *T {
	_ = values[count-1]
	return &values[0]
}

// groupsReached is how many sums [AddToGroups] may touch. With room for any group it need not look.
func groupsReached(sums []float64, a Block[float32], groups []uint8) int {
	if len(sums) > math.MaxUint8*a.Columns {
		return math.MaxUint8 + 1
	}
	return int(slices.Max(groups)) + 1
}

// Factor is a matrix, perhaps transposed, with entry (i, k) at Data[i*Down+k*Across].
type Factor[T Float] struct {
	Data         []T
	Down, Across int
}

// Generators is the state of 8 xoshiro128++ generators, indexed by word and lane.
type Generators = [4][8]uint32

// NormalBatch is how many normals one step of [Generators] makes.
const NormalBatch = 16

// PanelColumns is how many of so many columns of single precision to give [AddProduct] at once.
func PanelColumns(columns int) int {
	if columns > 48 && columns <= 64 {
		return 32 // the 16 left over would wait on their loads
	}
	return min(48, columns)
}
