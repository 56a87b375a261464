package spectrum

import (
	"math"

	"gowci/core/internal/kernel"
	"gowci/core/internal/linalg"
	"gowci/core/internal/work"
)

// Whitened is N rows of D principal component scores, each component of unit length.
type Whitened struct {
	linalg.Dense[float64]
	Lengths []float64   // the singular values, which restore the rows' distances
	Others  [][]float64 // the scores of rows that took no part in the analysis
}

// Whiten scores centred x, and the other rows, on up to count components. It reuses an analysis
// of x if one is known, and otherwise may take the memory of x.
func Whiten(team *work.Team, x *linalg.Dense[float64], others [][]float64, count int, known *Components) (w Whitened) {
	// Smaller eigenvalues would give scores that are not orthogonal to five digits.
	const resolution = 1e-11
	w.N = x.N
	if count < 1 {
		return w
	}
	var solver *linalg.Symmetric
	if known != nil {
		solver = known.Solved
	} else {
		solver = linalg.NewSymmetric(smallerProducts(team, x))
		solver.Eigenvalues(team)
	}
	values := solver.Values()
	for _, value := range values[:count] {
		if value > resolution*values[0] {
			w.Lengths = append(w.Lengths, math.Sqrt(value))
		}
	}
	vectors := linalg.Vectors[float64](team, len(w.Lengths), solver.Matrix.N)
	solver.Eigenvectors(team, vectors)
	switch {
	case len(vectors) == 0:
	case x.N <= x.D:
		w.fromRowVectors(team, x, others, vectors)
	default:
		w.fromColumnVectors(team, x, others, vectors, known == nil)
	}
	return w
}

// smallerProducts returns the smaller of XX' and X'X.
func smallerProducts(team *work.Team, x *linalg.Dense[float64]) linalg.Dense[float64] {
	if x.N > x.D {
		return linalg.ColumnProducts(team, x)
	}
	gram := linalg.RowProducts(team, x)
	gram.Mirror(team)
	return gram
}

func (w *Whitened) fromRowVectors(team *work.Team, x *linalg.Dense[float64], others, vectors [][]float64) {
	w.Dense = linalg.NewDense[float64](team, x.N, len(vectors))
	for j, vector := range vectors {
		for i, score := range vector[:w.N] {
			w.Row(i)[j] = score
		}
	}
	products := make([]float64, w.Rows)
	for _, row := range others {
		team.Poll()
		scores := make([]float64, w.Columns)
		kernel.RowDots(products, x.Block, row)
		kernel.AddRows(scores, w.Block, products)
		for j, length := range w.Lengths {
			scores[j] /= length * length
		}
		w.Others = append(w.Others, scores)
	}
}

func (w *Whitened) fromColumnVectors(
	team *work.Team, x *linalg.Dense[float64], others, vectors [][]float64, inPlace bool,
) {
	const bandRows = 64
	loadings := linalg.NewDense[float64](team, x.D, len(vectors))
	for j, vector := range vectors {
		for i, weight := range vector[:x.D] {
			loadings.Row(i)[j] = weight / w.Lengths[j]
		}
	}
	for _, row := range others {
		scores := make([]float64, loadings.Columns)
		kernel.AddRows(scores, loadings.Block, row)
		w.Others = append(w.Others, scores)
	}
	if inPlace {
		w.Dense = linalg.Dense[float64]{
			Block: x.Part(0, 0, x.Rows, loadings.Columns), N: x.N, D: len(vectors), Lead: loadings.Columns,
		}
	} else {
		w.Dense = linalg.NewDense[float64](team, x.N, len(vectors))
	}
	bands := linalg.Vectors[float64](team, team.Threads(), bandRows*w.Columns)
	team.Each((x.Rows+bandRows-1)/bandRows, func(worker, band int) {
		rows := x.Band(band*bandRows, bandRows)
		scores := kernel.Block[float64]{Data: bands[worker], Stride: w.Columns, Rows: rows.Rows, Columns: w.Columns}
		clear(scores.Data)
		left := kernel.Factor[float64]{Data: rows.Data, Down: rows.Stride, Across: 1}
		kernel.AddProduct(scores, 1, left, loadings.Part(0, 0, x.D, w.Columns))
		for i := range scores.Rows {
			copy(w.Row(band*bandRows+i), scores.Row(i))
		}
	})
}

// Axes returns up to count leading right singular vectors of x, padded, and all squared singular values.
func Axes(team *work.Team, x *linalg.Dense[float64], count int) (axes [][]float64, squares []float64) {
	const resolution = 1e-11
	solver := linalg.NewSymmetric(smallerProducts(team, x))
	squares = solver.Eigenvalues(team)
	for count > 0 && !(squares[count-1] > resolution*squares[0]) {
		count--
	}
	vectors := linalg.Vectors[float64](team, count, solver.Matrix.N)
	solver.Eigenvectors(team, vectors)
	if x.N > x.D {
		return vectors, squares
	}
	axes = linalg.Vectors[float64](team, count, x.D)
	team.Each(count, func(_, k int) {
		kernel.AddRows(axes[k], x.Block, vectors[k])
		linalg.Scale(axes[k], 1/math.Sqrt(squares[k]))
	})
	return axes, squares
}
