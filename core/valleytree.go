package core

import (
	"context"
	"math"

	"gowci/core/internal/fault"
	"gowci/core/internal/limits"
	"gowci/core/internal/predict"
	"gowci/core/internal/study"
	"gowci/core/internal/support"
	"gowci/core/internal/tree"
	"gowci/core/internal/valley"
	"gowci/core/internal/valleytree"
	"gowci/core/internal/work"
)

// ValleyTreeOptions are the settings of [ValleyTree]. Start from [DefaultValleyTreeOptions].
// The fields that [TreeOptions] also has mean the same.
type ValleyTreeOptions struct {
	ValleyOptions
	Alpha   float64  `name:"alpha"`
	MinSize int      `name:"min_size"`
	Labels  []int32  `name:"labels,index,optional"`
	Merges  [][2]int `name:"merges,optional"`
	Linkage
	// Progress, if not nil, counts the rows that have reached their final cluster, in the tree and in its resamples.
	Progress *Progress
	// NResamples is the number of trees that are grown on nine tenths of the rows, for each cluster's support.
	NResamples int `name:"n_resamples,auto"`
	// Remote, if not nil, grows those in place of this process.
	Remote Remote
}

// ResamplesAuto stands for 20 resamples where the data's size makes them a matter of seconds, and else for none.
const ResamplesAuto = math.MinInt32

// FragileSupport is the support below which a cluster is called fragile.
const FragileSupport = support.Fragile

// DefaultValleyTreeOptions returns the level and least size of [DefaultTreeOptions], and [ResamplesAuto].
func DefaultValleyTreeOptions() ValleyTreeOptions {
	shared := DefaultTreeOptions()
	return ValleyTreeOptions{Alpha: shared.Alpha, MinSize: shared.MinSize, NResamples: ResamplesAuto}
}

// ValleyNode is a set of rows that the valley tree reached. If it was not tested, its
// p-values and threshold are NaN.
type ValleyNode struct {
	Index       int     `name:"node,index"`
	Parent      int     `name:"parent,index"` // -1 at the root
	Depth       int     `name:"depth"`
	Size        int     `name:"size"`
	ChildSizes  [2]int  `name:"larger_size+smaller_size"` // of the split tested
	PValue      float64 `name:"p_value"`
	Log10PValue float64 `name:"log10_p_value"`
	Threshold   float64 `name:"threshold"` // its part of Alpha: it splits if PValue is at most this
	// AdjustedPValue is PValue on the scale of Alpha, and no less than the parent's.
	AdjustedPValue float64 `name:"adjusted_p_value"`
	NComponents    int     `name:"n_components"`
	Outcome        Outcome `name:"outcome"`
	Cluster        int     `name:"cluster,index"` // the final cluster at a leaf; -1 at a split
	Route          Route   `name:"route,optional"`
	Separation     float64 `name:"separation"` // as in [ValleyResult]
	// Note says why a node that is not significant may still hold two clusters, or is empty.
	Note string `name:"note"`
}

// Valleys holds the held-out projection of every node as histograms, which are empty if it was not tested.
type Valleys struct {
	// Counts has a row for each node: 40 equal bins of its larger side, and the same bins of its smaller.
	Counts []int32 `name:"counts,columns=80"`
	// Gaps has the ends of each node's gap, counted in bins. Both are 0 if it has none.
	Gaps []float64 `name:"gaps,columns=2"`
}

// ValleyTreeResult holds the clusters that valleys separate. The fields that [TreeResult]
// also has mean the same.
type ValleyTreeResult struct {
	Labels        []int32      `name:"labels,index"`
	NClusters     int          `name:"n_clusters"`
	Nodes         []ValleyNode `name:"nodes"`
	GivenLabels   []int32      `name:"given_labels,index"`
	GivenClusters []int32      `name:"given_clusters,index"`
	// Outliers are the rows that stand alone, ascending. Each stays in its nearest cluster.
	Outliers      []int32     `name:"outliers,index"`
	Alpha         float64     `name:"alpha"`
	Seed          uint64      `name:"seed"`
	Scores        []float64   `name:"scores,columns=2"`
	Warnings      []Warning   `name:"warnings"`
	Classifier    *Classifier `name:"classifier"`
	MethodVersion int         `name:"method_version"`
	Reading
	Nearest []int32 `name:"nearest,index"`
	// Support is each cluster's mean Jaccard index with its best match in NResamples resampled trees,
	// from 0 to 1. It is NaN without resamples.
	Support    []float64 `name:"support"`
	NResamples int       `name:"n_resamples"`
	Valleys    *Valleys  `name:"valleys"`
}

