package sigclust

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"gowci/core/internal/fault"
	"gowci/core/internal/labeling"
	"gowci/core/internal/matrix"
	"gowci/core/internal/rows"
	"gowci/core/internal/tree"
	"gowci/core/internal/work"
	"gowci/core/terms"
)

// Grown is a tree whose untested nodes have nil findings.
type Grown struct {
	*tree.Result[*Findings]
	Thresholds []float64      // of each node
	Scores     []float64      // for plots
	Warnings   fault.Warnings // from the tests of nodes

	plan   tree.Plan
	unused []unusedSplit
}

// Tree grows the plan's tree.
func Tree(team *work.Team, x rows.Rows, plan tree.Plan, o *Settings) *Grown {
	t := &nodeTester{Grown: &Grown{plan: plan}, team: team, x: x, options: o}
	var forWard matrix.Source = x
	if x.Batches().Several() && plan.Labels != nil {
		forWard = residuals(team, x) // it must not join clusters for sharing a batch
	}
	t.Result = tree.Grow(team, forWard, plan, t.test)
	if t.Scores == nil { // an untested root: still check the data, and score it for plots
		t.observe(&tree.Branch{Rows: labeling.Range(x.Len()), Parent: -1}, nil)
	}
	for _, node := range t.Nodes {
		t.Thresholds = append(t.Thresholds, t.threshold(node.Size))
	}
	return t.Grown
}

// Review adds the warnings that only the whole tree shows.
func (g *Grown) Review(w *fault.Warnings, given terms.Names) {
	g.WarnIfUntested(w, g.plan.MinSize)
	var singles, splits, shallow int
	for _, node := range g.Nodes {
		if node.Size == 1 {
			singles++
		}
		if node.Outcome == tree.Split {
			splits++
			if node.Findings.ValleyPValue > g.plan.Alpha {
				shallow++
			}
		}
	}
	if singles > 0 && g.plan.Labels == nil {
		w.Add(terms.WarnOutlier,
			"%d of the clusters found hold a single row: that is an outlier, not a subtype", singles)
	}
	if root := g.Nodes[0]; root.Outcome == tree.NotSignificant && len(g.GivenLabels) > 2 {
		remedy := ""
		if root.Findings.Null != terms.NullRotation {
			remedy = `, and null="rotation" is less prone to it`
		}
		w.Add(terms.WarnCollapsed, "the root is not significant, so all %d given clusters collapsed into "+
			"one and no split below it was tested; many equally spaced clusters can cause this%s",
			len(g.GivenLabels), remedy)
	}
	if shallow > 0 {
		w.Add(terms.WarnNoValley, "no valley separates the sides of %d of the %d splits kept (see "+
			"valley_p_value), so they may be parts of one skewed, heavy-tailed or graded population; valley_tree "+
			"keeps only splits that have one", shallow, splits)
	}
	if len(g.unused) == 0 {
		return
	}
	slices.SortFunc(g.unused, func(a, b unusedSplit) int {
		return cmp.Compare(g.Nodes[a.node].Cluster, g.Nodes[b.node].Cluster)
	})
	var places []string
	labels := labeling.Names(given.LabelNames).Each(g.GivenLabels)
	names := labeling.ClusterNames(labels, g.GivenClusters, g.NClusters, given.Base)
	for _, u := range g.unused {
		name := names[g.Nodes[u.node].Cluster]
		places = append(places, fmt.Sprintf("cluster %s (%d and %d rows)", name, u.sizes[0], u.sizes[1]))
	}
	w.Add(terms.WarnUnusedStructure, "a split that the given tree lacks is significant, and has a valley, "+
		"in %s; valley_tree on those rows, without labels or linkage, looks for it", strings.Join(places, " and "))
}
