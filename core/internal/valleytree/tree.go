// Package valleytree grows trees of splits that have a valley, reviews them, and compares given
// clusters in pairs.
package valleytree

import (
	"math"

	"gowci/core/internal/labeling"
	"gowci/core/internal/propose"
	"gowci/core/internal/rows"
	"gowci/core/internal/tree"
	"gowci/core/internal/valley"
	"gowci/core/internal/work"
	"gowci/core/terms"
)

// Changing one of these needs a new [valley.MethodVersion].
const (
	fewestFound  = 3    // rows on a side of a split that is searched for, since two far rows are outliers
	lostShare    = 0.5  // once more of a given cluster's rows have strayed, those take no part in later tests
	reviewedRows = 4096 // of a final cluster, in which a valley is looked for
	outlierLevel = 0.01 // the chance that a t(4) tail leaves an outlier
	outlierPart  = 4    // at most one row in this many is one
)

// Settings say what is given of a tree, and how it is tested.
type Settings struct {
	tree.Plan
	Seed uint64 // smooths ties and samples rows
	// Progress, if not nil, is told how many more rows have reached their final cluster.
	Progress func(rows int)
}

// Findings is the test of a node.
type Findings struct {
	Tested     bool // otherwise the rest is zero
	Sizes      [2]int
	LogP       float64
	Threshold  float64 // the node splits if its p-value is at most this
	Route      terms.Route
	Components int
	Separation float64
	Profile    valley.Profile
}

// Result is a grown tree.
type Result struct {
	tree.Result[Findings]
	Review
	Wild []int32 // the rows that some test set aside as extremely wild, ascending
}

// Grow splits the rows from the root down, for as long as it finds valleys.
func Grow(team *work.Team, x rows.Rows, s Settings) *Result {
	g := newGrower(team, x, s)
	grown := g.grow()
	return &Result{*grown, g.review(grown), labeling.Distinct(g.wild)}
}

// Clusters returns the labels of [Grow], and spares its review.
func Clusters(team *work.Team, x rows.Rows, s Settings) []int32 {
	return newGrower(team, x, s).grow().Labels
}

type grower struct {
	Settings
	team    *work.Team
	x       rows.Rows
	waiting map[int][2]allowance // of the children of each split node
	settled int
	wild    []int32

	// These describe the given clusters, if there are any.
	ranks    []int32
	members  [][]int32
	isAstray []bool // the rows that lie across a valley from the rest of their cluster
	astray   []int  // their number in each cluster
}

func newGrower(team *work.Team, x rows.Rows, s Settings) *grower {
	s.PassSingles = true
	g := &grower{Settings: s, team: team, x: x, waiting: map[int][2]allowance{}}
	ranks, distinct := labeling.Ranks(s.Labels)
	g.ranks, g.members = ranks, labeling.Members(ranks, len(distinct))
	g.isAstray, g.astray = make([]bool, len(ranks)), make([]int, len(distinct))
	return g
}

func (g *grower) grow() *tree.Result[Findings] {
	grown := tree.Grow(g.team, g.x.Outline(g.team), g.Plan, g.test)
	g.settle(len(grown.Labels))
	return grown
}

// test is a [tree.Test].
func (g *grower) test(b *tree.Branch, proposed []int32) (outcome tree.Outcome, sides []int32, f Findings) {
	a := g.allowanceOf(b)
	g.settle(a.before)
	threshold := g.Alpha * a.share
	g.team.Scope(func(team *work.Team) {
		places := g.inUse(b.Rows)
		used := labeling.Pick(b.Rows, places)
		space := valley.NewSpace(team, g.x.Pick(used), g.Seed)
		g.wild = append(g.wild, labeling.Pick(used, space.Extreme)...)
		if space.Frame.D == 0 && !space.Frame.Batches.Several() {
			outcome = tree.IdenticalRows
			return
		}
		var finder *propose.Finder
		var found valley.Finding
		if proposed == nil {
			finder = propose.NewFinder(team, space, g.Seed)
			found = finder.Search(math.Log(threshold), fewestFound)
			sides = finder.FoundSides(finder.AtTheDip(found))
		} else {
			finder, found, sides = g.testGiven(team, space, used, labeling.Pick(proposed, places), math.Log(threshold))
			sides = g.sidesOfAll(b.Rows, used, sides)
		}
		sizes := labeling.Sizes(labeling.LargerFirst(sides))
		if sizes[0] == sizes[1] && sides[places[space.Order.Rows[0]]] == 1 {
			sides = labeling.Pick([]int32{1, 0}, sides) // so that the order of rows does not order the nodes
		}
		f = Findings{
			Tested: true, Sizes: sizes, LogP: found.LogP, Threshold: threshold,
			Route: found.Route, Components: found.Components,
		}
		f.Separation, f.Profile = finder.Describe(found)
		switch {
		case found.LogP <= math.Log(threshold) && sizes[1] > 0:
			outcome = tree.Split
			g.waiting[b.Index] = g.divide(a, sizes)
		case proposed != nil && space.Frame.Confounds(found.Split):
			outcome = tree.Confounded
		default:
			outcome = tree.NotSignificant
		}
	})
	return outcome, sides, f
}

// allowance is what a branch inherits.
type allowance struct {
	share  float64 // of Alpha; branches with no rows in common have at most 1 between them
	before int     // the rows that are settled by the time it is tested
}

func (g *grower) allowanceOf(b *tree.Branch) allowance {
	if b.Parent < 0 {
		return allowance{share: 1}
	}
	a := g.waiting[b.Parent][min(1, b.Index-b.Parent-1)]
	if b.Clusters > 0 {
		a.share = float64(b.Clusters-1) / float64(len(g.members)-1)
	}
	return a
}

// divide gives half of a share by size and half evenly, so that a small branch is not
// starved. A side that is too small to be tested needs none.
func (g *grower) divide(a allowance, sizes [2]int) [2]allowance {
	second := 0.0
	if sizes[1] >= g.MinSize {
		second = a.share * (0.5 + float64(sizes[1])/float64(sizes[0]+sizes[1])) / 2
	}
	return [2]allowance{{a.share - second, a.before}, {second, a.before + sizes[0]}}
}

func (g *grower) settle(rows int) {
	if rows > g.settled && g.Progress != nil {
		g.Progress(rows - g.settled)
	}
	g.settled = rows
}
