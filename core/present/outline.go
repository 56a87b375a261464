package present

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"gowci/core"
)

// outline is what the trees of either test have in common.
type outline struct {
	branches []branch // the root, then depth first
	clusters []group
	scores   []float64
}

type branch struct {
	parent, size, cluster int
	outcome               core.Outcome
	p                     string // as shown; empty if untested
	threshold             float64
}

func clustersFit(labels []int32, clusters int, given []int32, names []string, scores []float64) bool {
	return clusters > 0 && clusters <= len(labels) && allBelow(labels, clusters) && allBelow(given, clusters) &&
		len(given) == len(names) && len(scores) == 2*len(labels)
}

// namedClusters names each final cluster, with the given clusters that it holds.
func namedClusters(labels []int32, clusters int, given []int32, names []string, base int) []group {
	groups, held := groupsOf(labels, clusters), make([][]string, clusters)
	for k, cluster := range given {
		if cluster >= 0 {
			held[cluster] = append(held[cluster], names[k])
		}
	}
	for k := range groups {
		g := &groups[k]
		g.tag = strconv.Itoa(k + base)
		if g.name = "cluster " + g.tag; held[k] != nil {
			g.name += ": " + strings.Join(held[k], ", ")
		}
	}
	return groups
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
		if children[k] != map[bool]int{true: 2}[b.cluster < 0] {
			return false
		}
	}
	return len(o.branches) > 0
}

// report draws the tree in text, with the given columns for the nodes that were tested.
func (o outline) report(header []string, cells func(k int) []string) Report {
	r := Report{Table: [][]string{slices.Concat([]string{"rows"}, header, []string{"outcome", ""})}}
	r.TextColumns = []int{0, len(header) + 1, len(header) + 2}
	if route := slices.Index(header, "route"); route >= 0 {
		r.TextColumns = append(r.TextColumns, route+1)
	}
	below := make([]string, len(o.branches))
	for k, b := range o.branches {
		var lines string
		if k > 0 {
			if lines, below[k] = below[b.parent]+"`- ", below[b.parent]+"   "; k == b.parent+1 {
				lines, below[k] = below[b.parent]+"|- ", below[b.parent]+"|  "
			}
		}
		tested, name := make([]string, len(header)), []string{""}
		if b.p != "" {
			tested = cells(k)
		}
		if b.cluster >= 0 {
			name = wrap(o.clusters[b.cluster].name, 50)
		}
		r.Table = append(r.Table, slices.Concat([]string{lines + strconv.Itoa(b.size)}, tested, []string{string(b.outcome), name[0]}))
		for _, more := range name[1:] {
			r.Table = append(r.Table, slices.Concat([]string{below[k]}, make([]string, len(header)+1), []string{"  " + more}))
		}
	}
	return r
}

func (o outline) figure(request Request) (*Figure, error) {
	return drawings{
		"dendrogram": func() (*Figure, error) { return o.dendrogram(request), nil },
		"scores":     func() (*Figure, error) { return scoresFigure(o.scores, o.clusters, request) },
	}.draw(request)
}

// note is a tested node's p-value and threshold.
func (b branch) note() string {
	if b.p == "" {
		return ""
	}
	return fmt.Sprintf("%s (%.2g)", withP(b.p), b.threshold)
}
