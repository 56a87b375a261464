package linalg

import (
	"math"

	"gowci/core/internal/kernel"
	"gowci/core/internal/work"
)

// Principal is the principal component analysis of a matrix, from the smaller of XX' and X'X.
// It is valid within the scope that made it.
type Principal struct {
	Squares []float64 // the squared singular values, descending
	// Gram is the rows' inner products, if they were kept and there are no more rows than columns.
	Gram *Dense[float64]

	x      *Dense[float64]
	solver *Symmetric
}

// Decompose analyses x. [Principal.Scores] needs keepGram.
func Decompose(team *work.Team, x *Dense[float64], keepGram bool) *Principal {
	p := &Principal{x: x}
	var products Dense[float64]
	if p.isWide() {
		products = RowProducts(team, x)
		products.Mirror(team)
	} else {
		products = ColumnProducts(team, x)
	}
	if p.isWide() && keepGram { // the solver overwrites its matrix
		gram := NewDense[float64](team, x.N, x.N)
		team.Each(x.N, func(_, i int) { copy(gram.Row(i), products.Row(i)) })
		p.Gram = &gram
	}
	p.solver = NewSymmetric(products)
	p.Squares = p.solver.Eigenvalues(team)
	return p
}

func (p *Principal) isWide() bool { return p.x.N <= p.x.D }

// Resolved counts the leading components, up to most, whose squares exceed this share of the first's.
func (p *Principal) Resolved(most int, share float64) (count int) {
	for count < most && p.Squares[count] > share*p.Squares[0] {
		count++
	}
	return count
}

// Rank counts the components of a centred matrix that are more than rounding.
func (p *Principal) Rank() int {
	return p.Resolved(min(p.x.N-1, p.x.D), 0x1p-52*float64(max(64, p.solver.Matrix.N)))
}

// vectors are the left singular ones of a wide matrix, and the right ones of a tall one.
func (p *Principal) vectors(team *work.Team, count int) [][]float64 {
	vectors := Vectors[float64](team, count, p.solver.Matrix.N)
	p.solver.Eigenvectors(team, vectors)
	return vectors
}

// Axes returns the leading right singular vectors, padded.
func (p *Principal) Axes(team *work.Team, count int) [][]float64 {
	vectors := p.vectors(team, count)
	if !p.isWide() {
		return vectors
	}
	axes := Vectors[float64](team, count, p.x.D)
	team.Each(count, func(_, k int) {
		kernel.AddRows(axes[k], p.x.Block, vectors[k])
		Scale(axes[k], 1/math.Sqrt(p.Squares[k]))
	})
	return axes
}

// Scores returns a padded vector for each of up to count components. Identical rows have identical
// scores, and each component's longer tail is positive.
func (p *Principal) Scores(team *work.Team, count int) [][]float64 {
	vectors := p.vectors(team, min(count, p.Rank()))
	scores := Vectors[float64](team, len(vectors), p.x.N)
	team.Each(len(vectors), func(_, k int) {
		rows := p.x
		if p.isWide() {
			rows = p.Gram
			Scale(vectors[k], 1/math.Sqrt(p.Squares[k]))
		}
		rows.Dots(team, scores[k], vectors[k])
		extreme := 0.0
		for _, score := range scores[k] {
			if math.Abs(score) > math.Abs(extreme) {
				extreme = score
			}
		}
		Scale(scores[k], math.Copysign(1, extreme))
	})
	return scores
}

// Whitened is N rows of D principal component scores, each component of unit length.
type Whitened struct {
	Dense[float64]
	Lengths []float64   // the singular values, which restore the rows' distances
	Others  [][]float64 // the scores of rows that took no part in the analysis
}

// Whiten scores the matrix, and the other rows, on count components. In place, it may overwrite the matrix.
func (p *Principal) Whiten(team *work.Team, count int, others [][]float64, inPlace bool) (w Whitened) {
	w.N = p.x.N
	for _, square := range p.Squares[:count] {
		w.Lengths = append(w.Lengths, math.Sqrt(square))
	}
	if count > 0 && p.isWide() {
		w.fromRowVectors(team, p.x, others, p.vectors(team, count))
	} else if count > 0 {
		w.fromColumnVectors(team, p.x, others, p.vectors(team, count), inPlace)
	}
	return w
}

func (w *Whitened) fromRowVectors(team *work.Team, x *Dense[float64], others, vectors [][]float64) {
	w.Dense = NewDense[float64](team, x.N, len(vectors))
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
	team *work.Team, x *Dense[float64], others, vectors [][]float64, inPlace bool,
) {
	const bandRows = 64
	loadings := NewDense[float64](team, x.D, len(vectors))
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
		w.Dense = Dense[float64]{
			Block: x.Part(0, 0, x.Rows, loadings.Columns), N: x.N, D: len(vectors), Lead: loadings.Columns,
		}
	} else {
		w.Dense = NewDense[float64](team, x.N, len(vectors))
	}
	bands := Vectors[float64](team, team.Threads(), bandRows*w.Columns)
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
