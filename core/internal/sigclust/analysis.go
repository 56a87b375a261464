package sigclust

import (
	"slices"

	"gowci/core/internal/design"
	"gowci/core/internal/labeling"
	"gowci/core/internal/linalg"
	"gowci/core/internal/matrix"
	"gowci/core/internal/rows"
	"gowci/core/internal/sigclust/search"
	"gowci/core/internal/valley"
	"gowci/core/internal/work"
)

// tieGap is well above the rounding error of scores, relative to their range.
const tieGap = 1e-12

// analysis is the data with its principal components, in double precision. It is
// valid within the scope that made it.
type analysis struct {
	team        *work.Team
	data        *design.Residuals
	principal   *linalg.Principal
	eigenvalues []float64 // of the covariance, descending; those beyond the rank are exactly 0
	scores      [][]float64
	settings    search.Settings
}

func analyse(team *work.Team, data *design.Residuals, gs []float64, count int, refine bool) *analysis {
	a := &analysis{team: team, data: data, principal: linalg.Decompose(team, &data.Dense, true)}
	a.scores = a.principal.Scores(team, max(count, 2)) // plots need two
	a.eigenvalues = make([]float64, min(data.Freedom(), data.D))
	rank, plain := min(a.principal.Rank(), data.Freedom()), float64(data.N-1)
	for k, square := range a.principal.Squares[:rank] {
		a.eigenvalues[k] = square / plain * (plain / float64(data.Freedom())) // seeds depend on this rounding
	}
	a.settings = search.Settings{
		G: slices.Clone(gs), Components: min(count, rank), Refine: refine, RowStarts: search.RowStarts(data.N, rank),
	}
	return a
}

func (a *analysis) newSearcher() *search.Searcher {
	rows := &a.data.Dense
	points := search.Points{
		Shifts: work.Alloc[float64](a.team, rows.N), Scores: a.scores[:a.settings.Components], TieGap: tieGap,
	}
	if gram := a.principal.Gram; gram != nil {
		rows, points.Space = gram, search.NewGramSpace(gram)
		for i := range rows.N {
			points.Norms = append(points.Norms, gram.Row(i)[i])
		}
	} else {
		points.Space, points.Norms = search.NewRowSpace(a.team, rows), linalg.SquaredNorms(a.team, rows)
	}
	if batches := a.data.Batches(); batches.Several() {
		points.Batches = batches.Of
	} else if a.settings.Refine {
		points.Twins = search.FindTwins(a.team, rows)
	}
	return search.New(a.team, points, a.settings, search.NewTables(a.team, rows.N, a.settings.G))
}

// Split is labels of 0 and 1 with the sums that give their index.
type Split struct {
	Labels  []int32
	Scatter Scatter
	Valley  *valley.Evidence // nil unless it was asked for
}

// Sweep is the best split for one g, and every cut along each component that was swept.
type Sweep struct {
	Best               Split
	Components         int
	Positions, Indices []float64
	Scores             []float64 // for plots
}

// Search sweeps the leading components of x, and may refine the best cuts.
func Search(team *work.Team, x rows.Rows, g float64, components int, refine bool) Sweep {
	a, each := analyse(team, residuals(team, x), []float64{g}, components, refine), x.Len()-1
	s := Sweep{Components: a.settings.Components, Scores: a.data.ForPlots(a.scores)}
	s.Positions, s.Indices = make([]float64, s.Components*each), make([]float64, s.Components*each)
	searcher := a.newSearcher()
	searcher.OnCut = func(component, number int, position, index float64) {
		s.Positions[component*each+number], s.Indices[component*each+number] = a.data.Unscale(position), index
	}
	s.Best = a.find(searcher)[0]
	return s
}

// find returns the best split for each g.
func (a *analysis) find(searcher *search.Searcher) []Split {
	found := make([][]int32, len(a.settings.G))
	searcher.Search(func(g int, best search.Split) { found[g] = labeling.OfMembers(best.Members, a.data.N) })
	return a.measure(found)
}

// measure takes the sums of each labeling from the data. It skips nil ones.
func (a *analysis) measure(labelings [][]int32) []Split {
	splits := make([]Split, len(labelings))
	measure := func(team *work.Team, k int) {
		if labelings[k] != nil {
			splits[k] = Split{Labels: labelings[k], Scatter: scatterOf(team, a.data, labelings[k])}
		}
	}
	if a.data.D <= matrix.TileColumns { // one strip cannot be shared out
		a.team.Each(len(splits), func(_, k int) { measure(a.team.Solo(), k) })
		return splits
	}
	for k := range splits {
		measure(a.team, k)
	}
	return splits
}
