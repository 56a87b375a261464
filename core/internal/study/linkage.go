package study

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"gowci/core/internal/fault"
	"gowci/core/internal/hierarchy"
	"gowci/core/internal/labeling"
	"gowci/core/internal/memory"
	"gowci/core/internal/metric"
	"gowci/core/internal/reduce"
	"gowci/core/internal/tree"
)

// Linkage mirrors the public type.
type Linkage struct {
	LeafRows  []int32
	LeafNames []string
	Heights   []float64
	Distance  string
}

// TreeRequest is what the trees of either test are given.
type TreeRequest struct {
	Alpha   float64
	MinSize int
	Labels  []int32
	Merges  [][2]int
	Linkage
}

// Plan checks the request, and restates it for the samples. Its X is left to the caller.
func (r TreeRequest) Plan(x reduce.Source, design Design) (*Study, tree.Plan, error) {
	plan := tree.Plan{MinSize: r.MinSize}
	if r.MinSize < 3 {
		return nil, plan, fault.Invalid("min_size must be at least 3, got %d", r.MinSize)
	}
	const perMerge = 160
	bytes := perMerge*float64(len(r.Merges)) + CodeBytes(r.LeafRows)
	if err := memory.Check(bytes + CodeBytes(r.Labels) + CodeBytes(design.Replicate)); err != nil {
		return nil, plan, err
	}
	only, err := r.rows(x)
	if err = cmp.Or(err, CheckAlpha(r.Alpha)); err != nil {
		return nil, plan, err
	}
	s, err := New(x, design, []Labeling{{Labels: r.Labels}}, only)
	if err != nil {
		return nil, plan, err
	}
	if err := s.CheckClusterCount(min(max(MaxGiven, s.N/rowsPerGiven), maxGivenOfMany)); err != nil {
		return nil, plan, err
	}
	plan.Labels = s.Labels[0]
	s.DesignBytes += bytes
	switch {
	case r.Merges == nil:
	case r.Labels != nil:
		plan.Merges, err = r.overClusters(s)
	default:
		plan.Merges, err = r.overRows(s)
		if err == nil && s.Replicates != nil {
			plan.Merges = hierarchy.Keep(plan.Merges, s.firstRows())
		}
	}
	return s, plan, err
}

// TreeBytes covers the lists of rows and nodes, and the given clusters' means. Each union of those
// that is proposed also lists its members, and counts its rows in every batch.
func (s *Study) TreeBytes() float64 {
	given := len(labeling.Distinct(s.Labels[0]))
	unions := float64(given) * (12*float64(given) + 80*float64(s.NBatches))
	return 100*float64(s.N) + reduce.Bytes(given, s.D) + unions
}

// rows returns the rows that the leaves stand for, ascending, or nil for all.
func (r TreeRequest) rows(x reduce.Source) ([]int32, error) {
	if err := CheckMatrix(x, 3); err != nil || r.LeafRows == nil {
		return nil, err
	}
	n, _ := x.Dims()
	rows := labeling.Distinct(r.LeafRows)
	if r.Labels != nil || len(rows) != len(r.Merges)+1 || len(rows) != len(r.LeafRows) || rows[0] < 0 ||
		int(rows[len(rows)-1]) >= n {
		return nil, fault.Invalid("the leaves of a linkage over some rows must be distinct rows of X, and it takes " +
			"no labels")
	}
	if len(rows) == n {
		return nil, nil
	}
	return rows, nil
}

func (r TreeRequest) overRows(s *Study) ([][2]int, error) {
	n, _ := s.Rows.Dims()
	if _, err := hierarchy.New(r.Merges, n); err != nil {
		return nil, err
	}
	r.checkDistance(s)
	if r.LeafRows == nil {
		return r.Merges, nil
	}
	ranks, _ := labeling.Ranks(r.LeafRows)
	numbers := make([]int, len(ranks))
	for leaf, rank := range ranks {
		numbers[leaf] = int(rank)
	}
	return hierarchy.Prune(r.Merges, numbers, n), nil
}

// overClusters numbers the leaves as the given clusters in use, and cuts out the ignored ones.
func (r TreeRequest) overClusters(s *Study) ([][2]int, error) {
	names, all, used := s.LabelText(), labeling.Distinct(r.Labels), labeling.Distinct(s.Labels[0])
	labelled := slices.DeleteFunc(slices.Clone(all), func(value int32) bool {
		return labeling.IsBlank(names.Of(value))
	})
	var leaves []int32
	switch count := len(r.Merges) + 1; {
	case count == len(r.Labels) && count > len(all):
		return nil, fault.Invalid("linkage is over the rows: give labels or such a linkage, not both, or else a "+
			"linkage over the %d clusters", len(used))
	case r.LeafNames != nil:
		var unmatched string
		leaves, unmatched = names.Find(r.LeafNames, all)
		if leaves == nil {
			return nil, fault.Invalid("linkage has a leaf '%s' that is not among the labels, or could be two of "+
				"them: %s", unmatched, names.List(all))
		}
	case count == len(used):
		leaves = used
	default:
		leaves = labelled
	}
	if len(leaves) != len(r.Merges)+1 {
		return nil, fault.Invalid("linkage has %d leaves, but labels has %d clusters: %s; with labels, it must be a "+
			"tree over the clusters",
			len(r.Merges)+1, len(used), names.List(used))
	}
	if _, err := hierarchy.New(r.Merges, len(leaves)); err != nil {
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
	return hierarchy.Prune(r.Merges, numbers, len(used)), nil
}

// checkDistance warns if the tree shows that another distance made it. In the usual methods,
// two single rows merge at the height of their distance.
func (r TreeRequest) checkDistance(s *Study) {
	const pairsChecked, tolerance = 5, 1e-5
	used := s.Metric
	if used == Precomputed {
		return
	}
	made := strings.ToLower(r.Distance)
	fits, checked := [3]bool{true, true, true}, 0 // in the order of the metrics
	for m, pair := range r.Merges[:min(len(r.Merges), len(r.Heights))] {
		if height := r.Heights[m]; max(pair[0], pair[1]) <= len(r.Merges) && height > 0 && checked < pairsChecked {
			rows := []int32{int32(pair[0]), int32(pair[1])}
			if r.LeafRows != nil {
				rows = labeling.Pick(r.LeafRows, rows)
			}
			euclidean, cosine, correlation := metric.Between(reduce.Subset{Source: s.Whole, Rows: rows}, 0, 1)
			for k, distance := range [3]float64{euclidean, correlation, cosine} {
				fits[k] = fits[k] && math.Abs(height-distance) <= tolerance*height
			}
			checked++
		}
	}
	if k := slices.Index(fits[:], true); checked > 0 && k >= 0 {
		made = MetricNames[k]
		if fits[used] {
			return
		}
	} else if made == "euclidean" { // of rows that may have been standardised, so it may be any of the three
		return
	} else if made == "pearson" {
		made = "correlation"
	}
	if made == "" || made == MetricNames[used] {
		return
	}
	remedy := `pass those distances as X, with metric="precomputed"`
	if slices.Contains(MetricNames, made) {
		remedy = `pass metric="` + made + `"`
	}
	s.Warnings.Add(WarnLinkageMetric, "linkage was built with the %s distance, but is tested with the %s one, "+
		"in which its splits may be weak; %s", made, MetricNames[used], remedy)
}
