// Package matrixtest makes the data and teams that the tests of the valley test uses.
package matrixtest

import (
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/mat"

	"gowci/core/internal/work"
)

// Data is a matrix that the core can read.
type Data struct{ *mat.Dense }

// ReadTile implements matrix.Source.
func (x Data) ReadTile(dst []float64, stride, row, column, rows, columns int) {
	for i := range rows {
		copy(dst[i*stride:][:columns], x.RawRowView(row + i)[column:])
	}
}

// Random returns a seeded generator.
func Random(seed int) *rand.Rand { return rand.New(rand.NewPCG(uint64(seed), 1)) }

// Fill returns the n by d matrix with the given entries.
func Fill(n, d int, entry func(i, j int) float64) Data {
	x := mat.NewDense(n, d, nil)
	x.Apply(func(i, j int, _ float64) float64 { return entry(i, j) }, x)
	return Data{x}
}

// Clusters returns unit Gaussians of the given sizes about centre(cluster, feature), and each row's cluster.
func Clusters(seed, d int, sizes []int, centre func(cluster, j int) float64) (Data, []int32) {
	var truth []int32
	for cluster, size := range sizes {
		for range size {
			truth = append(truth, int32(cluster))
		}
	}
	random := Random(seed)
	return Fill(len(truth), d, func(i, j int) float64 { return centre(int(truth[i]), j) + random.NormFloat64() }), truth
}

// Apart places every cluster at the given distance from every other.
func Apart(distance float64) func(cluster, j int) float64 {
	return func(cluster, j int) float64 {
		if cluster == j {
			return distance * 0.7071067811865476
		}
		return 0
	}
}

// Run calls body with a team of the given size, and fails the test if the call does.
func Run[T any](t testing.TB, threads int, body func(*work.Team) T) (result T) {
	t.Helper()
	if err := work.Run(t.Context(), threads, func(team *work.Team) { result = body(team) }); err != nil {
		t.Fatal(err)
	}
	return result
}

// Do is [Run] on one thread, for a body with no result.
func Do(t testing.TB, body func(*work.Team)) {
	t.Helper()
	Run(t, 1, func(team *work.Team) bool { body(team); return true })
}
