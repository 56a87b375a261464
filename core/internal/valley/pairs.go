package valley

import (
	"math"
	"slices"

	"gowci/core/internal/kernel"
	"gowci/core/internal/labeling"
	"gowci/core/internal/reduce"
	"gowci/core/internal/tree"
	"gowci/core/internal/work"
)

// Rest stands for all other clusters in a [Comparison].
const Rest = -1

// Comparison is the test of one given cluster against another, or against the rest.
type Comparison struct {
	// First and Second are places among the distinct labels, ascending. Second may be [Rest].
	First, Second int
	Sizes         [2]int
	LogP          float64 // not adjusted for the number of comparisons
	Route         Route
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

// ComparisonCount is the number of comparisons among so many clusters.
func ComparisonCount(clusters int) int {
	if clusters == 2 {
		return 1
	}
	return clusters * (clusters + 1) / 2
}

// Pairs tests every pair of the given clusters on their own rows, in order, and then each of
// three or more against the rest. Progress, if not nil, is called after each, and from several threads.
//
// Two distant pieces of one population have a gap where the other pieces were. So a pair
// keeps its own p-value only if the tree of the clusters parts it, at the 5% level.
// A cluster that the tree finds scattered is distinct from none.
func Pairs(team *work.Team, x reduce.Source, labels []int32, s Settings, progress func()) Comparisons {
	var pairs []Comparison
	ranks, distinct := labeling.Ranks(labels)
	members := labeling.Members(ranks, len(distinct))
	for a := range members {
		for b := a + 1; b < len(members); b++ {
			pairs = append(pairs, Comparison{First: a, Second: b, Sizes: [2]int{len(members[a]), len(members[b])}})
		}
	}
	test := func(team *work.Team, c *Comparison, rows []int32, space *Space) {
		sides := labeling.Pick(ranks, rows)
		for t, rank := range sides {
			sides[t] = int32(kernel.OneIf(int(rank) == c.First))
		}
		e := space.Test(team, sides)
		c.LogP, c.Route, c.Confounded, c.Separation = e.LogP, e.Route, e.Confounded, e.Separation
		if progress != nil {
			progress()
		}
	}
	size := func(p int) int { return pairs[p].Sizes[0] + pairs[p].Sizes[1] }
	sideBySide(team, len(pairs), size, len(labels), func(team *work.Team, p int) {
		rows := slices.Concat(members[pairs[p].First], members[pairs[p].Second])
		slices.Sort(rows)
		test(team, &pairs[p], rows, spaceOfRows(team, x, rows, s))
	})
	g := newGrower(team, x, TreeSettings{Settings: s, Labels: ranks, Alpha: usualLevel})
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
		rows := labeling.Count(len(labels))
		space := spaceOfRows(team, x, rows, s)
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
			f.LogP = min(0, f.LogP+math.Log(usualLevel/f.Threshold))
			stoppedAt[node.Cluster] = f
		}
	}
	for p, c := range pairs {
		cluster := grown.GivenClusters[c.First]
		if f := stoppedAt[cluster]; cluster == grown.GivenClusters[c.Second] && f.LogP > c.LogP {
			pairs[p].LogP, pairs[p].Route, pairs[p].Bridged = f.LogP, f.Route, c.LogP <= math.Log(usualLevel)
		}
	}
}
