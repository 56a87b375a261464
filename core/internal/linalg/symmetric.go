package linalg

import (
	"math"

	"gowci/core/internal/kernel"
	"gowci/core/internal/work"
)

// Symmetric finds all eigenvalues and the leading eigenvectors of a symmetric
// matrix, by Householder reduction to tridiagonal form.
type Symmetric struct {
	// Matrix is the input, in its lower triangle of 8 by 8 blocks. Eigenvalues
	// leaves the reflectors in its place: row i holds the one that cleared it.
	Matrix Dense[float64]

	reduced          *Tridiagonal
	values           []float64
	u, w, nextU, sum []float64
}

// NewSymmetric returns a solver that will overwrite matrix.
func NewSymmetric(matrix Dense[float64]) *Symmetric {
	vector := func() []float64 { return make([]float64, matrix.Columns) }
	s := &Symmetric{
		Matrix: matrix, reduced: NewTridiagonal(matrix.N), u: vector(), w: vector(), nextU: vector(), sum: vector(),
	}
	s.reduced.Diagonal, s.reduced.Off = s.reduced.Diagonal[:matrix.N], s.reduced.Off[:matrix.N]
	return s
}

// Eigenvalues returns the eigenvalues in descending order, valid until the next call.
//
// From the last row up, a reflector I-uu' clears the row and changes the rest by
// -uw'-wu'. That change is made during the next step's product, so that each
// step passes over the matrix once.
func (s *Symmetric) Eigenvalues(team *work.Team) []float64 {
	clear(s.u)
	clear(s.w)
	for i := s.Matrix.N - 1; i >= 0; i-- {
		team.Poll()
		row := s.Matrix.Row(i)[:kernel.Pad(i+1)]
		s.update(row, i)
		s.reduced.Diagonal[i] = row[i]
		if i == 0 {
			break
		}
		clear(row[i:])
		s.reduced.Off[i-1] = makeReflector(row[:i])
		clear(s.nextU[copy(s.nextU, row):])
		s.updateAndMultiply(i)
		s.u, s.nextU, s.w, s.sum = s.nextU, s.u, s.sum, s.w
		kernel.Axpy(s.w, -kernel.Dot(s.w, s.u)/2, s.u)
	}
	s.values = s.reduced.Eigenvalues(team)
	return s.values
}

func (s *Symmetric) update(row []float64, i int) {
	kernel.Axpy(row, -s.u[i], s.w[:len(row)])
	kernel.Axpy(row, -s.w[i], s.u[:len(row)])
}

// updateAndMultiply updates the leading size rows and sets sum to them times nextU.
func (s *Symmetric) updateAndMultiply(size int) {
	clear(s.sum)
	for first := 0; first < size; first += kernel.Group {
		group := s.Matrix.Part(first, 0, kernel.Group, first+kernel.Group)
		for i := first; i < min(size, first+kernel.Group); i++ {
			s.update(group.Row(i-first), i)
		}
		kernel.RowDots(s.sum[first:], group, s.nextU)
		group.Columns = first
		if first > 0 {
			kernel.AddRows(s.sum, group, s.nextU[first:])
		}
	}
	clear(s.sum[size:])
}

// makeReflector replaces x by the u for which (I-uu')x is zero but for its last
// entry, and returns that entry.
func makeReflector(x []float64) float64 {
	// Entries of a scaled matrix that are this small are rounding residue, and
	// their squares would underflow.
	const negligible = 1e-140
	last := len(x) - 1
	norm := math.Copysign(math.Sqrt(Inner(x, x)), x[last])
	if math.Abs(norm) < negligible {
		clear(x)
		return 0
	}
	x[last] += norm
	Scale(x, 1/math.Sqrt(norm*x[last]))
	return -norm
}

// Eigenvectors follows Eigenvalues, and sets the padded vectors to the leading
// unit eigenvectors.
func (s *Symmetric) Eigenvectors(team *work.Team, vectors [][]float64) {
	s.reduced.Eigenvectors(team, vectors, s.values)
	if team.Threads() > 1 {
		team.Each(len(vectors), func(_, j int) { s.reflectBack(vectors[j]) })
		return
	}
	for _, v := range vectors { // a draw allocates nothing
		team.Poll()
		s.reflectBack(v)
	}
}

// ManyEigenvectors is Eigenvectors for up to all of them, orthogonal to about 1e-10.
func (s *Symmetric) ManyEigenvectors(team *work.Team, vectors [][]float64) {
	s.reduced.eigenvectors(team, vectors, s.values, 1e-6*s.values[0])
	team.Each(len(vectors), func(_, j int) { s.reflectBack(vectors[j]) })
}

func (s *Symmetric) reflectBack(v []float64) {
	for i := 1; i < s.Matrix.N; i++ {
		u := s.Matrix.Row(i)[:kernel.Pad(i)]
		kernel.Axpy(v, -kernel.Dot(v, u), u)
	}
}

// Vectors returns count zero vectors, each padded from the given length.
func Vectors[T kernel.Float](team *work.Team, count, length int) [][]T {
	length = kernel.Pad(length)
	values, vectors := work.Alloc[T](team, count*length), make([][]T, count)
	for i := range vectors {
		vectors[i] = values[i*length:][:length:length]
	}
	return vectors
}
