package study

import (
	"cmp"

	"gowci/core/internal/design"
	"gowci/core/internal/fault"
	"gowci/core/internal/labeling"
	"gowci/core/internal/limits"
	"gowci/core/internal/matrix"
	"gowci/core/internal/tree"
	"gowci/core/terms"
)

// NewTree is [New] for either kind of tree. It restates the plan's labels and merges for the samples.
func NewTree(x matrix.Source, call Call, plan *tree.Plan, linkage terms.Linkage) (*Study, error) {
	const perMerge, rowsPerGiven, mostGiven = 160, 5, 10_000
	if plan.MinSize < 3 {
		return nil, fault.Invalid("min_size must be at least 3, got %d", plan.MinSize)
	}
	bytes := perMerge*float64(len(plan.Merges)) + design.CodeBytes(linkage.LeafRows)
	if err := limits.CheckMemory(bytes + design.CodeBytes(plan.Labels, call.Replicate)); err != nil {
		return nil, err
	}
	given := design.Tree{Labels: plan.Labels, Merges: plan.Merges, Linkage: linkage}
	only, err := given.Rows(x)
	if err = cmp.Or(err, CheckAlpha(plan.Alpha)); err != nil {
		return nil, err
	}
	s, err := newStudy(x, call, []terms.Labeling{{Labels: plan.Labels}}, only)
	if err != nil {
		return nil, err
	}
	if err := s.CheckClusterCount(min(max(design.MaxGiven, s.N/rowsPerGiven), mostGiven)); err != nil {
		return nil, err
	}
	s.DesignBytes += bytes
	plan.Labels = s.Labels[0]
	plan.Merges, err = given.ForSamples(s.Layout)
	return s, err
}

// CheckAlpha checks a family-wise level.
func CheckAlpha(alpha float64) error {
	if !(alpha > 0 && alpha < 1) {
		return fault.Invalid("alpha must be above 0 and below 1, got %v", alpha)
	}
	return nil
}

// TreeBytes covers the lists of rows and nodes, and the given clusters' means. Each union of those
// that is proposed also lists its members, and counts its rows in every batch.
func (s *Study) TreeBytes() float64 {
	given := len(labeling.Distinct(s.Labels[0]))
	unions := float64(given) * (12*float64(given) + 80*float64(len(s.RowBatches.Sizes)))
	return 100*float64(s.N) + matrix.CentredBytes(given, s.D) + unions
}
