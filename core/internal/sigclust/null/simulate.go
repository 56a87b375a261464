package null

import (
	"slices"

	"gowci/core/internal/kernel"
	"gowci/core/internal/linalg"
	"gowci/core/internal/rng"
	"gowci/core/internal/sigclust/search"
	"gowci/core/internal/work"
)

// Simulator makes the draws of a plan. Its buffers belong to the team's scope.
type Simulator struct {
	team    *work.Team
	plan    *Plan
	tables  search.Tables
	workers []*worker
}

// NewSimulator prepares for draws.
func NewSimulator(team *work.Team, plan *Plan) *Simulator {
	return &Simulator{team, plan, search.NewTables(team, plan.N, plan.Search.G), make([]*worker, team.Threads())}
}

// Run makes draws from number first on until out is full, and calls tick after each.
func (s *Simulator) Run(out Draws, first int, tick func()) {
	gs := len(s.tables)
	s.team.Each(len(out.Statistics)/gs, func(id, i int) {
		if s.workers[id] == nil {
			s.workers[id] = newWorker(s.team.Solo(), s.plan, s.tables)
		}
		s.workers[id].run(first+i, out.Statistics[i*gs:], out.Sizes[i*gs:])
		tick()
	})
}

// sampler fills a matrix with one draw after another.
type sampler interface {
	matrix() *linalg.Dense[float32]
	// draw also gathers the new rows' moments.
	draw(team *work.Team, stream *rng.Stream, m *moments)
}

// moments are what centring needs. Draws are not centred in place, since that
// would take another pass and fill in the triangle.
type moments struct {
	n           int
	mean        []float32 // the sum, until finish
	norms, ones []float32
	// unwanted leaves the mean at zero, for a draw that will be spread over batches.
	unwanted bool
}

func (m *moments) add(band kernel.Block[float32], first int) {
	if !m.unwanted {
		kernel.AddRows(m.mean, band, m.ones)
		kernel.RowNorms(m.norms[first:], band)
	}
}

func (m *moments) finish() { linalg.Scale(m.mean, 1/float32(m.n)) }

func ones(count int) []float32 { return slices.Repeat([]float32{1}, count) }

// worker holds one thread's buffers, so that a draw allocates nothing.
type worker struct {
	team     *work.Team
	seed     uint64
	stream   rng.Stream
	sampler  sampler
	rows     *linalg.Dense[float32]
	moments  moments
	spreader *spreader // nil without batches
	// directions holds the mean and then the principal axes, and products the rows' products with them.
	directions linalg.Dense[float32]
	products   [][]float64
	searcher   *search.Searcher

	// Refinement looks at rows again and again, which inner products make cheap
	// where they take no more room than the draw.
	gram *linalg.Dense[float32]
	pack []float32
}

// UsesGram says whether draws of the given shape form their inner products.
func UsesGram(n, columns int, refine bool) bool { return refine && n <= columns+1 }

func newWorker(team *work.Team, plan *Plan, tables search.Tables) *worker {
	w := &worker{team: team, seed: plan.Seed}
	components := min(plan.Search.Components, plan.Columns())
	w.directions = linalg.NewDense[float32](team, 1+components, plan.storedColumns())
	axes := make([][]float32, components)
	for k := range axes {
		axes[k] = w.directions.Row(1 + k)
	}
	if plan.Rotation {
		w.sampler = newRotation(team, plan, axes)
	} else {
		w.sampler = newGaussian(team, plan, axes)
	}
	w.rows = w.sampler.matrix()
	w.moments = moments{
		plan.N, w.directions.Row(0), work.Alloc[float32](team, w.rows.Rows), ones(max(bandRows, w.rows.BandRows())),
		plan.Batches != nil,
	}
	w.products = linalg.Vectors[float64](team, 1+components, plan.N)

	points := search.Points{
		Norms: work.Alloc[float64](team, plan.N), Shifts: w.products[0][:plan.N], Scores: w.products[1:],
	}
	if plan.Batches != nil {
		w.spreader = newSpreader(team, plan)
		points.Batches = w.spreader.batches
	}
	if UsesGram(plan.N, plan.Columns(), plan.Search.Refine) {
		gram := linalg.NewDense[float32](team, plan.N, plan.N)
		w.gram, w.pack, points.Space = &gram, make([]float32, linalg.PackSize), search.NewGramSpace(&gram)
	} else {
		points.Space = search.NewRowSpace(team, w.rows)
	}
	w.searcher = search.New(team, points, plan.Search, tables)
	if w.gram == nil {
		w.searcher.UseBuckets(w.rows, w.directions.Block)
	}
	return w
}

func (w *worker) run(draw int, statistics []float64, sizes []int32) {
	w.stream.Reset(w.seed, draw)
	clear(w.moments.mean)
	if w.spreader != nil {
		clear(w.rows.Data[w.spreader.free*w.rows.Stride:])
	}
	w.sampler.draw(w.team, &w.stream, &w.moments)
	w.describePoints()
	if w.gram != nil {
		clear(w.gram.Data)
		linalg.AddRowProducts(w.team, w.gram.Block, w.rows, w.pack)
		w.gram.Mirror(w.team)
	}
	w.searcher.Search(func(g int, best search.Split) {
		statistics[g], sizes[g] = best.Index(), int32(min(len(best.Members), w.rows.N-len(best.Members)))
	})
}

// describePoints gives the searcher each row's centred norm, shift and scores. It first spreads
// each band over the batches, so that both steps find it in the cache.
func (w *worker) describePoints() {
	points, mean := &w.searcher.Points, w.moments.mean
	halfMeanNorm := linalg.Inner(mean, mean) / 2
	for first, step := 0, w.rows.BandRows(); first < w.rows.N; first += step {
		w.team.Poll()
		if w.spreader != nil {
			w.spreader.spread(w.rows, first, step, w.moments.norms)
		}
		kernel.ManyDots(w.products, first, w.rows.Band(first, step), w.directions.Block)
		end := min(w.rows.N, first+step)
		shifts, norms := points.Shifts[first:end], points.Norms[first:end]
		for i, norm := range w.moments.norms[first:end] {
			shift := shifts[i] - halfMeanNorm
			shifts[i], norms[i] = shift, float64(norm)-2*shift
		}
		w.searcher.Gather(end)
	}
}
