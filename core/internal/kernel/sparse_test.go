package kernel

import (
	"math/rand/v2"
	"slices"
	"testing"
)

// randomSparse returns a matrix in both forms. Some of its rows are empty.
func randomSparse(r *rand.Rand, rows int, fill float64) (a Sparse, dense []float32) {
	dense = make([]float32, rows*PanelRows)
	for i := range rows {
		span := Span{Start: len(a.Values)}
		for j := range PanelRows {
			if i%7 != 3 && r.Float64() < fill {
				value := float32(r.NormFloat64())
				dense[i*PanelRows+j] = value
				a.Columns, a.Values = append(a.Columns, uint16(j)), append(a.Values, value)
				span.Count++
			}
		}
		a.Spans = append(a.Spans, span)
	}
	return a, dense
}

func blockOf(values []float32) Block[float32] {
	return Block[float32]{values, BlockWidth, len(values) / BlockWidth, BlockWidth}
}

func checkSparseProducts(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 4))
	for _, fill := range []float64{0, 0.001, 0.05, 1} {
		a, dense := randomSparse(r, 24, fill)
		panel, rows := randomValues[float32](r, len(Panel{})), randomValues[float32](r, 24*BlockWidth)

		got, want, plain := slices.Clone(rows), slices.Clone(rows), slices.Clone(rows)
		Gather(got, a, (*Panel)(panel))
		AddProduct(blockOf(want), 1, Factor[float32]{dense, PanelRows, 1}, blockOf(panel))
		gatherPortable(plain, a, (*Panel)(panel))
		assertClose(t, "Gather beside the dense product", got, want, 0)
		assertClose(t, "Gather", got, plain, 1e-3)

		var scattered, multiplied, portable Panel
		Scatter(&scattered, a, rows)
		AddProduct(blockOf(multiplied[:]), 1, Factor[float32]{dense, 1, PanelRows}, blockOf(rows))
		scatterPortable(&portable, a, rows)
		assertClose(t, "Scatter beside the dense product", scattered[:], multiplied[:], 0)
		assertClose(t, "Scatter", scattered[:], portable[:], 1e-4)
	}
}

func TestSparseProductsGiveTheBitsOfDenseOnes(t *testing.T) { checkSparseProducts(t) }

func TestSpansOutsideTheEntriesAreRefused(t *testing.T) {
	defer func() {
		if recover() == nil {
			t.Error("a span past the end was read")
		}
	}()
	Gather(make([]float32, BlockWidth), Sparse{[]Span{{1, 2}}, make([]uint16, 2), make([]float32, 2)}, new(Panel))
}

func BenchmarkSparse(b *testing.B) {
	const rows = 512
	a, _ := randomSparse(rand.New(rand.NewPCG(3, 4)), rows, 0.05)
	block, panel := make([]float32, rows*BlockWidth), new(Panel)
	for name, product := range map[string]func(){
		"Gather":  func() { Gather(block, a, panel) },
		"Scatter": func() { Scatter(panel, a, block) },
	} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				product()
			}
			b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N*len(a.Values)), "ns/entry")
		})
	}
}
