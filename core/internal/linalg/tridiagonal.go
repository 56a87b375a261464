package linalg

import (
	"math"
	"slices"

	lapack "gonum.org/v1/gonum/lapack/gonum"

	"gowci/core/internal/work"
)

// Tridiagonal is a symmetric tridiagonal matrix and the space to solve it in.
type Tridiagonal struct {
	Diagonal []float64
	Off      []float64 // Off[i] joins i and i+1

	values, lower, middle, upper []float64
}

// NewTridiagonal returns an empty matrix that can grow to the given size.
func NewTridiagonal(size int) *Tridiagonal {
	vector := func() []float64 { return make([]float64, size) }
	return &Tridiagonal{vector()[:0], vector()[:0], vector(), vector(), vector(), vector()}
}

// Eigenvalues returns the eigenvalues in descending order, valid until the next call.
func (t *Tridiagonal) Eigenvalues(team *work.Team) []float64 {
	const slowFrom = 1024
	if len(t.Diagonal) < slowFrom {
		t.solve()
	} else {
		team.Await(t.solve)
	}
	return t.values[:len(t.Diagonal)]
}

func (t *Tridiagonal) solve() {
	n := copy(t.values, t.Diagonal)
	copy(t.lower, t.Off)
	// gonum panics when it rescales a block of such entries. In a scaled matrix they are far below rounding.
	const negligible = 1e-120
	for _, values := range [][]float64{t.values[:n], t.lower[:n]} {
		for i, value := range values {
			if math.Abs(value) < negligible {
				values[i] = 0
			}
		}
	}
	if !(lapack.Implementation{}).Dsterf(n, t.values, t.lower) {
		panic("the eigenvalues did not converge")
	}
	slices.Reverse(t.values[:n])
}

// Eigenvectors sets each vectors[j] to the unit eigenvector of values[j], by
// inverse iteration. The values start from the largest, which is positive.
func (t *Tridiagonal) Eigenvectors(team *work.Team, vectors [][]float64, values []float64) {
	t.eigenvectors(team, vectors, values, math.Inf(1))
}

// eigenvectors orthogonalises only where values lie within window of each other.
func (t *Tridiagonal) eigenvectors(team *work.Team, vectors [][]float64, values []float64, window float64) {
	n, near := len(t.Diagonal), 0
	for j := range vectors {
		team.Poll()
		v := vectors[j][:n]
		for values[near]-values[j] > window {
			near++
		}
		// The shift keeps the system from being exactly singular.
		for shift := 0x1p-52; !t.iterate(v, values[j]/values[0]+shift, 1/values[0], vectors[near:j]); shift *= 4 {
			if shift > 1 {
				panic("inverse iteration failed")
			}
		}
	}
}

// iterate finds the eigenvector of scale·t nearest to value that is orthogonal
// to the earlier ones, which matters where eigenvalues repeat.
func (t *Tridiagonal) iterate(v []float64, value, scale float64, earlier [][]float64) bool {
	n := len(v)
	bits := uint64(len(earlier))
	for i := range v {
		bits = bits*6364136223846793005 + 1442695040888963407
		v[i] = float64(int64(bits)) / 0x1p63
	}
	for range 3 {
		for i, x := range t.Diagonal {
			t.middle[i] = x*scale - value
		}
		for i, x := range t.Off[:n-1] {
			t.lower[i], t.upper[i] = x*scale, x*scale
		}
		if !(lapack.Implementation{}).Dgtsv(n, 1, t.lower, t.middle, t.upper, v, 1) {
			return false
		}
		for _, other := range earlier {
			overlap := Inner(v, other)
			for i := range v {
				v[i] -= overlap * other[i]
			}
		}
		norm := math.Sqrt(Inner(v, v))
		if !(norm > 0 && norm <= math.MaxFloat64) {
			return false
		}
		Scale(v, 1/norm)
	}
	return true
}