// ValleyTree splits the rows of x from the root down for as long as it finds valleys, each
// node on its own principal components. It searches, or keeps to options.Labels or options.Merges.
func ValleyTree(ctx context.Context, x Matrix, options ValleyTreeOptions) (result *ValleyTreeResult, err error) {
	plan := tree.Plan{Labels: options.Labels, Merges: options.Merges, Alpha: options.Alpha, MinSize: options.MinSize}
	s, err := study.NewTree(x, options.call(), &plan, options.Linkage)
	if err != nil {
		return nil, err
	}
	resamples, err := options.resamples(s)
	if err != nil {
		return nil, err
	}
	growing := options.bytes(s)
	if resamples > 0 && options.Remote == nil {
		growing *= float64(support.AtOnce(s.N, s.D, limits.Threads(options.NThreads)))
	}
	err = s.Run(ctx, max(growing, predict.TrainBytes(s))+s.TreeBytes(), func(team *work.Team) {
		s.Survey(team)
		progress := options.Progress.counter()
		progress.Plan(s.N + resamples*support.Rows(s.N))
		r := &ValleyTreeResult{
			Alpha: options.Alpha, Seed: options.Seed, MethodVersion: MethodVersion, NResamples: resamples,
			Scores: s.AllScores(s.Samples.ForPlots(team)),
		}
		settings := valleytree.Settings{Plan: plan, Seed: options.Seed, Progress: progress.Advance}
		grown := valleytree.Grow(team, s.Samples, settings)
		r.record(s, grown, plan)
		doubts := s.Doubts(team, grown.Labels)
		grown.WarnIfUntested(&doubts, options.MinSize)
		grown.Warn(&doubts, s.LabelText())
		r.Warnings = doubts
		r.Classifier, r.Nearest = predict.Train(team, s, &grown.Result, true, grown.Wild)
		again := &support.Plan{Plan: plan, Seed: options.Seed, Clusters: grown.Labels}
		r.Support = support.Of(team, s.Samples, again, resamples, hostOf(options.Remote, options.Progress), progress)
		result = r
	})
	return result, err
}

func (o *ValleyTreeOptions) resamples(s *study.Study) (int, error) {
	const most = 100_000
	switch {
	case o.NResamples == ResamplesAuto:
		return support.Auto(s.N, s.D), nil
	case o.NResamples < 0 || o.NResamples > most:
		return 0, fault.Invalid(`n_resamples must be "auto" or from 0 to %d, got %d`, most, o.NResamples)
	}
	return o.NResamples, nil
}

func (r *ValleyTreeResult) record(s *study.Study, grown *valleytree.Result, plan tree.Plan) {
	r.Labels, r.NClusters, r.Outliers = s.AllLabels(grown.Labels), grown.NClusters, s.RowsOf(grown.Outliers)
	r.GivenLabels, r.GivenClusters = grown.GivenLabels, grown.GivenClusters
	r.Reading, r.Valleys = readingOf(s), new(Valleys)
	for k, reached := range grown.Nodes {
		found := reached.Findings
		if !found.Tested {
			found.LogP, found.Threshold, found.Separation = math.NaN(), math.NaN(), math.NaN()
		}
		node := ValleyNode{
			Index: k, Parent: reached.Parent, Depth: reached.Depth, Size: reached.Size, ChildSizes: found.Sizes,
			PValue: math.Exp(found.LogP), Log10PValue: found.LogP / math.Ln10, Threshold: found.Threshold,
			NComponents: found.Components, Outcome: reached.Outcome, Cluster: reached.Cluster,
			Route: found.Route, Separation: found.Separation,
		}
		if node.Outcome == OutcomeNotSignificant {
			node.Note = valley.Caution(found.Sizes, found.Separation, plan.IsSearch(), node.PValue <= r.Alpha)
		}
		r.Nodes = append(r.Nodes, node)
		for _, side := range found.Profile.Counts {
			r.Valleys.Counts = append(r.Valleys.Counts, side[:]...)
		}
		r.Valleys.Gaps = append(r.Valleys.Gaps, found.Profile.Gap[:]...)
	}
	onScaleOfAlpha := func(k int) float64 { return r.Nodes[k].PValue * r.Alpha / r.Nodes[k].Threshold }
	for k, p := range grown.Adjusted(onScaleOfAlpha) {
		r.Nodes[k].AdjustedPValue = p
	}
}
