package design

import (
	"math"
	"slices"
	"strings"

	"gowci/core/internal/fault"
	"gowci/core/internal/hierarchy"
	"gowci/core/internal/labeling"
	"gowci/core/internal/matrix"
	"gowci/core/terms"
)

// Tree is what a caller has fixed of a tree. Any of it may be nil.
type Tree struct {
	Labels []int32
	Merges [][2]int
	terms.Linkage
}

// ForSamples checks the merges, and restates them for the samples or for their given clusters.
func (t Tree) ForSamples(l *Layout) ([][2]int, error) {
	switch {
	case t.Merges == nil:
		return nil, nil
	case t.Labels != nil:
		return t.overClusters(l)
	}
	merges, err := t.overRows(l)
	if err == nil && l.Replicates != nil {
		merges = hierarchy.Keep(merges, l.firstRows())
	}
	return merges, err
}

// Rows returns the rows that the leaves stand for, ascending, or nil for all.
func (t Tree) Rows(x matrix.Source) ([]int32, error) {
	if err := matrix.Check(x, 3); err != nil || t.LeafRows == nil {
		return nil, err
	}
	n, _ := x.Dims()
	rows := labeling.Distinct(t.LeafRows)
	if t.Labels != nil || len(rows) != len(t.Merges)+1 || len(rows) != len(t.LeafRows) || rows[0] < 0 ||
		int(rows[len(rows)-1]) >= n {
		return nil, fault.Invalid("the leaves of a linkage over some rows must be distinct rows of X, and it takes " +
			"no labels")
	}
	if len(rows) == n {
		return nil, nil
	}
	return rows, nil
}

func (t Tree) overRows(l *Layout) ([][2]int, error) {
	n := len(l.RowBatches.Of)
	if _, err := hierarchy.New(t.Merges, n); err != nil {
		return nil, err
	}
	t.checkDistance(l)
	if t.LeafRows == nil {
		return t.Merges, nil
	}
	ranks, _ := labeling.Ranks(t.LeafRows)
	numbers := make([]int, len(ranks))
	for leaf, rank := range ranks {
		numbers[leaf] = int(rank)
	}
	return hierarchy.Prune(t.Merges, numbers, n), nil
}

// overClusters numbers the leaves as the given clusters in use, and cuts out the ignored ones.
func (t Tree) overClusters(l *Layout) ([][2]int, error) {
	names, all, used := l.LabelText(), labeling.Distinct(t.Labels), labeling.Distinct(l.Labels[0])
	labelled := slices.DeleteFunc(slices.Clone(all), func(value int32) bool {
		return labeling.IsBlank(names.Of(value))
	})
	var leaves []int32
	switch count := len(t.Merges) + 1; {
	case count == len(t.Labels) && count > len(all):
		return nil, fault.Invalid("linkage is over the rows: give labels or such a linkage, not both, or else a "+
			"linkage over the %d clusters", len(used))
	case t.LeafNames != nil:
		var unmatched string
		leaves, unmatched = names.Find(t.LeafNames, all)
		if leaves == nil {
			return nil, fault.Invalid("linkage has a leaf '%s' that is not among the labels, or could be two of "+
				"them: %s", unmatched, names.List(all))
		}
	case count == len(used):
		leaves = used
	default:
		leaves = labelled
	}
	if len(leaves) != len(t.Merges)+1 {
		return nil, fault.Invalid("linkage has %d leaves, but labels has %d clusters: %s; with labels, it must be a "+
			"tree over the clusters", len(t.Merges)+1, len(used), names.List(used))
	}
	if _, err := hierarchy.New(t.Merges, len(leaves)); err != nil {
		return nil, err
	}
	numbers := slices.Repeat([]int{-1}, len(leaves))
	for rank, value := range used {
		leaf := slices.Index(leaves, value)
		if leaf < 0 {
			return nil, fault.Invalid("linkage has no leaf for the label '%s'; add one, or leave that cluster out "+
				"with ignore=", names.Of(value))
		}
		numbers[leaf] = rank
	}
	return hierarchy.Prune(t.Merges, numbers, len(used)), nil
}

// checkDistance warns if the tree shows that another distance made it. In the usual methods,
// two single rows merge at the height of their distance.
func (t Tree) checkDistance(l *Layout) {
	const pairsChecked, tolerance = 5, 1e-5
	used, words := l.Metric, l.Metric.Choices()
	if used == terms.MetricPrecomputed {
		return
	}
	made := strings.ToLower(t.Distance)
	fits, checked := [...]bool{true, true, true}, 0 // in the order of the metrics
	for m, pair := range t.Merges[:min(len(t.Merges), len(t.Heights))] {
		if height := t.Heights[m]; max(pair[0], pair[1]) <= len(t.Merges) && height > 0 && checked < pairsChecked {
			rows := []int32{int32(pair[0]), int32(pair[1])}
			if t.LeafRows != nil {
				rows = labeling.Pick(t.LeafRows, rows)
			}
			euclidean, cosine, correlation := matrix.Between(matrix.Subset{Source: l.x, Rows: rows}, 0, 1)
			for k, distance := range [3]float64{euclidean, correlation, cosine} {
				fits[k] = fits[k] && math.Abs(height-distance) <= tolerance*height
			}
			checked++
		}
	}
	if k := slices.Index(fits[:], true); checked > 0 && k >= 0 {
		made = words[k]
		if fits[used] {
			return
		}
	} else if made == "euclidean" { // of rows that may have been standardised, so it may be any of the three
		return
	} else if made == "pearson" {
		made = "correlation"
	}
	if made == "" || made == words[used] {
		return
	}
	remedy := `pass those distances as X, with metric="precomputed"`
	if slices.Contains(words, made) {
		remedy = `pass metric="` + made + `"`
	}
	l.Warnings.Add(terms.WarnLinkageMetric, "linkage was built with the %s distance, but is tested with the %s one, "+
		"in which its splits may be weak; %s", made, words[used], remedy)
}
