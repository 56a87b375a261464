package present

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"gowci/core"
	"gowci/core/internal/labeling"
)

// outline is what the trees of either test have in common.
type outline struct {
	branches []branch // the root, then depth first
	clusters []group
	scores   []float64
	members  [][]string // the given clusters in each
	// These have an entry for each cluster, unless the result was saved without them.
	nearest []int32
	support []float64
}

type branch struct {
	parent, size, cluster int
	outcome               core.Outcome
	p                     string // as shown; empty if untested
	threshold             float64

	pValue, adjustedPValue, separation float64
	route                              core.Route
	caution                            string
}

func clustersFit(labels []int32, clusters int, given []int32, names []string, scores []float64) bool {
	return clusters > 0 && clusters <= len(labels) && allBelow(labels, clusters) && allBelow(given, clusters) &&
		!slices.ContainsFunc(given, func(cluster int32) bool { return cluster < 0 }) &&
		len(given) == len(names) && len(scores) == 2*len(labels)
}

// newOutline names each final cluster, and leaves the branches to its caller.
func newOutline(labels []int32, count int, given []int32, names []string, base int) outline {
	o := outline{clusters: groupsOf(labels, count)}
	for _, places := range labeling.Members(given, count) {
		o.members = append(o.members, labeling.Pick(names, places))
	}
	for k, name := range labeling.ClusterNames(names, given, count, base) {
		o.clusters[k].name = name
	}
	return o
}

// supportOf is NaN if the cluster has none.
func (o outline) supportOf(cluster int) float64 {
	if cluster >= len(o.support) {
		return math.NaN()
	}
	return o.support[cluster]
}

// supportText is empty if the cluster has none, or is the only one: a test that is too weak to split
// fails as steadily in every resample. It rounds down, so that no fragile cluster shows 0.75.
func (o outline) supportText(cluster int) string {
	support := o.supportOf(cluster)
	if math.IsNaN(support) || len(o.clusters) == 1 {
		return ""
	}
	text := fmt.Sprintf("%.2f", math.Floor(100*support+1e-9)/100)
	if support < core.FragileSupport {
		text += ", fragile"
	}
	return text
}

func (o outline) isTree() bool {
	children := make([]int, len(o.branches))
	for k, b := range o.branches {
		if b.parent >= k || (b.parent < 0) != (k == 0) || b.cluster >= len(o.clusters) {
			return false
		} else if k > 0 {
			children[b.parent]++
		}
	}
	for k, b := range o.branches {
		if b.cluster < 0 && children[k] != 2 || b.cluster >= 0 && children[k] != 0 {
			return false
		}
	}
	return len(o.branches) == 2*len(o.clusters)-1 && allBelow(o.nearest, len(o.clusters))
}

// report draws the tree in text, with the given columns for the nodes that were tested.
func (o outline) report(base int, header []string, cells func(k int) []string) Report {
	r := Report{Table: [][]string{slices.Concat([]string{"node", "rows"}, header, []string{"outcome", "cluster", ""})}}
	r.TextColumns = []int{1, len(header) + 2, len(header) + 3, len(header) + 4}
	if route := slices.Index(header, "route"); route >= 0 {
		r.TextColumns = append(r.TextColumns, route+2)
	}
	below := make([]string, len(o.branches))
	for k, b := range o.branches {
		var lines, support string
		switch k {
		case 0:
		case b.parent + 1:
			lines, below[k] = below[b.parent]+"|- ", below[b.parent]+"|  "
		default:
			lines, below[k] = below[b.parent]+"`- ", below[b.parent]+"   "
		}
		tested, name := make([]string, len(header)), []string{""}
		if b.p != "" {
			tested = cells(k)
		}
		if b.cluster >= 0 {
			name, support = append(wrap(o.clusters[b.cluster].name, 40), ""), o.supportText(b.cluster)
			name = name[:max(1, len(name)-1)] // a blank name has no lines
		}
		if support != "" {
			r.Table[0][len(header)+4] = "support"
		}
		place := []string{strconv.Itoa(k + base), lines + strconv.Itoa(b.size)}
		r.Table = append(r.Table, slices.Concat(place, tested, []string{string(b.outcome), name[0], support}))
		for _, more := range name[1:] {
			r.Table = append(r.Table, slices.Concat([]string{"", below[k]}, make([]string, len(header)+1),
				[]string{"  " + more, ""}))
		}
	}
	return r
}

// leavesWhere lists the names of the final clusters whose branches meet a condition.
func (o outline) leavesWhere(meets func(branch) bool) string {
	var names []string
	for _, b := range o.branches {
		if b.cluster >= 0 && meets(b) {
			names = append(names, "'"+shorten(o.clusters[b.cluster].name, nameWidth)+"'")
		}
	}
	return strings.Join(names, ", ")
}

func (o outline) drawings(request Request) drawings {
	return drawings{
		"dendrogram": func() (*Figure, error) { return o.dendrogram(request), nil },
		"scores":     func() (*Figure, error) { return scoresFigure(o.scores, o.clusters, request) },
	}
}

// note is a tested node's p-value, and the threshold if that is all that it missed.
func (b branch) note() string {
	switch {
	case b.p == "":
		return ""
	case b.cluster >= 0 && b.pValue <= core.VerdictLevel:
		return fmt.Sprintf("%s, needs %.2g", withP(b.p), b.threshold)
	default:
		return withP(b.p)
	}
}
