package linalg

import (
	"math"

	"gowci/core/internal/kernel"
	"gowci/core/internal/work"
)

// residualTolerance is relative to each eigenvalue. It moves an eigenvalue, and
// on average a draw's index, by about its square.
const residualTolerance = 1e-4

// Operator is a positive semi-definite matrix.
type Operator interface {
	// Apply sets dst to the matrix times v.
	Apply(dst, v []float32)
}

// Lanczos finds leading eigenvectors in single precision, with full
// reorthogonalisation.
type Lanczos struct {
	basis    Dense[float32]
	reduced  *Tridiagonal
	ritz     [][]float64
	next     []float32
	overlaps []float32
}

// LanczosSteps is the most steps taken to find count eigenvectors of the given size.
func LanczosSteps(size, count int) int { return min(size, 400+4*count) }

// NewLanczos returns a solver for count eigenvectors of the given size.
func NewLanczos(team *work.Team, size, count int) *Lanczos {
	steps := LanczosSteps(size, count)
	return &Lanczos{
		basis:    NewDense[float32](team, steps, size),
		reduced:  NewTridiagonal(steps),
		ritz:     Vectors[float64](team, count, steps),
		next:     make([]float32, kernel.Pad(size)),
		overlaps: make([]float32, kernel.Pad(steps)),
	}
}

// Solve sets vectors to the leading eigenvectors of a, and returns the steps taken.
func (l *Lanczos) Solve(team *work.Team, vectors [][]float32, a Operator, start []float32) (steps int) {
	t := l.reduced
	t.Diagonal, t.Off = t.Diagonal[:0], t.Off[:0]
	copy(l.next, start)
	norm := math.Sqrt(Inner(l.next, l.next))
	found, checkAt := 0, 2*len(vectors)+2
	for {
		team.Poll()
		v := l.basis.Row(steps)
		for i, x := range l.next {
			v[i] = x / float32(norm)
		}
		steps++
		a.Apply(l.next, v)
		t.Diagonal = append(t.Diagonal, l.orthogonalise(steps)+l.orthogonalise(steps))
		norm = math.Sqrt(Inner(l.next, l.next))
		t.Off = append(t.Off, norm)

		exhausted := steps == l.basis.N || norm < 1e-11*t.Diagonal[0]
		if steps < checkAt && !exhausted {
			continue
		}
		found = min(len(vectors), steps)
		worst := l.worstResidual(team, found)
		if exhausted || worst <= residualTolerance {
			break
		}
		checkAt = steps + l.stepsUntilCheck(steps, worst)
	}
	for j, v := range vectors {
		// Where the space ran out early, the last direction found serves again.
		for i, weight := range l.ritz[min(j, found-1)][:steps] {
			l.overlaps[i] = float32(weight)
		}
		clear(v)
		l.addBasis(v, steps)
	}
	return steps
}

// stepsUntilCheck spaces the checks for convergence. A step seldom gains more than
// a digit, and on a small matrix a check costs as much as many steps.
func (l *Lanczos) stepsUntilCheck(steps int, residual float64) int {
	digits := int(math.Log10(residual / residualTolerance))
	checkCost, stepCost := 500*steps*steps, 5000+l.basis.D*l.basis.D
	return max(1, steps/8, min(4, digits), min(checkCost/stepCost, digits*steps/2))
}

// orthogonalise removes from next its part in the basis, and returns the part
// along the newest vector. Twice is enough in any precision.
func (l *Lanczos) orthogonalise(steps int) float64 {
	kernel.RowDots(l.overlaps, l.basis.Band(0, kernel.Pad(steps)), l.next)
	newest := l.overlaps[steps-1]
	Scale(l.overlaps[:steps], -1)
	l.addBasis(l.next, steps)
	return float64(newest)
}

// addBasis adds the basis vectors to v, weighted by overlaps.
func (l *Lanczos) addBasis(v []float32, steps int) {
	clear(l.overlaps[steps:kernel.Pad(steps)])
	kernel.AddRows(v, l.basis.Band(0, kernel.Pad(steps)), l.overlaps)
}

func (l *Lanczos) worstResidual(team *work.Team, count int) (worst float64) {
	last := len(l.reduced.Diagonal) - 1
	values := l.reduced.Eigenvalues(team)
	l.reduced.Eigenvectors(team, l.ritz[:count], values)
	for j, ritz := range l.ritz[:count] {
		// Single precision cannot resolve eigenvalues far below the first.
		size := max(values[j], 1e-7*values[0])
		worst = max(worst, math.Abs(l.reduced.Off[last]*ritz[last])/size)
	}
	return worst
}
