// Package rows holds the rows of a node, with what is known of them. The later stages take [Rows], and
// never ask whether those are decomposed exactly or are of a large matrix: [Shape.Read] chooses that once.
package rows

import (
	"errors"

	"gowci/core/internal/design"
	"gowci/core/internal/kernel"
	"gowci/core/internal/linalg"
	"gowci/core/internal/matrix"
	"gowci/core/internal/order"
	"gowci/core/internal/rows/truncated"
	"gowci/core/internal/work"
	"gowci/core/terms"
)

// Rows are independent rows at Euclidean distances. They are valid within the scope that read them.
type Rows struct {
	values
	Nuisance design.Nuisance
}

// values is what each kind of rows does in its own way.
type values interface {
	matrix.Source
	// Means returns the padded mean row of each of count groups.
	Means(team *work.Team, groups []int32, count int) [][]float64
	// Precise returns the values in double precision.
	Precise(team *work.Team) matrix.Source
	// Outline returns rows with about the same first two components, and few enough columns to be copied.
	Outline(team *work.Team) matrix.Source
	// Less returns the rows less the offset of each one's group. Nil offsets take nothing away.
	Less(groups []int32, offsets [][]float64) Linear

	pick(rows []int32) values
	keys() matrix.Source // rows that sort as these do
	resolves(team *work.Team, batches design.Batches, clusters []int32) bool
	survey(team *work.Team, batches design.Batches) (extent matrix.Extent, varies bool)
	cloud(team *work.Team, nuisance design.Nuisance, recipe *Recipe) Cloud
	export(team *work.Team, to *Parcel)
}

// ErrNoVariance ends a call whose rows do not vary within their batches.
var ErrNoVariance = errors.New("the rows do not vary")

// Pick returns some of the rows, with their design.
func (r Rows) Pick(rows []int32) Rows { return Rows{r.pick(rows), r.Nuisance.Pick(rows)} }

// With returns the same rows under another nuisance.
func (r Rows) With(nuisance design.Nuisance) Rows { return Rows{r.values, nuisance} }

// Batches are those of the nuisance.
func (r Rows) Batches() design.Batches { return r.Nuisance.Batches() }

// Len is the number of rows.
func (r Rows) Len() int { return len(r.Batches().Of) }

// Order sorts the rows by their values, and equal ones by batch.
func (r Rows) Order(team *work.Team) order.Order {
	return order.Of(team, r.keys()).Within(r.Batches().Of)
}

// Survey ends the call at the first NaN or infinity. It says whether any batch holds two rows that differ.
func (r Rows) Survey(team *work.Team) (extent matrix.Extent, varies bool) {
	return r.survey(team, r.Batches())
}

// Resolves says whether the values have digits enough about the mean of each cluster in each batch.
func (r Rows) Resolves(team *work.Team, clusters []int32) bool {
	return r.resolves(team, r.Batches(), clusters)
}

// Cloud reads the rows for a test, by its recipe. Without one, no ties are smoothed and there are no coordinates.
func (r Rows) Cloud(team *work.Team, recipe *Recipe) Cloud { return r.cloud(team, r.Nuisance, recipe) }

// ForPlots returns each row's first two principal components.
func (r Rows) ForPlots(team *work.Team) (scores []float64) {
	team.Scope(func(team *work.Team) {
		data := r.Nuisance.Residuals(team, matrix.Centre(team, r.Outline(team)))
		scores = data.ForPlots(linalg.Decompose(team, &data.Dense, true).Scores(team, 2))
	})
	return scores
}

// Cloud is the rows' residuals as points. It is valid within the scope that made it.
type Cloud interface {
	// SquaredRadii returns each row's squared distance from its fitted value.
	SquaredRadii() []float64
	// Products calls use with the inner products of all rows with those that next chooses, until it
	// chooses none. Column k is for the k-th of those.
	Products(next func(most int) []int32, use func(products kernel.Block[float64]))
	// Offset returns the mean of one of several batches, or nil if no row differs from its batch.
	Offset(rows []int32) []float64
	// Coordinates returns the residuals on all features, or on the leading components of a large matrix.
	// It must be the cloud's last use.
	Coordinates() *design.Residuals
}

// Shape is the size of some rows, and how they will be read.
type Shape struct {
	N, D    int
	IsLarge bool // too large for the exact decomposition
}

// ShapeOf takes a matrix as large only if the call may truncate its decomposition.
func ShapeOf(n, d int, mayTruncate bool) Shape {
	return Shape{n, d, mayTruncate && truncated.Suits(n, d)}
}

// Width is the most columns of [Cloud.Coordinates].
func (s Shape) Width() int {
	if s.IsLarge {
		return truncated.Width
	}
	return s.D
}

// CopiesSamples says whether a [Sample] holds its rows.
func (s Shape) CopiesSamples() bool { return !s.IsLarge || s.D <= widestCopied }

// Bytes is the memory that [Shape.Read] takes, and then the large kind's decompositions.
func (s Shape) Bytes(x matrix.Source, threads int) float64 {
	if s.IsLarge {
		return truncated.Bytes(x, threads)
	}
	return 0
}

// Read returns the rows of x in the metric's coordinates. The seed starts a truncated decomposition.
func (s Shape) Read(team *work.Team, x matrix.Source, nuisance design.Nuisance, metric terms.Metric, seed uint64) Rows {
	if s.IsLarge {
		m := truncated.New(team, x, truncated.Settings{Metric: metric, Seed: seed})
		return Rows{large{m, &root{Matrix: m, batches: nuisance.Batches()}}, nuisance}
	}
	return Exact(matrix.InMetric(team, x, metric), nuisance)
}
