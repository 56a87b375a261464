// Package frame holds the rows as principal component scores of unit length, and
// fits splits to them.
//
// Under one Gaussian such scores are a uniformly random orthonormal frame, whatever
// the covariance. That is what makes the bound of a [Fit] exact.
package frame

import (
	"math"

	"gowci/core/internal/kernel"
	"gowci/core/internal/linalg"
	"gowci/core/internal/work"
)

// MaxComponents is the most components that a frame keeps.
const MaxComponents = 50

// rungs are the numbers of leading components that a split is fitted on.
var rungs = []int{1, 2, 3, 5, 8, 12, 20, 30}

// Frame is N rows of D scores. D is 0 if the rows do not vary within batches.
type Frame struct {
	linalg.Dense[float64]
	// Lengths are the components' singular values, which restore the rows' distances.
	Lengths []float64
	// Ladder is the rungs below D, and then D.
	Ladder  []int
	Batches *Batches

	offsets       [][]float64 // each batch's mean as scores; nil for one batch
	logFactorials []float64
}

// Input is rows that are centred within batches.
type Input struct {
	Rows    *linalg.Dense[float64]
	Batches *Batches
	Means   [][]float64       // what [Batches.Centre] removed, if there are several batches
	Solved  *linalg.Symmetric // the decomposition of the smaller of XX' and X'X, if known
	Spent   bool              // the frame may take the place of Rows
}

// New returns a frame that lives in the team's scope.
func New(team *work.Team, in Input) *Frame {
	f := &Frame{Batches: in.Batches}
	x := in.Rows
	vectors := f.decompose(team, in)
	switch {
	case len(vectors) == 0:
		f.N = x.N
		return f
	case x.N <= x.D:
		f.fromRowVectors(team, in, vectors)
	default:
		f.fromColumnVectors(team, in, vectors)
	}
	for _, rung := range rungs {
		if rung < f.D {
			f.Ladder = append(f.Ladder, rung)
		}
	}
	f.Ladder = append(f.Ladder, f.D)
	f.logFactorials = work.Alloc[float64](team, f.N+1)
	for i := 2; i <= f.N; i++ {
		f.logFactorials[i] = f.logFactorials[i-1] + math.Log(float64(i))
	}
	return f
}

// Freedom is the rows less the batches.
func (f *Frame) Freedom() int { return f.N - len(f.Batches.Sizes) }

// decompose sets Lengths, and returns the leading eigenvectors of the smaller of XX' and X'X.
func (f *Frame) decompose(team *work.Team, in Input) [][]float64 {
	// Smaller eigenvalues would give scores that are not orthogonal to five digits.
	const resolution = 1e-11
	// Centring a batch of identical rows leaves this much of data of unit scale.
	const residue = 1e-28
	x := in.Rows
	if x.D == 0 {
		return nil
	}
	solver := in.Solved
	if solver == nil {
		solver = solve(team, x)
	}
	values := solver.Values()
	count := min(MaxComponents, x.D, max(1, (x.N-len(in.Batches.Sizes))/3))
	for _, value := range values[:count] {
		if value > max(resolution*values[0], residue*float64(x.N)*float64(x.D)) {
			f.Lengths = append(f.Lengths, math.Sqrt(value))
		}
	}
	vectors := linalg.Vectors[float64](team, len(f.Lengths), solver.Matrix.N)
	solver.Eigenvectors(team, vectors)
	return vectors
}

func solve(team *work.Team, x *linalg.Dense[float64]) *linalg.Symmetric {
	var products linalg.Dense[float64]
	if x.N > x.D {
		products = linalg.ColumnProducts(team, x)
	} else {
		products = linalg.RowProducts(team, x)
		products.Mirror(team)
	}
	solver := linalg.NewSymmetric(products)
	solver.Eigenvalues(team)
	return solver
}

func (f *Frame) fromRowVectors(team *work.Team, in Input, vectors [][]float64) {
	f.Dense = linalg.NewDense[float64](team, in.Rows.N, len(vectors))
	for j, vector := range vectors {
		for i, score := range vector[:f.N] {
			f.Row(i)[j] = score
		}
	}
	products := make([]float64, f.Rows)
	for _, mean := range in.Means {
		team.Poll()
		offset := make([]float64, f.Columns)
		kernel.RowDots(products, in.Rows.Block, mean)
		kernel.AddRows(offset, f.Block, products)
		for j, length := range f.Lengths {
			offset[j] /= length * length
		}
		f.offsets = append(f.offsets, offset)
	}
}

func (f *Frame) fromColumnVectors(team *work.Team, in Input, vectors [][]float64) {
	const bandRows = 64
	x, count := in.Rows, len(vectors)
	loadings := linalg.NewDense[float64](team, x.D, count)
	for j, vector := range vectors {
		for i, weight := range vector[:x.D] {
			loadings.Row(i)[j] = weight / f.Lengths[j]
		}
	}
	for _, mean := range in.Means {
		offset := make([]float64, loadings.Columns)
		kernel.AddRows(offset, loadings.Block, mean)
		f.offsets = append(f.offsets, offset)
	}
	if in.Spent {
		f.Dense = linalg.Dense[float64]{Block: x.Part(0, 0, x.Rows, loadings.Columns), N: x.N, D: count, Lead: loadings.Columns}
	} else {
		f.Dense = linalg.NewDense[float64](team, x.N, count)
	}
	bands := linalg.Vectors[float64](team, team.Threads(), bandRows*f.Columns)
	team.Each((x.Rows+bandRows-1)/bandRows, func(worker, band int) {
		rows := x.Band(band*bandRows, bandRows)
		scores := kernel.Block[float64]{Data: bands[worker], Stride: f.Columns, Rows: rows.Rows, Columns: f.Columns}
		clear(scores.Data)
		left := kernel.Factor[float64]{Data: rows.Data, Down: rows.Stride, Across: 1}
		kernel.AddProduct(scores, 1, left, loadings.Part(0, 0, x.D, f.Columns))
		for i := range scores.Rows {
			copy(f.Row(band*bandRows+i), scores.Row(i))
		}
	})
}
