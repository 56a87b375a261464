package valleytree

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gowci/core/internal/labeling"
	"gowci/core/internal/matrix/matrixtest"
	"gowci/core/internal/valley"
	"gowci/core/internal/work"
	"gowci/core/terms"
)

func TestFindsARareClusterOnAMinorComponent(t *testing.T) {
	x, truth := matrixtest.Clusters(0, 12, []int{195, 5}, func(cluster, j int) float64 {
		return float64(14 * cluster * (j / 11))
	})
	x = matrixtest.Fill(200, 12, func(i, j int) float64 { return x.At(i, j) * float64(max(1, 8-j)) })
	for _, labels := range [][]int32{truth, nil} {
		e := examine(t, x, labels, nil)
		if e.LogP > -5 || !slices.Equal(e.Labels, truth) || e.Components < 6 {
			t.Fatalf("log p %v on %d components, sizes %v", e.LogP, e.Components, labeling.Sizes(e.Labels))
		}
		if slices.Max(e.Projection[:195]) != e.Gap[0] || slices.Min(e.Projection[195:]) != e.Gap[1] {
			t.Errorf("the gap %v is not that between the groups", e.Gap)
		}
	}
}

func TestTwoRowsCanBeACluster(t *testing.T) {
	x, truth := matrixtest.Clusters(0, 3, []int{60, 2}, matrixtest.Apart(25))
	for _, labels := range [][]int32{truth, nil} {
		e := examine(t, x, labels, nil)
		if e.LogP > significant || e.Route != terms.RouteTail || !slices.Equal(e.Labels, truth) {
			t.Errorf("log p %v by route %q, sizes %v", e.LogP, e.Route, labeling.Sizes(e.Labels))
		}
	}
}

func TestOnePopulationIsSeldomSplit(t *testing.T) {
	const runs = 200
	for name, row := range map[string]func(*rand.Rand) func(j int) float64{
		"Gaussian": func(r *rand.Rand) func(int) float64 { return func(int) float64 { return r.NormFloat64() } },
		"skewed": func(r *rand.Rand) func(int) float64 {
			return func(j int) float64 { return r.ExpFloat64() / float64(j+1) }
		},
		"ratings": func(r *rand.Rand) func(int) float64 { return func(int) float64 { return float64(r.IntN(3)) } },
		"uneven scale": func(r *rand.Rand) func(int) float64 {
			scale := math.Exp(0.4 * r.NormFloat64())
			return func(int) float64 { return scale * r.NormFloat64() }
		},
		"half circle": func(r *rand.Rand) func(int) float64 {
			sin, cos := math.Sincos(math.Pi * r.Float64())
			return func(j int) float64 { return r.NormFloat64() + 8*[]float64{sin, cos, 0}[min(j, 2)] }
		},
	} {
		split := 0
		for seed := range runs {
			random := matrixtest.Random(seed)
			var entry func(int) float64
			x := matrixtest.Fill(150, 4, func(_, j int) float64 {
				if j == 0 {
					entry = row(random)
				}
				return entry(j)
			})
			if examine(t, x, nil, nil).LogP <= significant {
				split++
			}
		}
		limit := 0.05
		if name == "half circle" { // a curve does project to two humps
			limit = 0.1
		}
		if float64(split) > limit*runs {
			t.Errorf("%s: split in %d of %d runs", name, split, runs)
		}
	}
}

func TestEvidenceIgnoresUnitsAndTheNamesOfTheSides(t *testing.T) {
	x, truth := matrixtest.Clusters(1, 9, []int{60, 30}, matrixtest.Apart(7))
	x = matrixtest.Fill(90, 9, func(i, j int) float64 { return max(x.At(i, j), float64(j-9)) }) // some ties
	moved := matrixtest.Fill(90, 9, func(i, j int) float64 { return 3e-7*x.At(i, j) + 1e-3*float64(j) })
	swapped := labeling.Pick([]int32{1, 0}, truth)
	want, opposite := examine(t, x, truth, nil), examine(t, x, swapped, nil)
	for _, got := range []valley.Evidence{examine(t, moved, truth, nil), opposite} {
		if math.Abs(got.LogP/want.LogP-1) > 1e-5 || want.LogP > -8 {
			t.Errorf("log p is %v, want %v", got.LogP, want.LogP)
		}
	}
	if !slices.Equal(opposite.Labels, swapped) || opposite.Projection[0] < opposite.Gap[1] ||
		opposite.Gap[0] >= opposite.Gap[1] {
		t.Errorf("side 1 is not above the gap %v", opposite.Gap)
	}
}

func TestRepeatedRowsAreNoFurtherEvidence(t *testing.T) {
	x, truth := matrixtest.Clusters(3, 30, []int{25, 15}, matrixtest.Apart(9))
	once := examine(t, x, truth, nil)
	many := examine(t, matrixtest.Fill(200, 30, func(i, j int) float64 { return x.At(i%40, j) }),
		slices.Repeat(truth, 5), nil)
	if math.Abs(many.LogP-once.LogP) > 1e-6 || once.LogP == 0 || many.Projection[199] != many.Projection[39] {
		t.Errorf("log p is %v, and %v without the copies", many.LogP, once.LogP)
	}
}

func TestAStrongSplitDoesNotUnderflow(t *testing.T) {
	x, truth := matrixtest.Clusters(4, 2, []int{3000, 2000}, matrixtest.Apart(1e4))
	if e := examine(t, x, truth, nil); e.LogP > -1000 || math.IsInf(e.LogP, 0) {
		t.Errorf("log p is %v", e.LogP)
	}
}

// Any small table of any kind must give a well-formed answer.
func TestAwkwardInputs(t *testing.T) {
	for seed := range 600 {
		random := matrixtest.Random(seed)
		n, d, values := 2+random.IntN(1+seed/12), 1+random.IntN(6), []int{1, 2, 3, 1 << 30}[seed%4]
		x := matrixtest.Fill(n, d, func(_, _ int) float64 {
			return math.Pow(float64(random.IntN(values)), float64(1+seed%5))
		})
		labels, batches := labeling.OfMembers(labeling.Range(1+random.IntN(n-1)), n), make([]int32, n)
		for i := range batches {
			batches[i] = random.Int32N([]int32{1, 2, int32(n)}[seed%3])
		}
		for _, e := range []valley.Evidence{examine(t, x, labels, batches), examine(t, x, nil, batches)} {
			sizes, low, high := labeling.Sizes(e.Labels), slices.Min(e.Projection), slices.Max(e.Projection)
			if !(e.LogP <= 0 && e.LogP > -1e6) || sizes[1] == 0 || sizes[1] == 1 && e.LogP < 0 ||
				!(high-low < math.Inf(1)) || (e.LogP == 0) != (e.Route == "") {
				t.Fatalf("seed %d: %+v", seed, e)
			}
		}
		for _, labels := range [][]int32{nil, labels, labeling.Range(n)} {
			r := growTree(t, x, given{Batches: batches, Labels: labels})
			if len(r.Nodes) != 2*r.NClusters-1 || slices.ContainsFunc(labeling.Members(r.Labels, r.NClusters),
				func(rows []int32) bool { return len(rows) < 2 }) {
				t.Fatalf("seed %d: %+v", seed, r)
			}
		}
	}
}

func TestCancellingEndsATree(t *testing.T) {
	x, _ := matrixtest.Clusters(5, 4, []int{50, 50, 50, 50}, matrixtest.Apart(15))
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	err := work.Run(ctx, 2, func(team *work.Team) { given{Progress: func(int) { cancel() }}.grow(team, x) })
	if !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}
