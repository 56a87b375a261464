package present

import (
	"fmt"
	"math"
	"slices"

	"gowci/core"
)

// Tree is the result of [core.Tree].
type Tree struct {
	core.TreeResult
	GivenNames []string `name:"given_names"` // for each of GivenClusters
}

func (t *Tree) outline(base int) outline {
	o := newOutline(t.Labels, t.NClusters, t.GivenClusters, t.GivenNames, base)
	o.scores, o.nearest = t.Scores, t.Nearest
	for _, node := range t.Nodes {
		b := branch{
			parent: node.Parent, size: node.Size, cluster: node.Cluster, outcome: node.Outcome,
			threshold: node.Threshold,
			pValue:    node.PValue, adjustedPValue: node.AdjustedPValue, separation: math.NaN(),
		}
		if node.NSim > 0 {
			b.p = drawnP(node.PValue, node.NSim)
		}
		o.branches = append(o.branches, b)
	}
	return o
}

// Check implements [Subject].
func (t *Tree) Check() error {
	return whole(clustersFit(t.Labels, t.NClusters, t.GivenClusters, t.GivenNames, t.Scores) && t.outline(0).isTree())
}

// Report implements [Subject].
func (t *Tree) Report(base int) Report {
	o := t.outline(base)
	header := []string{"g", "z", "p", "threshold", "valley p"}
	if math.IsNaN(t.Nodes[0].ValleyPValue) { // untested, or saved without it
		header = header[:4]
	}
	r := o.report(base, header, func(k int) []string {
		node := t.Nodes[k]
		return []string{plain(node.G), fmt.Sprintf("%.2f", node.ZScore), o.branches[k].p,
			fmt.Sprintf("%.2g", node.Threshold), exactP(node.ValleyPValue)}[:len(header)]
	})
	r.Title = fmt.Sprintf("WCI tree: %s in %s, alpha %s, seed %d",
		count(t.NClusters, "cluster"), units(t.Nodes[0].Size, t.Reading), plain(t.Alpha), t.Seed)
	isWarned := slices.ContainsFunc(t.Warnings, func(w core.Warning) bool { return w.Code == core.WarnCollapsed })
	if t.Collapsed && !isWarned {
		r.Remarks = append(r.Remarks, "The root is not significant, so nothing below it was tested and all rows form "+
			"one cluster. Many equally spaced clusters can look like this too.")
	}
	r.addNotes(t.Reading, t.Warnings)
	return r
}

// Figure implements [Subject].
func (t *Tree) Figure(base int, request Request) (*Figure, error) {
	return t.outline(base).drawings(request).draw(request)
}

// Clusters implements [AnyTree].
func (t *Tree) Clusters(base int) []ClusterRow { return t.outline(base).table() }

// Sides implements [AnyTree].
func (t *Tree) Sides(base, node int) (*Sides, error) { return t.outline(base).sides(base, node) }
