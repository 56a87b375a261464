package kernel

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

func randomValues[T Float](r *rand.Rand, n int) []T {
	values := make([]T, n)
	for i := range values {
		values[i] = T(r.NormFloat64())
	}
	return values
}

func randomBlock[T Float](r *rand.Rand, rows, columns int) Block[T] {
	stride := columns + r.IntN(5)
	return Block[T]{randomValues[T](r, rows*stride), stride, rows, columns}
}

func assertClose[T Float](t *testing.T, name string, got, want []T, tolerance float64) {
	t.Helper()
	for i := range want {
		if !(math.Abs(float64(got[i]-want[i])) <= tolerance) {
			t.Fatalf("%s[%d] = %v, want %v", name, i, got[i], want[i])
		}
	}
}

func checkTwins[T Float](t *testing.T, tolerance float64) {
	r := rand.New(rand.NewPCG(1, 2))
	for range 200 {
		rows, columns, depth := Group*(1+r.IntN(5)), Group*(1+r.IntN(9)), 1+r.IntN(40)
		a := randomBlock[T](r, rows, columns)
		v, weights, wide := randomValues[T](r, columns), randomValues[T](r, rows), randomValues[float64](r, columns)

		got, want := make([]T, rows), make([]T, rows)
		RowDots(got, a, v)
		rowDotsPortable(want, a, v)
		assertClose(t, "RowDots", got, want, tolerance)
		RowNorms(got, a)
		rowNormsPortable(want, a)
		assertClose(t, "RowNorms", got, want, tolerance)

		got, want = slices.Clone(v), slices.Clone(v)
		AddRows(got, a, weights)
		addRowsPortable(want, a, weights)
		assertClose(t, "AddRows", got, want, tolerance)

		assertClose(t, "Dot", []float64{Dot(wide, v)}, []float64{dotPortable(wide, v)}, 1e-12)
		gotSum, wantSum := slices.Clone(wide), slices.Clone(wide)
		Axpy(gotSum, -1.5, v)
		axpyPortable(wantSum, -1.5, v)
		assertClose(t, "Axpy", gotSum, wantSum, 1e-12)

		var order []int32
		for _, i := range r.Perm(rows)[r.IntN(rows):] {
			order = append(order, int32(i))
		}
		lead := Group * r.IntN(10)
		gotDots, wantDots := make([]float64, len(order)), make([]float64, len(order))
		PrefixDots(gotDots, gotSum, a, lead, order)
		prefixDotsPortable(wantDots, wantSum, a, lead, order)
		assertClose(t, "PrefixDots", gotDots, wantDots, 1e-11)
		assertClose(t, "PrefixDots sum", gotSum, wantSum, 1e-11)

		left := Factor[T]{randomValues[T](r, rows*depth), depth, 1}
		if r.IntN(2) == 0 {
			left.Down, left.Across = 1, rows
		}
		right, twin := randomBlock[T](r, depth, columns), a
		twin.Data = slices.Clone(a.Data)
		AddProduct(a, -2, left, right)
		addProductPortable(twin, -2, left, right)
		assertClose(t, "AddProduct", a.Data, twin.Data, tolerance)
	}
}

func TestKernelsAgreeWithTheirPortableTwins(t *testing.T) {
	t.Run("float32", func(t *testing.T) { checkTwins[float32](t, 1e-4) })
	t.Run("float64", func(t *testing.T) { checkTwins[float64](t, 1e-12) })
}

func TestAddToGroupsAgreesWithItsPortableTwin(t *testing.T) {
	r := rand.New(rand.NewPCG(5, 6))
	a, groups := randomBlock[float32](r, 8, 24), []uint8{200, 0, 3, 200, 3}
	got := randomValues[float64](r, 202*24)
	want := slices.Clone(got)
	AddToGroups(got, a, groups)
	addToGroupsPortable(want, a, groups)
	assertClose(t, "sums", got, want, 0)
}

func TestPickedAndManyDotsGiveTheBitsOfRowDots(t *testing.T) {
	r := rand.New(rand.NewPCG(7, 8))
	for range 100 {
		rows, columns, place := Group*(1+r.IntN(12)), Group*(1+r.IntN(20)), r.IntN(3)
		a, vectors := randomBlock[float32](r, rows, columns), randomBlock[float32](r, 1+r.IntN(9), columns)
		many, want := make([][]float64, vectors.Rows), make([]float32, rows)
		for k := range many {
			many[k] = make([]float64, place+rows)
		}
		ManyDots(many, place, a, vectors)
		for k, got := range many {
			RowDots(want, a, vectors.Row(k))
			picked := make([]int32, r.IntN(30))
			for t := range picked {
				picked[t] = int32(r.IntN(rows))
			}
			dots := make([]float32, Pad(len(picked)))
			PickedDots(dots, a, picked, vectors.Row(k))
			for i, row := range picked {
				if dots[i] != want[row] {
					t.Fatalf("PickedDots gives %v for row %d, want %v", dots[i], row, want[row])
				}
			}
			if !slices.EqualFunc(got[place:], want, func(x float64, y float32) bool { return x == float64(y) }) {
				t.Fatalf("ManyDots differs for vector %d of %d", k, len(many))
			}
		}
	}
}

