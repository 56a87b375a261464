package core

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"gowci/core/internal/hierarchy"
	"gowci/core/internal/labeling"
	"gowci/core/internal/metric"
	"gowci/core/internal/reduce"
	"gowci/core/internal/tree"
)

// Linkage says more about a tree's Merges. All of it is optional.
type Linkage struct {
	// LeafRows gives the row of each leaf, for a tree over only some rows. The others are left out.
	LeafRows []int32 `name:"leaf_rows,index,optional"`
	// LeafNames gives the label of each leaf by name, for a tree over the given clusters.
	LeafNames []string `name:"leaf_names,optional"`
	// Heights, one for each merge, and the name of the distance behind them show whether
	// the tree was built with the metric that is to test it.
	Heights  []float64 `name:"heights,optional"`
	Distance string    `name:"linkage_distance,optional"`
}

// treeRequest is what the trees of either test are given.
type treeRequest struct {
	alpha   float64
	minSize int
	labels  []int32
	merges  [][2]int
	Linkage
}

// plan checks the request, and restates it for the rows in use. Its X is left to the caller.
func (r treeRequest) plan(x Matrix, design *Design) (*study, tree.Plan, error) {
	plan := tree.Plan{MinSize: r.minSize}
	if r.minSize < 3 {
		return nil, plan, invalid("min_size must be at least 3, got %d", r.minSize)
	}
	only, err := r.rows(x)
	if err = cmp.Or(err, checkAlpha(r.alpha)); err != nil {
		return nil, plan, err
	}
	s, err := newStudy(x, design, []Labeling{{Labels: r.labels}}, only)
	if err != nil {
		return nil, plan, err
	}
	if err := s.checkClusterCount(min(max(maxGiven, s.n/rowsPerGiven), maxGivenOfMany)); err != nil {
		return nil, plan, err
	}
	switch plan.Labels = s.labels[0]; {
	case r.merges == nil:
	case r.labels != nil:
		plan.Merges, err = r.overClusters(s)
	default:
		plan.Merges, err = r.overRows(s)
	}
	return s, plan, err
}

// rows returns the rows that the leaves stand for, ascending, or nil for all.
func (r treeRequest) rows(x Matrix) ([]int32, error) {
	if err := checkMatrix(x); err != nil || r.LeafRows == nil {
		return nil, err
	}
	n, _ := x.Dims()
	rows := labeling.Distinct(r.LeafRows)
	if r.labels != nil || len(rows) != len(r.merges)+1 || len(rows) != len(r.LeafRows) || rows[0] < 0 || int(rows[len(rows)-1]) >= n {
		return nil, invalid("the leaves of a linkage over some rows must be distinct rows of X, and it takes no labels")
	}
	if len(rows) == n {
		return nil, nil
	}
	return rows, nil
}

func (r treeRequest) overRows(s *study) ([][2]int, error) {
	if _, err := hierarchy.New(r.merges, s.n); err != nil {
		return nil, err
	}
	r.checkDistance(s)
	if r.LeafRows == nil {
		return r.merges, nil
	}
	ranks, _ := labeling.Ranks(r.LeafRows)
	numbers := make([]int, len(ranks))
	for leaf, rank := range ranks {
		numbers[leaf] = int(rank)
	}
	return hierarchy.Prune(r.merges, numbers, s.n), nil
}

// overClusters numbers the leaves as the given clusters in use, and cuts out the ignored ones.
func (r treeRequest) overClusters(s *study) ([][2]int, error) {
	names, all, used := s.design.labels(), labeling.Distinct(r.labels), labeling.Distinct(s.labels[0])
	labelled := slices.DeleteFunc(slices.Clone(all), func(value int32) bool { return labeling.IsBlank(names.Of(value)) })
	var leaves []int32
	switch count := len(r.merges) + 1; {
	case count == len(r.labels) && count > len(all):
		return nil, invalid("linkage is over the rows: give labels or such a linkage, not both, or else a linkage over the %d clusters", len(used))
	case r.LeafNames != nil:
		var unmatched string
		if leaves, unmatched = names.Find(r.LeafNames, all); leaves == nil {
			return nil, invalid("linkage has a leaf '%s' that is not among the labels, or could be two of them: %s", unmatched, names.List(all))
		}
	case count == len(used):
		leaves = used
	default:
		leaves = labelled
	}
	if len(leaves) != len(r.merges)+1 {
		return nil, invalid("linkage has %d leaves, but labels has %d clusters: %s; with labels, it must be a tree over the clusters",
			len(r.merges)+1, len(used), names.List(used))
	}
	if _, err := hierarchy.New(r.merges, len(leaves)); err != nil {
		return nil, err
	}
	numbers := slices.Repeat([]int{-1}, len(leaves))
	for rank, value := range used {
		leaf := slices.Index(leaves, value)
		if leaf < 0 {
			return nil, invalid("linkage has no leaf for the label '%s'; add one, or leave that cluster out with ignore=", names.Of(value))
		}
		numbers[leaf] = rank
	}
	return hierarchy.Prune(r.merges, numbers, len(used)), nil
}

// checkDistance warns if the tree shows that another distance made it. In the usual methods,
// two single rows merge at the height of their distance.
func (r treeRequest) checkDistance(s *study) {
	const pairsChecked, tolerance = 5, 1e-5
	used := s.design.Metric
	if used == MetricPrecomputed {
		return
	}
	made := strings.ToLower(r.Distance)
	fits, checked := [3]bool{true, true, true}, 0 // in the order of the metrics
	for m, pair := range r.merges[:min(len(r.merges), len(r.Heights))] {
		if height := r.Heights[m]; max(pair[0], pair[1]) < s.n && height > 0 && checked < pairsChecked {
			rows := []int32{int32(pair[0]), int32(pair[1])}
			if r.LeafRows != nil {
				rows = labeling.Pick(r.LeafRows, rows)
			}
			euclidean, cosine, correlation := metric.Between(reduce.Subset{Source: s.whole, Rows: rows}, 0, 1)
			for k, distance := range [3]float64{euclidean, correlation, cosine} {
				fits[k] = fits[k] && math.Abs(height-distance) <= tolerance*height
			}
			checked++
		}
	}
	if k := slices.Index(fits[:], true); checked > 0 && k >= 0 {
		if made = used.Choices()[k]; fits[used] {
			return
		}
	} else if made == "euclidean" { // of rows that may have been standardised, so it may be any of the three
		return
	} else if made == "pearson" {
		made = "correlation"
	}
	if made == "" || made == used.Choices()[used] {
		return
	}
	remedy := `pass those distances as X, with metric="precomputed"`
	if slices.Contains(used.Choices(), made) {
		remedy = `pass metric="` + made + `"`
	}
	s.warnings.add(WarnLinkageMetric, "linkage was built with the %s distance, but is tested with the %s one, "+
		"in which its splits may be weak; %s", made, used.Choices()[used], remedy)
}
