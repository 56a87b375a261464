package valley

import (
	"math"

	"gowci/core/internal/labeling"
	"gowci/core/internal/reduce"
	"gowci/core/internal/tree"
	"gowci/core/internal/work"
)

// TreeSettings say what is given of a tree, as in [tree.Plan], and how it is tested.
type TreeSettings struct {
	Settings
	Labels  []int32
	Merges  [][2]int
	Alpha   float64
	MinSize int
	// Progress, if not nil, is told how many more rows have reached their final cluster.
	Progress func(rows int)
}

// Findings is the test of a node.
type Findings struct {
	Tested     bool // otherwise the rest is zero
	Sizes      [2]int
	LogP       float64
	Threshold  float64 // the node splits if its p-value is at most this
	Route      Route
	Components int
	Separation float64
	Profile    Profile
}

// TreeResult is a grown tree.
type TreeResult struct {
	tree.Result[Findings]
	Review
	Wild []int32 // the rows that some test set aside as extremely wild, ascending
}

// Tree splits the rows from the root down, for as long as it finds valleys.
func Tree(team *work.Team, x reduce.Source, s TreeSettings) *TreeResult {
	g := newGrower(team, x, s)
	grown := g.grow()
	return &TreeResult{*grown, g.review(grown), labeling.Distinct(g.wild)}
}

// Clusters returns the labels of [Tree], and spares its review.
func Clusters(team *work.Team, x reduce.Source, s TreeSettings) []int32 {
	return newGrower(team, x, s).grow().Labels
}

type grower struct {
	TreeSettings
	team    *work.Team
	x       reduce.Source
	waiting map[int][2]allowance // of the children of each split node
	settled int
	wild    []int32

	// These describe the given clusters, if there are any.
	ranks    []int32
	members  [][]int32
	isAstray []bool // the rows that lie across a valley from the rest of their cluster
	astray   []int  // their number in each cluster
}

func newGrower(team *work.Team, x reduce.Source, s TreeSettings) *grower {
	g := &grower{TreeSettings: s, team: team, x: x, waiting: map[int][2]allowance{}}
	ranks, distinct := labeling.Ranks(s.Labels)
	g.ranks, g.members = ranks, labeling.Members(ranks, len(distinct))
	g.isAstray, g.astray = make([]bool, len(ranks)), make([]int, len(distinct))
	return g
}

func (g *grower) grow() *tree.Result[Findings] {
	plan := tree.Plan{X: Outline(g.x), Labels: g.Labels, Merges: g.Merges, MinSize: g.MinSize, PassSingles: true}
	grown := tree.Grow(g.team, plan, g.test)
	g.settle(len(grown.Labels))
	return grown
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

func spaceOfRows(team *work.Team, x reduce.Source, rows []int32, s Settings) *Space {
	return NewSpace(team, Pick(x, rows), Settings{s.Seed, labeling.Pick(s.Batches, rows)})
}

// test is a [tree.Test].
func (g *grower) test(b *tree.Branch, proposed []int32) (outcome tree.Outcome, sides []int32, f Findings) {
	a := g.allowanceOf(b)
	g.settle(a.before)
	threshold := g.Alpha * a.share
	g.team.Scope(func(team *work.Team) {
		places := g.inUse(b.Rows)
		used := labeling.Pick(b.Rows, places)
		space := spaceOfRows(team, g.x, used, g.Settings)
		g.wild = append(g.wild, labeling.Pick(used, space.extreme)...)
		if space.frame.D == 0 && len(space.frame.batchSizes) == 1 {
			outcome = tree.IdenticalRows
			return
		}
		var found finding
		c := newCrew(team, space.frame)
		if proposed == nil {
			found = c.search(g.Seed, math.Log(threshold), 3) // two far rows are outliers
			sides = space.foundSides(space.frame.placeWholeBatches(c[0].atTheDip(found)))
		} else {
			found, sides = g.testGiven(c, space, used, labeling.Pick(proposed, places), math.Log(threshold))
			sides = g.sidesOfAll(b.Rows, used, sides)
		}
		sizes := labeling.Sizes(labeling.LargerFirst(sides))
		if sizes[0] == sizes[1] && sides[places[space.order.Rows[0]]] == 1 {
			sides = labeling.Pick([]int32{1, 0}, sides) // so that the order of rows does not order the nodes
		}
		f = Findings{
			Tested: true, Sizes: sizes, LogP: found.logP, Threshold: threshold,
			Route: found.route, Components: found.components,
		}
		f.Separation, f.Profile = c[0].describe(found)
		switch {
		case found.logP <= math.Log(threshold) && sizes[1] > 0:
			outcome = tree.Split
			g.waiting[b.Index] = g.divide(a, sizes)
		case proposed != nil && space.frame.confounds(found.fit):
			outcome = tree.Confounded
		default:
			outcome = tree.NotSignificant
		}
	})
	return outcome, sides, f
}
