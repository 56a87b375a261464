package sigclust

import (
	"slices"

	"gowci/core/internal/kernel"
	"gowci/core/internal/labeling"
	"gowci/core/internal/reduce"
	"gowci/core/internal/search"
	"gowci/core/internal/spectrum"
	"gowci/core/internal/valley"
	"gowci/core/internal/work"
)

// tieGap is well above the rounding error of scores, relative to their range.
const tieGap = 1e-12

// Analysis is the data with its principal components, in double precision. It is
// valid within the scope that made it.
type Analysis struct {
	team       *work.Team
	data       *reduce.Centred
	components *spectrum.Components
	settings   search.Settings
}

// Split is labels of 0 and 1 with the sums that give their index.
type Split struct {
	Labels  []int32
	Scatter reduce.Scatter
	Valley  *valley.Evidence // nil unless it was asked for
}

// Analyse returns nil if the data has no variance.
func Analyse(team *work.Team, data *reduce.Centred, gs []float64, count int, refine bool) *Analysis {
	if data.D == 0 {
		return nil
	}
	components := spectrum.Analyse(team, &data.Dense, max(count, 2)) // plots need two
	if data.Batches != nil {
		components.Rescale(data.N, data.Degrees())
	}
	return &Analysis{team, data, components, search.Settings{
		G:          slices.Clone(gs),
		Components: min(count, components.Rank),
		Refine:     refine,
		RowStarts:  search.RowStarts(data.N, components.Rank),
	}}
}

func (a *Analysis) newSearcher() *search.Searcher {
	rows, gram := &a.data.Dense, a.components.Gram
	norms := work.Alloc[float64](a.team, rows.Rows)
	points := search.Points{
		Norms:   norms[:rows.N],
		Shifts:  work.Alloc[float64](a.team, rows.N),
		Scores:  a.components.Scores[:a.settings.Components],
		TieGap:  tieGap,
		Batches: a.data.Batches,
	}
	if gram != nil {
		points.Space = search.NewGramSpace(gram)
		for i := range rows.N {
			norms[i] = gram.Row(i)[i]
		}
		rows = gram
	} else {
		points.Space = search.NewRowSpace(a.team, rows)
		for first := 0; first < rows.Rows; first += rows.BandRows() {
			a.team.Poll()
			kernel.RowNorms(norms[first:], rows.Band(first, rows.BandRows()))
		}
	}
	if a.settings.Refine && points.Batches == nil {
		points.Twins = search.FindTwins(a.team, rows)
	}
	return search.New(a.team, points, a.settings, search.NewTables(a.team, rows.N, a.settings.G))
}

// Sweep is the best split for one g, and every cut along each component that was swept.
type Sweep struct {
	Best               Split
	Components         int
	Positions, Indices []float64
	Scores             []float64 // for plots
}

// Sweep searches with the first g.
func (a *Analysis) Sweep() Sweep {
	each := a.data.N - 1
	s := Sweep{Components: a.settings.Components, Scores: a.components.ForPlots(a.data)}
	s.Positions, s.Indices = make([]float64, s.Components*each), make([]float64, s.Components*each)
	searcher := a.newSearcher()
	searcher.OnCut = func(component, number int, position, index float64) {
		s.Positions[component*each+number], s.Indices[component*each+number] = a.data.Unscale(position), index
	}
	s.Best = a.find(searcher)[0]
	return s
}

// find returns the best split for each g.
func (a *Analysis) find(searcher *search.Searcher) []Split {
	found := make([][]int32, len(a.settings.G))
	searcher.Search(func(g int, best search.Split) { found[g] = labeling.OfMembers(best.Members, a.data.N) })
	return a.measure(found)
}

// measure takes the sums of each labeling from the data. It skips nil ones.
func (a *Analysis) measure(labelings [][]int32) []Split {
	splits := make([]Split, len(labelings))
	measure := func(team *work.Team, k int) {
		if labelings[k] != nil {
			splits[k] = Split{Labels: labelings[k], Scatter: a.data.Scatter(team, labelings[k])}
		}
	}
	if a.data.D <= reduce.TileColumns { // one strip cannot be shared out
		a.team.Each(len(splits), func(_, k int) { measure(a.team.Solo(), k) })
		return splits
	}
	for k := range splits {
		measure(a.team, k)
	}
	return splits
}
