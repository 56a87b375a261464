package inspect

import (
	"fmt"
	"math"
	"slices"

	"gowci/core/internal/kernel"
	"gowci/core/internal/labeling"
	"gowci/core/internal/linalg"
	"gowci/core/internal/matrix"
	"gowci/core/internal/work"
	"gowci/core/terms"
)

const (
	probedRows   = 32
	mostCopies   = 5 // beside the row itself; more would be a cluster
	copiedShare  = 0.4
	glancedWidth = 128
)

// Copies looks for rows that have a few others far nearer than all the rest, as replicates do.
// Kept gives the caller's number of each row of x, or is nil.
func (c Inspector) Copies(x matrix.Source, kept []int32) {
	const mostEntries = 1 << 24
	m := c.of(x)
	if m.n*min(m.d, glancedWidth) > mostEntries {
		return
	}
	if pair := m.confirmed(m.copied, min(4*mostEntries/m.n, 1<<16)); pair != nil {
		m.Add(terms.WarnNearCopies, "many rows come in near copies, such as %s, and a test takes each set of copies "+
			"for a small cluster; if they are measurements of one sample, name each row's sample with replicate=",
			m.describeRows(pair, kept))
	}
}

// LoneCopies is [Inspector.Copies] for a sample or two that were entered more than once. It looks at all rows if they
// are few, and otherwise at those of the tiny clusters.
func (c Inspector) LoneCopies(x matrix.Source, labels, kept []int32) {
	const fewRows = 256
	m := c.of(x)
	tiny := slices.DeleteFunc(clustersOf(labels), func(rows []int) bool { return len(rows) > 1+mostCopies })
	tiny = tiny[:min(len(tiny), fewRows/mostCopies)]
	pair := m.identicalIn(tiny)
	if pair == nil && (len(tiny) > 0 || m.n <= fewRows) {
		pair = m.closestAmong(append(slices.Concat(tiny...), spread(m.n, fewRows)...))
	}
	if pair != nil {
		m.Add(terms.WarnNearCopies, "%s are near copies, far closer than other neighbours are, and a test can take "+
			"them for a small cluster; if they are one sample, drop one, or name each row's sample with replicate=",
			m.describeRows(pair, kept))
	}
}

// identicalIn returns two equal rows that make up a cluster, unless they are whole numbers, which coincide by chance.
func (m *inspection) identicalIn(clusters [][]int) []int {
	for _, rows := range clusters {
		if first := m.row(rows[0]); m.d > 2 && !matrix.AllWhole(first) && slices.Equal(first, m.row(rows[1])) {
			return rows[:2]
		}
	}
	return nil
}

func (m *inspection) closestAmong(rows []int) (pair []int) {
	var chosen []int32
	for _, i := range rows {
		chosen = append(chosen, int32(i))
	}
	chosen = labeling.Distinct(chosen)
	some := m.of(matrix.Subset{Source: m.x, Rows: chosen})
	for _, place := range some.confirmed(some.closest, 1<<12) {
		pair = append(pair, int(chosen[place]))
	}
	return pair
}

// confirmed returns the pair of rows that find gives among a few columns and then among many, or nil.
func (m *inspection) confirmed(find func(first, width int) []int, widest int) []int {
	const leastRows = 12
	if m.n < leastRows {
		return nil
	}
	width := min(m.d, glancedWidth)
	pair := find((m.d-width)/2, width)
	if pair != nil && width < m.d { // a few sparse features can agree by chance
		wider := min(m.d, widest)
		pair = find((m.d-wider)/2, wider)
	}
	return pair
}

func (m *inspection) describeRows(pair []int, kept []int32) string {
	name := func(row int) string {
		if kept != nil {
			row = int(kept[row])
		}
		if row < len(m.RowNames) {
			return "'" + m.RowNames[row] + "'"
		}
		return fmt.Sprint(row + m.Base)
	}
	return fmt.Sprintf("rows %s and %s", name(slices.Min(pair)), name(slices.Max(pair)))
}

// closest returns the two nearest rows, if a row's neighbour would not be so near by chance.
//
// Among rows that fill some dimensions, the log of a row's second distance over its first is exponential (Facco
// and others 2017). Its usual size therefore says how large the greatest of n can be.
func (m *inspection) closest(first, width int) (pair []int) {
	const chance, leastRatio = 1e-4, 2
	var ratios, nearness []float64
	neighbours := m.neighbours(spread(m.n, m.n), first, width)
	for _, nearest := range neighbours {
		if len(nearest) < 2 {
			return nil
		}
		ratios = append(ratios, math.Log(nearest[1].apart/nearest[0].apart))
		nearness = append(nearness, nearest[0].apart)
	}
	slices.Sort(ratios)
	slices.Sort(nearness)
	usual := ratios[m.n/2] / math.Ln2
	if usual == 0 { // the rows lie on a lattice, or come in exact copies
		return nil
	}
	best := max(2*math.Log(leastRatio), usual*math.Log(float64(m.n)/chance))
	for i, nearest := range neighbours {
		// A rare cluster is far from the rest too, but its rows are no closer than other neighbours.
		beyond := min(nearest[len(nearest)-1].apart, nearness[m.n/2])
		for t := 1; t < len(nearest); t++ {
			if ratio := math.Log(min(beyond, nearest[t].apart) / nearest[t-1].apart); ratio > best {
				best, pair = ratio, []int{i, nearest[0].row}
			}
		}
	}
	return pair
}

// neighbour is a row and its squared distance.
type neighbour struct {
	row   int
	apart float64
}

// copied returns the first pair of near copies, if there are many among these columns.
func (m *inspection) copied(first, width int) (pair []int) {
	// Among rows that fill the given dimensions, a neighbour is this much nearer than the next one time in 20.
	probes, count := spread(m.n, probedRows), 0
	ratio := min(0.5, math.Pow(0.05, 1/m.filled(probes, first, width)))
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

// filled is the mean number of these rows' values that are not 0, among some columns.
func (m *inspection) filled(rows []int, first, width int) (count float64) {
	part := strip{m.x, first, make([]float64, width)}
	for _, i := range rows {
		count += float64(len(slices.DeleteFunc(part.row(i), func(value float64) bool { return value == 0 })))
	}
	return count / float64(len(rows))
}

// neighbours lists each probe's nearest rows, but for its exact copies, which coarse data has by chance.
func (m *inspection) neighbours(probes []int, first, width int) (nearest [][]neighbour) {
	const rounding = 1e-12
	listed := 1 + min(mostCopies, m.n/8)
	nearest = make([][]neighbour, len(probes))
	m.Team.Scope(func(team *work.Team) {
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
