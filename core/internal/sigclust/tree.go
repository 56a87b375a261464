package sigclust

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"gowci/core/internal/labeling"
	"gowci/core/internal/study"
	"gowci/core/internal/tree"
	"gowci/core/internal/work"
)

// TreeSettings add what [Tree] reads.
type TreeSettings struct {
	Settings
	Alpha     float64
	HasMerges bool
}

// Grown is a tree whose untested nodes have nil findings.
type Grown struct {
	*tree.Result[*Findings]
	Thresholds []float64 // of each node
	Scores     []float64 // for plots
	Warnings   study.Warnings
}

// Tree grows the plan's tree over the samples.
func Tree(team *work.Team, s *study.Study, plan tree.Plan, o *TreeSettings) Grown {
	t := &nodeTester{Study: s, team: team, options: o}
	plan.X = s.X
	if s.Batches != nil && plan.Labels != nil {
		plan.X = s.Centre(team) // Ward's method must not join clusters for sharing a batch
	}
	g := Grown{Result: tree.Grow(team, plan, t.test)}
	if t.scores == nil { // an untested root: still check the data, and score it for plots
		t.observe(&tree.Branch{Rows: labeling.Count(s.N), Parent: -1}, nil)
	}
	for _, node := range g.Nodes {
		g.Thresholds = append(g.Thresholds, t.threshold(node.Size))
	}
	g.Scores, g.Warnings = t.scores, s.Doubts(team, g.Labels)
	g.Warnings.AddUntested(g.Nodes[0].Outcome, s.N, plan.MinSize)
	t.review(&g)
	return g
}

// review adds the warnings that only the whole tree shows.
func (t *nodeTester) review(g *Grown) {
	var singles, splits, shallow int
	for _, node := range g.Nodes {
		if node.Size == 1 {
			singles++
		}
		if node.Outcome == tree.Split {
			splits++
			if node.Findings.ValleyPValue > t.options.Alpha {
				shallow++
			}
		}
	}
	if singles > 0 && t.Labels[0] == nil {
		g.Warnings.Add(study.WarnOutlier,
			"%d of the clusters found hold a single row: that is an outlier, not a subtype", singles)
	}
	if root := g.Nodes[0]; root.Outcome == tree.NotSignificant && len(g.GivenLabels) > 2 {
		remedy := ""
		if root.Findings.Null != NullRotation {
			remedy = `, and null="rotation" is less prone to it`
		}
		g.Warnings.Add(study.WarnCollapsed, "the root is not significant, so all %d given clusters collapsed into "+
			"one and no split below it was tested; many equally spaced clusters can cause this%s",
			len(g.GivenLabels), remedy)
	}
	if shallow > 0 {
		g.Warnings.Add(study.WarnNoValley, "no valley separates the sides of %d of the %d splits kept (see "+
			"valley_p_value), so they may be parts of one skewed, heavy-tailed or graded population; valley_tree "+
			"keeps only splits that have one", shallow, splits)
	}
	if len(t.unused) == 0 {
		return
	}
	slices.SortFunc(t.unused, func(a, b unusedSplit) int {
		return cmp.Compare(g.Nodes[a.node].Cluster, g.Nodes[b.node].Cluster)
	})
	var places []string
	names := labeling.ClusterNames(t.LabelText().Each(g.GivenLabels), g.GivenClusters, g.NClusters, t.Base)
	for _, u := range t.unused {
		places = append(places, fmt.Sprintf("cluster %s (%d and %d rows)", names[g.Nodes[u.node].Cluster], u.sizes[0],
			u.sizes[1]))
	}
	g.Warnings.Add(study.WarnUnusedStructure, "a split that the given tree lacks is significant, and has a valley, "+
		"in %s; valley_tree on those rows, without labels or linkage, looks for it", strings.Join(places, " and "))
}