func TestAddCrossFillsTheLowerTriangle(t *testing.T) {
	r := rand.New(rand.NewPCG(9, 10))
	for used := 1; used <= 75; used++ {
		a, c := randomBlock[float32](r, 16, Pad(used)), randomBlock[float32](r, Pad(used), Pad(used))
		for k := range a.Rows {
			clear(a.Row(k)[used:])
		}
		want := c
		want.Data = slices.Clone(c.Data)
		AddCross(c, a, used)
		addProductPortable(want, 1, Factor[float32]{a.Data, 1, a.Stride}, a)
		for i := range c.Rows {
			assertClose(t, "AddCross", c.Row(i), want.Row(i)[:i+1], 1e-4)
		}
	}
}

func TestBlendAgreesWithItsPortableTwin(t *testing.T) {
	r := rand.New(rand.NewPCG(13, 14))
	for columns := Group; columns <= 10*Group; columns += Group {
		a := randomBlock[float32](r, 3, columns)
		balance := randomValues[float32](r, columns)
		weights := randomValues[float32](r, 6)
		twin, twinBalance := a, slices.Clone(balance)
		twin.Data = slices.Clone(a.Data)
		Blend(a, balance, weights)
		blendPortable(twin, twinBalance, weights)
		assertClose(t, "rows", a.Data, twin.Data, 1e-4)
		assertClose(t, "balance", balance, twinBalance, 1e-4)
	}
}

func TestMarkBelowComparesEachValue(t *testing.T) {
	r := rand.New(rand.NewPCG(11, 12))
	values, negate, marks := randomValues[float32](r, 400), make([]uint8, 400), slices.Repeat([]uint8{0xA5}, 50)
	for i := range negate {
		negate[i] = uint8(r.IntN(2))
	}
	MarkBelow(marks, values, negate, 0.5, -0.25)
	for i, x := range values {
		if want := negate[i] == 0 && x < 0.25 || negate[i] == 1 && x > 0.75; (marks[i/8]>>(i%8)&1 == 1) != want {
			t.Errorf("value %v, negated %d: want %v", x, negate[i], want)
		}
	}
}

func randomGenerators(r *rand.Rand) (state Generators) {
	for word := range state {
		for lane := range state[word] {
			state[word][lane] = r.Uint32()
		}
	}
	return state
}

func TestNormalsAgreeWithTheirPortableTwin(t *testing.T) {
	const n = 1<<18 + NormalBatch
	r := rand.New(rand.NewPCG(3, 4))
	state, scale := randomGenerators(r), randomValues[float32](r, n)
	// These lanes start with the bits 0 and all ones: the largest radius and the smallest.
	state[0][0], state[3][0] = 0, 0
	state[0][1], state[3][1] = 0, math.MaxUint32
	twin, got, want := state, make([]float32, n), make([]float32, n)
	Normals(&state, got, scale)
	normalsPortable(&twin, want, scale)
	assertClose(t, "Normals", got, want, 1e-5)
	if state != twin {
		t.Error("the generators ended in different states")
	}
}

func TestShortSlicesPanicBeforeAssemblyRuns(t *testing.T) {
	defer func() {
		if recover() == nil {
			t.Error("no panic")
		}
	}()
	RowDots(make([]float32, 8), Block[float32]{make([]float32, 63), 8, 8, 8}, make([]float32, 8))
}

// The benchmarks give the floors on the performance page.

func BenchmarkNormals(b *testing.B) {
	r := rand.New(rand.NewPCG(1, 1))
	state, dst, scale := randomGenerators(r), make([]float32, 1024), randomValues[float32](r, 1024)
	for b.Loop() {
		Normals(&state, dst, scale)
	}
	b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N*len(dst)), "ns/normal")
}

func BenchmarkRowDotsOfOneMegabyte(b *testing.B) {
	const rows, columns = 544, 456
	r := rand.New(rand.NewPCG(1, 1))
	a := Block[float32]{randomValues[float32](r, rows*columns), columns, rows, columns}
	out, v := make([]float32, rows), randomValues[float32](r, columns)
	b.SetBytes(4 * rows * columns)
	for b.Loop() {
		RowDots(out, a, v)
	}
}

func BenchmarkAddProductInCache(b *testing.B) {
	const n = 48
	r := rand.New(rand.NewPCG(1, 1))
	x, out := Block[float32]{randomValues[float32](r, n*n), n, n, n}, Block[float32]{make([]float32, n*n), n, n, n}
	for b.Loop() {
		AddProduct(out, 1, Factor[float32]{x.Data, n, 1}, x)
	}
	b.ReportMetric(2*n*n*n*float64(b.N)/float64(b.Elapsed().Nanoseconds()), "GFLOP/s")
}
