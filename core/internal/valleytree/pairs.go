package valleytree

import (
	"math"
	"slices"

	"gowci/core/internal/kernel"
	"gowci/core/internal/labeling"
	"gowci/core/internal/propose"
	"gowci/core/internal/rows"
	"gowci/core/internal/tree"
	"gowci/core/internal/valley"
	"gowci/core/internal/work"
	"gowci/core/terms"
)

// Rest stands for all other clusters in a [Comparison].
const Rest = -1

// Comparison is the test of one given cluster against another, or against the rest.
type Comparison struct {
	// First and Second are places among the distinct labels, ascending. Second may be [Rest].
	First, Second int
	Sizes         [2]int
	LogP          float64 // not adjusted for the number of comparisons
	Route         terms.Route
	Confounded    bool
	// Bridged says that the pair's own rows have a valley, but that no valley parts them
	// among the other clusters' rows. LogP is then that of the latter test.
	Bridged bool
	// PartedByTree says that the tree of all the clusters keeps the two apart, at the 5% level.
	PartedByTree bool
	Scattered    bool    // one of the two is
	Separation   float64 // on the pair's own rows
}

// Comparisons is what [Pairs] finds. Clusters are places among the distinct labels.
type Comparisons struct {
	Pairs     []Comparison
	Scattered []int32
	Order     []int32 // as the leaves of the tree come
}

// Pairs tests every pair of the given clusters on their own rows, in order, and then each of
// three or more against the rest.//
// Two distant pieces of one population have a gap where the other pieces were. So a pair
// keeps its own p-value only if the tree of the clusters parts it, at the 5% level.
// A cluster that the tree finds scattered is distinct from none.
func Pairs(team *work.Team, x rows.Rows, labels []int32, seed uint64, progress *work.Progress) Comparisons {
	var pairs []Comparison
	ranks, distinct := labeling.Ranks(labels)
	members := labeling.Members(ranks, len(distinct))
	for a := range members {
		for b := a + 1; b < len(members); b++ {
			pairs = append(pairs, Comparison{First: a, Second: b, Sizes: [2]int{len(members[a]), len(members[b])}})
		}
	}
	progress.Plan(len(pairs) + len(members)*kernel.OneIf(len(members) > 2))
	test := func(team *work.Team, c *Comparison, rows []int32, space *valley.Space) {
		sides := labeling.Pick(ranks, rows)
		for t, rank := range sides {
			sides[t] = int32(kernel.OneIf(int(rank) == c.First))
		}
		e := space.Test(team, sides, false)
		c.LogP, c.Route, c.Confounded, c.Separation = e.LogP, e.Route, e.Confounded, e.Separation
		progress.Advance(1)
	}
	size := func(p int) int { return pairs[p].Sizes[0] + pairs[p].Sizes[1] }
	sideBySide(team, len(pairs), size, len(labels), func(team *work.Team, p int) {
		rows := slices.Concat(members[pairs[p].First], members[pairs[p].Second])
		slices.Sort(rows)
		test(team, &pairs[p], rows, valley.NewSpace(team, x.Pick(rows), seed))
	})
	g := newGrower(team, x, Settings{Plan: tree.Plan{Labels: ranks, Alpha: propose.UsualLevel}, Seed: seed})
	grown := g.grow()
	for p, c := range pairs {
		pairs[p].PartedByTree = grown.GivenClusters[c.First] != grown.GivenClusters[c.Second]
	}
	if len(members) == 2 { // the rest is the other one
		return Comparisons{Pairs: pairs, Order: leafOrder(grown)}
	}
	markBridged(pairs, grown)
	scattered := g.scattered()
	team.Scope(func(team *work.Team) {
		rows := labeling.Range(len(labels))
		space := valley.NewSpace(team, x, seed)
		rest := make([]Comparison, len(members))
		team.Each(len(rest), func(_, a int) {
			rest[a] = Comparison{First: a, Second: Rest, Sizes: [2]int{len(members[a]), len(rows) - len(members[a])}}
			test(team.Solo(), &rest[a], rows, space)
		})
		pairs = append(pairs, rest...)
	})
	for p, c := range pairs {
		if slices.Contains(scattered, int32(c.First)) || slices.Contains(scattered, int32(c.Second)) {
			pairs[p] = Comparison{
				First: c.First, Second: c.Second, Sizes: c.Sizes, Scattered: true, Separation: c.Separation,
			}
		}
	}
	return Comparisons{pairs, scattered, leafOrder(grown)}
}

func leafOrder(grown *tree.Result[Findings]) (order []int32) {
	held := labeling.Members(grown.GivenClusters, grown.NClusters)
	for _, node := range grown.Nodes {
		if node.Cluster >= 0 {
			order = append(order, held[node.Cluster]...)
		}
	}
	return order
}

// markBridged gives a pair that the tree leaves together no less than the p-value that stopped it.
func markBridged(pairs []Comparison, grown *tree.Result[Findings]) {
	stoppedAt := make([]Findings, grown.NClusters)
	for _, node := range grown.Nodes {
		f := node.Findings
		if node.Outcome == tree.NotSignificant {
			f.LogP = min(0, f.LogP+math.Log(propose.UsualLevel/f.Threshold))
			stoppedAt[node.Cluster] = f
		}
	}
	for p, c := range pairs {
		cluster := grown.GivenClusters[c.First]
		if f := stoppedAt[cluster]; cluster == grown.GivenClusters[c.Second] && f.LogP > c.LogP {
			pairs[p].LogP, pairs[p].Route, pairs[p].Bridged = f.LogP, f.Route, c.LogP <= math.Log(propose.UsualLevel)
		}
	}
}
