package present

import (
	"math"
	"slices"
	"strings"

	"gowci/core"
	"gowci/core/internal/labeling"
)

// AnyTree is the result of either tree.
type AnyTree interface {
	Clusters(base int) []ClusterRow
	// Sides takes a node that split, by its place from 0.
	Sides(base, node int) (*Sides, error)
}

// ClusterRow describes a final cluster. What a tree lacks is NaN or empty.
type ClusterRow struct {
	Cluster int     `name:"cluster,index"`
	Name    string  `name:"name"`
	Size    int     `name:"size"`
	Members string  `name:"members"` // the given clusters that it holds
	Support float64 `name:"support"`
	Fragile bool    `name:"fragile"`
	Nearest string  `name:"nearest,optional"` // the cluster whose mean is nearest
	// Node is the split that parts the cluster from its nearest, or -1. The next four are that split's.
	Node           int        `name:"node,index"`
	PValue         float64    `name:"p_value"`
	AdjustedPValue float64    `name:"adjusted_p_value"`
	Route          core.Route `name:"route,optional"`
	Separation     float64    `name:"separation"`
	Note           string     `name:"note"` // why it may still hold two clusters
}

func (o outline) table() []ClusterRow {
	leaves := make([]int, len(o.clusters))
	for k, b := range o.branches {
		if b.cluster >= 0 {
			leaves[b.cluster] = k
		}
	}
	rows, nan := make([]ClusterRow, len(o.clusters)), math.NaN()
	for cluster, leaf := range leaves {
		row := ClusterRow{
			Cluster: cluster, Name: o.clusters[cluster].name, Size: o.branches[leaf].size,
			Members: strings.Join(o.members[cluster], ", "),
			Support: o.supportOf(cluster), Fragile: o.supportOf(cluster) < core.FragileSupport,
			Node: -1, PValue: nan, AdjustedPValue: nan, Separation: nan,
		}
		if caution := o.branches[leaf].caution; caution != "" {
			row.Note = "may be two (" + caution + ")"
		}
		if cluster < len(o.nearest) && o.nearest[cluster] >= 0 {
			other := o.nearest[cluster]
			row.Nearest, row.Node = o.clusters[other].name, o.parting(leaf, leaves[other])
			split := o.branches[row.Node]
			row.PValue, row.AdjustedPValue = split.pValue, split.adjustedPValue
			row.Route, row.Separation = split.route, split.separation
		}
		rows[cluster] = row
	}
	return rows
}

// parting returns the last node above both. A parent always comes before its children.
func (o outline) parting(a, b int) int {
	for a != b {
		a, b = min(a, b), o.branches[max(a, b)].parent
	}
	return a
}

// Sides says which final clusters lie on each side of a split.
type Sides struct {
	Of    []int32  `name:"sides,index"` // for each cluster; -1 if it lies outside the node
	Names []string `name:"names"`       // of the two, larger first
}

func (o outline) sides(base, node int) (*Sides, error) {
	if node < 0 || node >= len(o.branches) {
		return nil, invalid("node must be from %d to %d, got %d", base, len(o.branches)-1+base, node+base)
	}
	if b := o.branches[node]; b.cluster >= 0 {
		return nil, invalid("node %d did not split (%s), so it has no sides; it is the cluster '%s'",
			node+base, b.outcome, o.clusters[b.cluster].name)
	}
	s := &Sides{Of: slices.Repeat([]int32{-1}, len(o.clusters))}
	var names []string
	var sideOfName []int32
	side := int32(-1)
	for _, b := range o.branches[node+1:] {
		if b.parent < node {
			break
		}
		if b.parent == node {
			side++
		}
		if b.cluster < 0 {
			continue
		}
		s.Of[b.cluster] = side
		held := o.members[b.cluster]
		if len(held) == 0 {
			held = []string{o.clusters[b.cluster].name}
		}
		names = append(names, held...)
		sideOfName = append(sideOfName, slices.Repeat([]int32{side}, len(held))...)
	}
	s.Names = labeling.ClusterNames(names, sideOfName, 2, base)
	return s, nil
}
