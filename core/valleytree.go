package core

import (
	"context"
	"math"

	"gowci/core/internal/labeling"
	"gowci/core/internal/order"
	"gowci/core/internal/spectrum"
	"gowci/core/internal/tree"
	"gowci/core/internal/valley"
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
	// Progress, if not nil, counts the rows that have reached their final cluster.
	Progress *Progress
}

// DefaultValleyTreeOptions returns the level and least size of [DefaultTreeOptions].
func DefaultValleyTreeOptions() ValleyTreeOptions {
	return ValleyTreeOptions{Alpha: DefaultTreeOptions().Alpha, MinSize: DefaultTreeOptions().MinSize}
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
}

// ValleyTree splits the rows of x from the root down for as long as it finds valleys, each
// node on its own principal components. It searches, or keeps to options.Labels or options.Merges.
func ValleyTree(ctx context.Context, x Matrix, options ValleyTreeOptions) (result *ValleyTreeResult, err error) {
	s, plan, err := treeRequest{options.Alpha, options.MinSize, options.Labels, options.Merges, options.Linkage}.plan(x, &options.Design)
	if err == nil {
		err = checkThreads(options.NThreads)
	}
	if err != nil {
		return nil, err
	}
	err = s.run(ctx, options.NThreads, max(valleyBytes(s.n, s.d), classifierBytes(s))+treeBytes(s, plan), func(team *work.Team) {
		options.Progress.plan(s.n)
		r := &ValleyTreeResult{Alpha: options.Alpha, Seed: options.Seed, MethodVersion: MethodVersion, Reading: s.reading}
		team.Scope(func(team *work.Team) {
			data := s.valleyData(team).WithinBatches(team, s.batches)
			r.Scores = s.allScores(plotScores(data, spectrum.Analyse(team, &data.Dense, 2)))
		})
		grown := valley.Tree(team, s.x, valley.TreeSettings{
			Settings: valley.Settings{Seed: options.Seed, Batches: s.batches},
			Labels:   plan.Labels, Merges: plan.Merges, Alpha: options.Alpha, MinSize: options.MinSize, Progress: options.Progress.advance,
		})
		doubts := s.doubts(team, grown.Labels)
		doubts.addUntested(grown.Nodes[0].Outcome, s.n, options.MinSize)
		for _, reached := range grown.Nodes {
			r.addNode(reached)
			if reached.Outcome == OutcomeConfounded {
				doubts.addConfounded(reached.Size)
			}
		}
		for k, p := range grown.Adjusted(func(k int) float64 { return r.Nodes[k].PValue * r.Alpha / r.Nodes[k].Threshold }) {
			r.Nodes[k].AdjustedPValue = p
		}
		doubts.addReview(grown, s.design.labels())
		r.Labels, r.NClusters, r.GivenLabels, r.GivenClusters = s.allLabels(grown.Labels), grown.NClusters, grown.GivenLabels, grown.GivenClusters
		if r.Outliers, r.Warnings = grown.Outliers, doubts; s.kept != nil {
			r.Outliers = labeling.Pick(s.kept, grown.Outliers)
		}
		r.Classifier = fitClassifier(team, s, &grown.Result, order.Of(team, s.x, s.batches).Rows)
		result = r
	})
	return result, err
}

func (r *ValleyTreeResult) addNode(reached tree.Node[valley.Findings]) {
	found, logP, threshold := reached.Findings, math.NaN(), math.NaN()
	if found.Tested {
		logP, threshold = found.LogP, found.Threshold
	}
	r.Nodes = append(r.Nodes, ValleyNode{
		Index: len(r.Nodes), Parent: reached.Parent, Depth: reached.Depth, Size: reached.Size, ChildSizes: found.Sizes,
		PValue: math.Exp(logP), Log10PValue: logP / math.Ln10, Threshold: threshold,
		NComponents: found.Components, Outcome: reached.Outcome, Cluster: reached.Cluster, Route: Route(found.Route),
	})
}
