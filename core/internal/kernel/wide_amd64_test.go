//go:build !noasm

package kernel

import (
	"math/rand/v2"
	"slices"
	"testing"
)

// sameBits runs compute with and without AVX-512.
func sameBits[T Float](t *testing.T, name string, compute func(r *rand.Rand) []T) {
	t.Helper()
	want := compute(rand.New(rand.NewPCG(1, 2)))
	wide = false
	defer func() { wide = true }()
	if !slices.Equal(compute(rand.New(rand.NewPCG(1, 2))), want) {
		t.Errorf("%s differs", name)
	}
}

func noise[T Float](r *rand.Rand, rows, columns int) Block[T] {
	b := Block[T]{make([]T, rows*(columns+8)), columns + 8, rows, columns}
	for i := range b.Data {
		b.Data[i] = T(r.NormFloat64())
	}
	return b
}

func product[T Float](columns int) func(*rand.Rand) []T {
	return func(r *rand.Rand) []T {
		c, a := noise[T](r, 24, columns), noise[T](r, 24, 16)
		AddProduct(c, 0.7, Factor[T]{a.Data, a.Stride, 1}, noise[T](r, 13, columns))
		return c.Data
	}
}

func TestWideKernelsGiveTheSameBits(t *testing.T) {
	if !wide {
		t.Skip("this processor has no AVX-512")
	}
	for columns := 8; columns <= 136; columns += 8 {
		sameBits(t, "single product", product[float32](columns))
		sameBits(t, "double product", product[float64](columns))
		sameBits(t, "sums", func(r *rand.Rand) []float64 {
			a, out := noise[float32](r, 16, columns), make([]float64, 4*columns)
			PrefixDots(out, out[8:][:columns], a, columns, []int32{3, 15, 0, 7})
			AddToGroups(out, a, []uint8{3, 0, 3, 2, 3})
			more := make([]float64, 6*columns)
			AddToManyGroups([][]float64{out, more, more[2*columns:], out}, a, [][]uint8{
				{1, 0, 1}, {0, 1, 1}, {3, 2, 0}, {2, 2, 1},
			})
			return append(out, more...)
		})
		sameBits(t, "rows", func(r *rand.Rand) []float32 {
			a, sum := noise[float32](r, 24, columns), noise[float32](r, 1, columns).Data
			AddRows(sum, a, noise[float32](r, 1, 24).Data)
			return sum
		})
		sameBits(t, "cross product", func(r *rand.Rand) (lower []float32) {
			c := noise[float32](r, columns, columns)
			AddCross(c, noise[float32](r, 24, columns), columns)
			for i := range columns {
				lower = append(lower, c.Row(i)[:i+1]...)
			}
			return lower
		})
		sameBits(t, "normals", func(r *rand.Rand) []float32 {
			var state Generators
			for k := range 32 {
				state[k/8][k%8] = r.Uint32()
			}
			scale, out := noise[float32](r, 2, columns).Data, make([]float32, 4*columns)
			Normals(&state, out[:2*columns], scale)
			Normals(&state, out[2*columns:], scale)
			return out
		})
	}
}

func TestAVX2SparseProductsGiveTheBitsOfDenseOnes(t *testing.T) {
	defer func(was bool) { wide = was }(wide)
	wide = false
	checkSparseProducts(t)
}
