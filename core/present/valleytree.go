package present

import (
	"fmt"

	"gowci/core"
	"gowci/core/internal/valley"
)

// ValleyTree is the result of [core.ValleyTree].
type ValleyTree struct {
	core.ValleyTreeResult
	GivenNames []string `name:"given_names"` // as in [Tree]
}

func (t *ValleyTree) outline(base int) outline {
	o := newOutline(t.Labels, t.NClusters, t.GivenClusters, t.GivenNames, base)
	o.scores, o.nearest, o.support = t.Scores, t.Nearest, t.Support
	for _, node := range t.Nodes {
		o.branches = append(o.branches, branch{
			parent: node.Parent, size: node.Size, cluster: node.Cluster, outcome: node.Outcome,
			p: exactP(node.PValue), threshold: node.Threshold, pValue: node.PValue, adjustedPValue: node.AdjustedPValue,
			separation: node.Separation, route: node.Route, caution: node.Note,
		})
	}
	return o
}

// Check implements [Subject].
func (t *ValleyTree) Check() error {
	valleysFit := t.Valleys == nil ||
		len(t.Valleys.Counts) == 2*valley.ProfileBins*len(t.Nodes) && len(t.Valleys.Gaps) == 2*len(t.Nodes)
	return whole(valleysFit && clustersFit(t.Labels, t.NClusters, t.GivenClusters, t.GivenNames, t.Scores) &&
		t.outline(0).isTree())
}

// Report implements [Subject].
func (t *ValleyTree) Report(base int) Report {
	o := t.outline(base)
	r := o.report(base, []string{"p", "threshold", "separation", "route"}, func(k int) []string {
		b := o.branches[k]
		return []string{b.p, fmt.Sprintf("%.2g", b.threshold), tenths(b.separation), string(b.route)}
	})
	r.Title = fmt.Sprintf("Valley tree: %s in %s, alpha %s, seed %d",
		count(t.NClusters, "cluster"), units(t.Nodes[0].Size, t.Reading), plain(t.Alpha), t.Seed)
	switch {
	case t.NClusters > 1:
		r.Remarks = append(r.Remarks, t.supportRemark(o))
	case t.Nodes[0].Outcome == core.OutcomeNotSignificant:
		r.Remarks = append(r.Remarks, "No split was significant. That does not show that there is only one cluster: "+
			"the test misses groups that touch, or that have too few rows.")
	}
	for _, note := range []string{core.NoteWellSeparated, core.NoteFewRows} {
		if names := o.leavesWhere(func(b branch) bool { return b.caution == note }); names != "" {
			r.Remarks = append(r.Remarks,
				fmt.Sprintf("Not significant does not mean the same. In %s, %s.", names, cautions[note]))
		}
	}
	if len(t.Outliers) > 0 {
		r.Remarks = append(r.Remarks, fmt.Sprintf(
			"Standing alone, but kept in the nearest cluster: %s, listed in outliers.", count(len(t.Outliers), "row")))
	}
	r.addNotes(t.Reading, t.Warnings)
	return r
}

func (t *ValleyTree) supportRemark(o outline) string {
	if t.NResamples == 0 {
		return "Support was not computed, which is the default on large data. To see how steady each cluster is, " +
			"pass n_resamples=20."
	}
	remark := fmt.Sprintf("Support is how well a cluster came back, from 0 to 1, in %s grown on 90%% of the rows.",
		count(t.NResamples, "tree"))
	fragile := o.leavesWhere(func(b branch) bool { return o.supportOf(b.cluster) < core.FragileSupport })
	if fragile == "" {
		return remark + " None is fragile."
	}
	return fmt.Sprintf("%s Those under %v are fragile, so do not build on them without other evidence: %s.",
		remark, core.FragileSupport, fragile)
}

// Figure implements [Subject].
func (t *ValleyTree) Figure(base int, request Request) (*Figure, error) {
	o := t.outline(base)
	kinds := o.drawings(request)
	kinds["valleys"] = func() (*Figure, error) { return o.valleys(base, t.Valleys, request) }
	return kinds.draw(request)
}

// Clusters implements [AnyTree].
func (t *ValleyTree) Clusters(base int) []ClusterRow { return t.outline(base).table() }

// Sides implements [AnyTree].
func (t *ValleyTree) Sides(base, node int) (*Sides, error) { return t.outline(base).sides(base, node) }
