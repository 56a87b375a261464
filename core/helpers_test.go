package core_test

import (
	"bytes"
	"encoding/gob"
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"

	"gowci/core"
)

var threeGs = []float64{0, 0.25, 0.5}

func seeded(seed uint64) *rand.Rand { return rand.New(rand.NewPCG(seed, 99)) }

// gaussian draws n rows whose column j has variance(j).
func gaussian(r *rand.Rand, n, d int, variance func(j int) float64) core.Strided {
	data := make([]float64, n*d)
	for i := range data {
		data[i] = r.NormFloat64() * math.Sqrt(variance(i%d))
	}
	return core.RowMajor(data, n, d)
}

func flat(int) float64      { return 1 }
func falling(j int) float64 { return 40 / float64(j+1) }

func spiked(j int) float64 {
	if j < 4 {
		return 1 + 60/float64(j+1)
	}
	return 1
}

func row(x core.Strided, i int) []float64 { return x.Data[i*x.Columns:][:x.Columns] }

// blobs draws unit Gaussians of the given sizes, each distance along its own axis.
func blobs(r *rand.Rand, d int, distance float64, sizes ...int) (core.Strided, []int32) {
	var labels []int32
	for k, size := range sizes {
		labels = append(labels, slices.Repeat([]int32{int32(k)}, size)...)
	}
	x := gaussian(r, len(labels), d, flat)
	for i, k := range labels {
		row(x, i)[k] += distance
	}
	return x, labels
}

func mapped(x core.Strided, f func(float64) float64) core.Strided {
	x.Data = slices.Clone(x.Data)
	for i, value := range x.Data {
		x.Data[i] = f(value)
	}
	return x
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func sigclust(t *testing.T, x core.Matrix, labels []int32, edit func(*core.Options)) *core.Result {
	t.Helper()
	options := core.DefaultOptions()
	options.NSim = 100
	if edit != nil {
		edit(&options)
	}
	result, err := core.SigClust(t.Context(), x, labels, options)
	if err != nil {
		t.Fatal(err)
	}
	return result
}

func cluster(t *testing.T, x core.Matrix, g float64, components int, refine bool) *core.ClusterResult {
	t.Helper()
	return must(core.Cluster(t.Context(), x, core.ClusterOptions{G: g, NComponents: components, Refine: refine}))
}

// same compares two results field by field, and takes NaN for equal to itself.
func same(a, b any) bool {
	var encoded [2]bytes.Buffer
	for k, result := range []any{a, b} {
		if err := gob.NewEncoder(&encoded[k]).Encode(result); err != nil {
			panic(err)
		}
	}
	return bytes.Equal(encoded[0].Bytes(), encoded[1].Bytes())
}

func near(t *testing.T, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance) {
		t.Errorf("%s = %.12g, want %.12g within %.2g", what, got, want, tolerance)
	}
}

func wantError(t *testing.T, err error, kind core.ErrorKind, text string) {
	t.Helper()
	var failure *core.Error
	if !errors.As(err, &failure) || failure.Kind != kind || !strings.Contains(err.Error(), text) {
		t.Errorf("got error %v, want one of kind %d that says %q", err, kind, text)
	}
}

func hasWarning(warnings []core.Warning, code string) bool {
	return slices.ContainsFunc(warnings, func(w core.Warning) bool { return w.Code == code })
}

func nullColumn(r *core.Result, g int) (column []float64) {
	for draw := range slices.Chunk(r.NullStatistics, len(r.Gs)) {
		column = append(column, draw[g])
	}
	return column
}

// literalWCI is the paper's definition, for labels of 0 and 1.
func literalWCI(x core.Strided, labels []int32, g float64) float64 {
	var size, within, total [2]float64
	for _, label := range labels {
		size[label]++
	}
	for j := range x.Columns {
		var sum [2]float64
		for i, label := range labels {
			sum[label] += x.Data[i*x.Columns+j]
		}
		for i, label := range labels {
			value := x.Data[i*x.Columns+j]
			own, all := value-sum[label]/size[label], value-(sum[0]+sum[1])/float64(x.Rows)
			within[label] += own * own
			total[label] += all * all
		}
	}
	a, b := math.Pow(size[0], -g), math.Pow(size[1], -g)
	return (a*within[0] + b*within[1]) / (a*total[0] + b*total[1])
}

func centred(x core.Strided) *mat.Dense {
	m := mat.NewDense(x.Rows, x.Columns, slices.Clone(x.Data))
	for j := range x.Columns {
		mean := stat.Mean(mat.Col(nil, j, m), nil)
		for i := range x.Rows {
			m.Set(i, j, m.At(i, j)-mean)
		}
	}
	return m
}

func leftSingular(x core.Strided) (u *mat.Dense, values []float64) {
	var svd mat.SVD
	svd.Factorize(centred(x), mat.SVDThinU)
	u = new(mat.Dense)
	svd.UTo(u)
	return u, svd.Values(nil)
}

// literalSweep is Algorithm 1 of the paper, on gonum's SVD.
func literalSweep(x core.Strided, g float64, components int) float64 {
	u, _ := leftSingular(x)
	best := 1.0
	for component := range min(components, x.Rows-1, x.Columns) {
		scores := mat.Col(nil, component, u)
		for _, limit := range slices.Sorted(slices.Values(scores))[1:] {
			labels := make([]int32, x.Rows)
			for i, score := range scores {
				if score < limit {
					labels[i] = 1
				}
			}
			best = min(best, literalWCI(x, labels, g))
		}
	}
	return best
}

func skipIfShort(t *testing.T) {
	if testing.Short() {
		t.Skip("slow")
	}
}
