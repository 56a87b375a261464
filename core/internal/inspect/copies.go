package inspect

import (
	"fmt"
	"math"
	"slices"

	"gowci/core/internal/kernel"
	"gowci/core/internal/linalg"
	"gowci/core/internal/reduce"
	"gowci/core/internal/work"
)

// NearCopies is the code of what [Copies] finds.
const NearCopies = "near_copies"

const (
	probedRows   = 32
	mostCopies   = 5 // beside the row itself; more would be a cluster
	copiedShare  = 0.4
	glancedWidth = 128
)

// Copies looks for rows that each have a few others far nearer than all the rest, as replicates do.
// Kept gives the caller's number of each row of x, or is nil.
func Copies(team *work.Team, x reduce.Source, kept []int32, c Context) []Finding {
	const leastRows, mostEntries = 12, 1 << 24
	m := newMatrix(team, x, c)
	width := min(m.d, glancedWidth)
	if m.n < leastRows || m.n*width > mostEntries {
		return nil
	}
	found := m.copied((m.d-width)/2, width)
	if found != nil && width < m.d { // a few sparse features can agree by chance
		wider := min(m.d, 4*mostEntries/m.n)
		found = m.copied((m.d-wider)/2, wider)
	}
	if found == nil {
		return nil
	}
	name := func(row int) string {
		if kept != nil {
			row = int(kept[row])
		}
		if row < len(m.RowNames) {
			return "'" + m.RowNames[row] + "'"
		}
		return fmt.Sprint(row + m.Base)
	}
	m.warn(NearCopies, "many rows come in near copies, such as rows %s and %s, and a test takes each set of "+
		"copies for a small cluster; if they are measurements of one sample, name each row's sample with replicate=",
		name(min(found[0], found[1])), name(max(found[0], found[1])))
	return m.findings
}

// neighbour is a row and its squared distance.
type neighbour struct {
	row   int
	apart float64
}

// copied returns the first pair of near copies, if there are many among these columns.
func (m *matrix) copied(first, width int) (pair []int) {
	// Among rows that fill the given dimensions, a neighbour is this much nearer than the next one time in 20.
	ratio := min(0.5, math.Pow(0.05, 1/float64(width)))
	probes, count := spread(m.n, probedRows), 0
	for k, nearest := range m.neighbours(probes, first, width) {
		for t := 1; t < len(nearest); t++ {
			if nearest[t-1].apart < ratio*ratio*nearest[t].apart {
				count++
				if pair == nil {
					pair = []int{probes[k], nearest[0].row}
				}
				break
			}
		}
	}
	if float64(count) < copiedShare*float64(len(probes)) {
		return nil
	}
	return pair
}

// neighbours lists each probe's nearest rows, but for its exact copies, which coarse data has by chance.
func (m *matrix) neighbours(probes []int, first, width int) (nearest [][]neighbour) {
	const rounding = 1e-12
	listed := 1 + min(mostCopies, m.n/8)
	nearest = make([][]neighbour, len(probes))
	m.team.Scope(func(team *work.Team) {
		own := linalg.NewDense[float64](team, len(probes), width)
		tile := linalg.NewDense[float64](team, 2*kernel.Group, width)
		origin, squares, dots := make([]float64, own.Columns), make([]float64, own.Rows), make([]float64, own.Rows)
		m.x.ReadTile(origin, width, probes[0], first, 1, width) // so that an offset costs no digits
		for k, i := range probes {
			m.x.ReadTile(own.Row(k), width, i, first, 1, width)
			kernel.Axpy(own.Row(k), -1, origin)
		}
		kernel.RowNorms(squares, own.Block)
		for i := range m.n {
			if i%tile.N == 0 {
				team.Poll()
				m.x.ReadTile(tile.Data, tile.Stride, i, first, min(tile.N, m.n-i), width)
			}
			row := tile.Row(i % tile.N)
			kernel.Axpy(row, -1, origin)
			kernel.RowDots(dots, own.Block, row)
			square := kernel.Dot(row, row)
			for k, list := range nearest {
				apart := squares[k] + square - 2*dots[k]
				if len(list) == listed && apart >= list[listed-1].apart || !(apart > rounding*(squares[k]+square)) {
					continue
				}
				place := 0
				for place < len(list) && list[place].apart <= apart {
					place++
				}
				nearest[k] = slices.Insert(list, place, neighbour{i, apart})[:min(listed, len(list)+1)]
			}
		}
	})
	return nearest
}
