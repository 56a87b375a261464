// Package search finds the split of the rows with the lowest weighted cluster
// index. The data and every null draw go through it alike.
//
// For centred rows and a cluster of k of them, let s be their sum, R the sum of
// their squared norms, T that of all rows, a = k^-g and b = (n-k)^-g. The search
// maximises one minus the index, here called the share:
//
//	|s|² (a/k + b/(n-k)) / (aR + b(T-R))
package search

import (
	"math"

	"gowci/core/internal/order"
	"gowci/core/internal/work"
)

// Settings say how hard to search.
type Settings struct {
	G          []float64
	Components int
	Refine     bool
	RowStarts  int // how many of the farthest rows refinement starts from
}

// Points are rows to be split. They need not be centred: the inner product of
// centred rows i and j is that in Space, less Shifts[i] and Shifts[j].
type Points struct {
	Space  Space
	Norms  []float64 // squared, of the centred rows
	Shifts []float64
	Scores [][]float64 // for each component swept
	// TieGap is the distance between scores, relative to their range, below
	// which no cut is made. At 0 every cut is made.
	TieGap float64
	// Twins, if not nil, links identical rows in rings. They move together.
	Twins []int32
	// Batches, if not nil, numbers the groups of rows that were centred separately. Twins must then be nil.
	Batches []int32
}

// weights are the tables for one g, indexed by cluster size.
type weights struct {
	own     []float64 // a
	between []float64 // a/k + b/(n-k)
}

// Tables are the weights for n rows. Searchers may share them.
type Tables []weights

// NewTables computes the weights for each g.
func NewTables(team *work.Team, n int, gs []float64) Tables {
	tables := make(Tables, len(gs))
	for i, g := range gs {
		w := weights{work.Alloc[float64](team, n+1), work.Alloc[float64](team, n+1)}
		for k := 1; k < n; k++ {
			team.Poll()
			w.own[k] = math.Exp(-g * math.Log(float64(k)))
		}
		for k := 1; k < n; k++ {
			w.between[k] = w.own[k]/float64(k) + w.own[n-k]/float64(n-k)
		}
		tables[i] = w
	}
	return tables
}

// cluster is what the share depends on.
type cluster struct {
	size    int
	norms   float64 // R
	sumNorm float64 // |s|²
	Mixture         // zero without batches
}

// factor is what multiplies |s|² in the share.
func (s *Searcher) factor(w *weights, size int, m Mixture) float64 {
	if s.tally == nil {
		return w.between[size]
	}
	return m.factor(w.own[size], w.own[s.n-size])
}

// weighted is the share's denominator.
func (s *Searcher) weighted(w *weights, size int, norms float64) float64 {
	return w.own[size]*norms + w.own[s.n-size]*(s.total-norms)
}

// fraction returns the two parts of the share.
func (s *Searcher) fraction(w *weights, c cluster) (between, all float64) {
	return c.sumNorm * s.factor(w, c.size, c.Mixture), s.weighted(w, c.size, c.norms)
}

// Searcher splits one set of points after another without allocating.
type Searcher struct {
	Points
	team     *work.Team
	settings Settings
	tables   Tables
	n        int
	total    float64 // T

	sorter             *order.Sorter
	orders             []int32 // for each component: up from the lowest row, then down from the highest
	cuts               []cut   // the best for each g and component
	sumNorms, normSums []float64
	tally              *tally
	mixtures           []mixedCut
	refiner            *refiner
	bucketed           *bucketed // nil to sweep every cut

	// OnCut, if not nil, hears of every cut for the first g. Cuts are numbered
	// from the low end, and index is NaN where the scores tie.
	OnCut func(component, number int, position, index float64)
}

// New returns a searcher of points, whose contents may change between searches.
func New(team *work.Team, points Points, settings Settings, tables Tables) *Searcher {
	n := len(points.Norms)
	s := &Searcher{
		Points: points, team: team, settings: settings, tables: tables, n: n,
		sorter:   order.NewSorter(team, n),
		orders:   work.Alloc[int32](team, n*len(points.Scores)),
		cuts:     make([]cut, len(tables)*len(points.Scores)),
		sumNorms: work.Alloc[float64](team, n/2),
		normSums: work.Alloc[float64](team, n/2),
	}
	s.tally = newTally(points.Batches)
	if s.tally != nil {
		s.mixtures = make([]mixedCut, n/2)
	}
	if settings.Refine {
		s.refiner = newRefiner(s)
	}
	return s
}

// Search calls found with the best split for each g.
func (s *Searcher) Search(found func(g int, best Split)) {
	s.total = 0
	for _, norm := range s.Norms {
		s.total += norm
	}
	clear(s.cuts)
	if s.bucketed != nil {
		s.sweepBuckets()
	} else {
		for component := range s.Scores {
			s.sweep(component)
		}
	}
	if s.refiner != nil {
		s.refiner.chooseStarts()
	}
	for g := range s.tables {
		cuts := s.cuts[g*len(s.Scores):][:len(s.Scores)]
		best := cuts[0]
		for _, c := range cuts {
			if c.share > best.share {
				best = c
			}
		}
		if s.refiner != nil {
			found(g, s.refiner.improve(&s.tables[g], cuts, best))
		} else {
			found(g, Split{best.share, best.members})
		}
	}
}

// Split is a result of the search. Members is valid only during the callback.
type Split struct {
	share   float64
	Members []int32 // the rows of one cluster
}

// Index is the weighted cluster index, to an absolute accuracy near rounding.
func (s Split) Index() float64 { return max(0, min(1, 1-s.share)) }

// greater is max without its care for NaN and -0, which costs several instructions.
func greater(a, b float64) float64 {
	if b > a {
		return b
	}
	return a
}

func lesser(a, b float64) float64 {
	if b < a {
		return b
	}
	return a
}
