// Package truncated finds the leading principal components of any rows of a large matrix, without
// a dense copy of it. docs/large.md states the method.
//
// The matrix is read in single precision, as the entries S: each feature less its value nearest
// to 0, times a power of two, and without the constant features. A sparse matrix's entries are
// packed once, and a dense one's are converted a tile at a time. Both take every sum in the same
// order, so neither the storage nor the number of threads changes a bit of the result.
package truncated

import (
	"slices"

	"gonum.org/v1/gonum/floats"

	"gowci/core/internal/kernel"
	"gowci/core/internal/labeling"
	"gowci/core/internal/matrix"
)

// Width is the number of components that are found.
const Width = kernel.BlockWidth

// Suits says whether a matrix of this shape is too large for the exact decomposition.
func Suits(n, d int) bool {
	const narrow, longestSide, mostEntries = 2 * Width, 1000, 8e6
	side := min(n, d)
	return side > narrow && (side > longestSide || float64(n)*float64(d) > mostEntries)
}

// Bytes is the memory of [New] and then of [Matrix.Scores] on every thread at once. A dense
// matrix that turns out to be worth packing reserves that part for itself.
func Bytes(x matrix.Source, threads int) float64 {
	const perRow, perFeature, stripes, perThread = 12 * Width, 8 * Width, mostTasks << 18, 8 << 20
	n, _ := x.Dims()
	perTest := perFeature*float64(mostFeatures(x)) + perThread
	return storeBytes(x, threads) + perRow*float64(n) + stripes + float64(threads)*perTest
}

// mostFeatures bounds the columns of S, which has no empty ones. Centred rows keep those, and [New] asks for more.
func mostFeatures(x matrix.Source) int {
	_, d := x.Dims()
	return int(min(float64(d), matrix.MostStored(x)))
}

// storeBytes is the part of [Bytes] that [New] takes.
func storeBytes(x matrix.Source, threads int) float64 {
	const perRow, perColumn = 100, 64
	n, d := x.Dims()
	need := perRow*float64(n) + perColumn*float64(threads)*float64(d) + matrix.RowBytes(x, threads)
	if matrix.IsSparse(x) {
		need += packedBytes(n, mostFeatures(x), matrix.MostStored(x))
	}
	return need
}

// Matrix is some rows of a large matrix. It is valid within the scope that [New] had.
type Matrix struct {
	*whole
	rows []int32
}

// whole is what all the rows have in common.
type whole struct {
	Settings
	*reading
	Stored float64 // the source's entries that are not 0
	store  store
	source matrix.Source
	// These are for each row. Rows with a correlation between them are centred only when they
	// are used, which keeps their zeros. Means is nil for any others.
	squares, means []float64
	ranks          []float64 // in dictionary order, with equal rows alike
}

// Pick returns the given rows of these.
func (m *Matrix) Pick(rows []int32) *Matrix { return &Matrix{m.whole, labeling.Pick(m.rows, rows)} }

// Places lists where the rows lay in the matrix that [New] returned.
func (m *Matrix) Places() []int32 { return m.rows }

// Source returns the rows as the caller has them.
func (m *Matrix) Source() matrix.Source { return matrix.Subset{Source: m.source, Rows: m.rows} }

// Dims implements [matrix.Source].
func (m *Matrix) Dims() (rows, columns int) { return len(m.rows), len(m.origin) }

// Features is the number of columns of S.
func (m *Matrix) Features() int { return len(m.kept) }

// ReadTile implements [matrix.Source]. It gives the entries as they were rounded, in the caller's units.
func (m *Matrix) ReadTile(dst []float64, stride, row, column, rows, columns int) {
	first, _ := slices.BinarySearch(m.kept, int32(column))
	end, _ := slices.BinarySearch(m.kept, int32(column+columns))
	var s scratch
	for t, i := range m.rows[row:][:rows] {
		out := dst[t*stride:][:columns]
		copy(out, m.origin[column:])
		for panel := first / kernel.PanelRows; panel*kernel.PanelRows < end; panel++ {
			kept := m.kept[panel*kernel.PanelRows:]
			places, values := m.store.entries(&s, i, panel)
			for k, place := range places {
				if j := int(kept[place]) - column; j >= 0 && j < columns {
					out[j] += float64(values[k]) / m.scale
				}
			}
		}
		if m.means != nil {
			floats.AddConst(-m.means[i]/m.scale, out)
		}
	}
}

// Unscale converts a length among the entries S to the caller's units.
func (m *Matrix) Unscale(length float64) float64 { return length / m.scale }

func (w *whole) panels() int { return panelCount(len(w.kept)) }

func panelCount(features int) int { return (features + kernel.PanelRows - 1) / kernel.PanelRows }

func mean(values []float64) (sum float64) {
	for _, value := range values {
		sum += value
	}
	return sum / float64(len(values))
}
