package null

import (
	"gowci/core/internal/kernel"
	"gowci/core/internal/linalg"
	"gowci/core/internal/work"
)

// axisFinder finds the principal axes of a Gaussian draw.
type axisFinder interface {
	// add sees each band of rows as it is drawn, while it is in cache.
	add(band kernel.Block[float32], first int)
	find(team *work.Team, axes [][]float32, mean []float32)
}

// Forming the covariance takes d operations an entry at full speed; Lanczos on
// the rows takes 4 a step, at the speed of memory.
const (
	directUpTo     = 12
	covarianceUpTo = 128
)

func newAxisFinder(
	team *work.Team, rows *linalg.Dense[float32], deviations []float32, triangular bool, count int,
) axisFinder {
	// The axes lie near the columns of largest variance.
	start := deviations
	if triangular || rows.D > covarianceUpTo || (rows.D > directUpTo && rows.N < 2*rows.D) {
		return &rowAxes{team: team, rows: rows, start: start, dots: make([]float32, rows.BandRows()),
			wideMean: make([]float64, rows.Columns), lanczos: linalg.NewLanczos(team, rows.Columns, count)}
	}
	c := &covarianceAxes{n: rows.N, start: start, scatter: linalg.NewDense[float32](team, rows.D, rows.D)}
	if rows.D <= directUpTo {
		c.direct = linalg.NewSymmetric(linalg.NewDense[float64](team, rows.D, rows.D))
		c.exact = linalg.Vectors[float64](team, count, rows.D)
	} else {
		c.lanczos = linalg.NewLanczos(team, rows.D, count)
	}
	return c
}

// rowAxes runs Lanczos on X'X - nμμ' without forming it.
type rowAxes struct {
	team              *work.Team
	rows              *linalg.Dense[float32]
	lanczos           *linalg.Lanczos
	start, mean, dots []float32
	wideMean          []float64
}

func (*rowAxes) add(kernel.Block[float32], int) {}

func (r *rowAxes) find(team *work.Team, axes [][]float32, mean []float32) {
	r.mean = mean
	convert(r.wideMean, mean)
	r.lanczos.Solve(team, axes, r, r.start)
}

// Apply uses each band twice while it is in cache.
func (r *rowAxes) Apply(dst, v []float32) {
	// AddRows scales the mean: with no stride every row of the group is the mean, and one has a weight.
	clear(dst)
	weights := [kernel.Group]float32{-float32(kernel.Dot(r.wideMean, v)) * float32(r.rows.N)}
	kernel.AddRows(dst, kernel.Block[float32]{Data: r.mean, Rows: kernel.Group, Columns: len(r.mean)}, weights[:])
	for first := 0; first < r.rows.Rows; first += len(r.dots) {
		r.team.Poll()
		band := r.rows.Band(first, len(r.dots))
		kernel.RowDots(r.dots, band, v)
		kernel.AddRows(dst, band, r.dots)
	}
}

// covarianceAxes forms X'X - nμμ', and solves it directly if it is tiny.
type covarianceAxes struct {
	n       int
	scatter linalg.Dense[float32]
	start   []float32
	lanczos *linalg.Lanczos
	direct  *linalg.Symmetric
	exact   [][]float64
}

func (c *covarianceAxes) add(band kernel.Block[float32], first int) {
	if first == 0 {
		clear(c.scatter.Data)
	}
	linalg.AddColumnProducts(c.scatter.Block, band, c.scatter.D)
}

func (c *covarianceAxes) find(team *work.Team, axes [][]float32, mean []float32) {
	for i := range c.scatter.D {
		row := c.scatter.Row(i)
		for j := range i + 1 {
			row[j] -= float32(c.n) * mean[i] * mean[j]
			c.scatter.Row(j)[i] = row[j]
		}
	}
	if c.lanczos != nil {
		c.lanczos.Solve(team, axes, c, c.start)
		return
	}
	for i := range c.scatter.D {
		convert(c.direct.Matrix.Row(i), c.scatter.Row(i))
	}
	c.direct.Eigenvalues(team)
	c.direct.Eigenvectors(team, c.exact)
	for j, axis := range c.exact {
		convert(axes[j], axis)
	}
}

func (c *covarianceAxes) Apply(dst, v []float32) { kernel.RowDots(dst, c.scatter.Block, v) }

// convert copies all of from to the start of to.
func convert[To, From kernel.Float](to []To, from []From) {
	to = to[:len(from)]
	for i, x := range from {
		to[i] = To(x)
	}
}
