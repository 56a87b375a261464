package truncated

import (
	"cmp"
	"slices"

	"gowci/core/internal/kernel"
	"gowci/core/internal/labeling"
	"gowci/core/internal/linalg"
	"gowci/core/internal/work"
)

// mostTasks bounds the panels times the stripes of rows that S'Y is summed in.
const mostTasks = 64

// features is a block with a row of [Width] for each column of S.
type features []float32

func (f features) panel(k int) *kernel.Panel { return (*kernel.Panel)(f[k*len(kernel.Panel{}):]) }

func (f features) row(j int) []float32 { return f[j*Width:][:Width] }

// multiplier takes the rows of a [Matrix] in the order in which they are stored.
type multiplier struct {
	*whole
	team      *work.Team
	stored    []int32 // ascending
	places    []int32 // of each of those among the matrix's rows
	y         []float32
	scratches []scratch
}

func (m *Matrix) multiplier(team *work.Team) *multiplier {
	places := labeling.Range(len(m.rows))
	slices.SortFunc(places, func(a, b int32) int { return cmp.Compare(m.rows[a], m.rows[b]) })
	return &multiplier{
		whole: m.whole, team: team, stored: labeling.Pick(m.rows, places), places: places,
		y: work.Alloc[float32](team, kernel.Pad(len(places))*Width), scratches: make([]scratch, team.Threads()),
	}
}

func (p *multiplier) newFeatures() features {
	return work.Alloc[float32](p.team, p.panels()*len(kernel.Panel{}))
}

// times sets out to the rows times b.
func (p *multiplier) times(out *linalg.Dense[float64], b features) {
	n := len(p.stored)
	step := min(blockRows, kernel.Pad(1+(n-1)/(2*p.team.Threads())))
	p.team.Each((n+step-1)/step, func(worker, k int) {
		rows := p.stored[k*step : min(n, (k+1)*step)]
		y := p.y[k*step*Width:][:kernel.Pad(len(rows))*Width]
		clear(y)
		for panel := range p.panels() {
			p.team.Poll()
			p.store.gather(&p.scratches[worker], y, rows, panel, b.panel(panel))
		}
		for t, place := range p.places[k*step:][:len(rows)] {
			row := out.Row(int(place))
			clear(row)
			kernel.Axpy(row, 1, y[t*Width:][:Width])
		}
	})
}

// transposer holds the space for S'Y. The rows are cut into stripes, so that a narrow matrix has
// enough tasks too. Their number does not depend on the threads.
type transposer struct {
	*multiplier
	stripes []features // the first receives the product
	partial features   // a panel for each thread
}

func (p *multiplier) transposer() *transposer {
	const leastBlocks = 4
	t := &transposer{multiplier: p}
	for range max(1, min(len(p.stored)/blockRows/leastBlocks, mostTasks/p.panels())) {
		t.stripes = append(t.stripes, p.newFeatures())
	}
	if len(p.stored) > blockRows {
		t.partial = work.Alloc[float32](p.team, p.team.Threads()*len(kernel.Panel{}))
	}
	return t
}

// multiply sets the first stripe to S' times the multiplier's y.
func (t *transposer) multiply() {
	n, stripes := len(t.stored), len(t.stripes)
	t.team.Each(t.panels()*stripes, func(worker, task int) {
		panel, stripe := task/stripes, task%stripes
		sum := t.stripes[stripe].panel(panel)
		for first := stripe * blockRows; first < n; first += stripes * blockRows {
			t.team.Poll()
			target := sum
			if first > stripe*blockRows {
				target = t.partial.panel(worker)
			}
			clear(target[:])
			t.store.scatter(&t.scratches[worker], target, t.stored[first:min(n, first+blockRows)], panel,
				t.y[first*Width:])
			if target != sum {
				addPanel(sum, target)
			}
		}
	})
	t.team.Each(t.panels(), func(_, panel int) {
		for _, other := range t.stripes[1:] {
			addPanel(t.stripes[0].panel(panel), other.panel(panel))
		}
	})
	t.centreRowsThrough(t.stripes[0])
}

var identity = func() (a kernel.Sparse) {
	for j := range kernel.PanelRows {
		a.Spans = append(a.Spans, kernel.Span{Start: j, Count: 1})
		a.Values = append(a.Values, 1)
	}
	a.Columns = everyColumn[:]
	return a
}()

func addPanel(sum, other *kernel.Panel) { kernel.Gather(sum[:], identity, other) }

// centreRowsThrough centres the columns of b, if the rows of S are to be centred. Their products are the same.
func (w *whole) centreRowsThrough(b features) {
	if w.means == nil {
		return
	}
	var means [Width]float64
	for j := range w.kept {
		kernel.Axpy(means[:], 1/float64(len(w.kept)), b.row(j))
	}
	for j := range w.kept {
		row := b.row(j)
		for k, mean := range &means {
			row[k] -= float32(mean)
		}
	}
}
