package core

import (
	"cmp"
	"context"
	"math"
	"slices"

	"gowci/core/internal/fault"
	"gowci/core/internal/predict"
	"gowci/core/internal/sigclust"
	"gowci/core/internal/study"
	"gowci/core/internal/work"
)

// Options are the settings of the test. Start from [DefaultOptions]. Here and in the
// results, a tag gives the field's name in C, Python and R.
type Options struct {
	G             []float64 `name:"g"`     // exponents of the index, each in [0, 1]
	NSim          int       `name:"n_sim"` // null draws
	Null          Null      `name:"null"`
	Noise         Noise     `name:"noise"`
	NoiseVariance float64   `name:"noise_variance"` // read with NoiseGiven
	NComponents   int       `name:"n_components"`   // principal components swept, capped at the rank
	Refine        bool      `name:"refine"`         // improve the swept splits by moving rows
	Seed          uint64    `name:"seed"`
	NThreads      int       `name:"n_threads,optional"` // 0 for every core; never changes a result
	Design
	// WithClassifier asks [SigClust] and [Compare] for what [Predict] needs. A tree always has that.
	WithClassifier bool `name:"with_classifier,optional"`

	// Progress, if not nil, counts the draws.
	Progress *Progress
	// Remote, if not nil, makes the draws in place of this process.
	Remote Remote
}

// DefaultOptions returns the settings that hold their level most widely.
func DefaultOptions() Options {
	return Options{G: []float64{0, 0.25, 0.5}, NSim: 1000, NComponents: 3}
}

func (o *Options) call() study.Call {
	return study.Call{Design: o.Design, Threads: o.NThreads, IsTest: true}
}

func (o *Options) settings() sigclust.Settings {
	return sigclust.Settings{
		G: o.G, NSim: o.NSim, Null: o.Null, Noise: o.Noise, NoiseVariance: o.NoiseVariance,
		NComponents: o.NComponents, Refine: o.Refine, Seed: o.Seed, NThreads: o.NThreads,
		IsPrecomputed: o.Metric == MetricPrecomputed, HasBatches: o.Batch != nil,
		Progress: o.Progress.counter(), Host: hostOf(o.Remote, o.Progress),
	}
}

// Result is the outcome of the test for one split. Matrices are row-major, and
// the results of one [Compare] share the slices that they have in common.
type Result struct {
	PValue float64 `name:"p_value"` // allows for the choice of g
	// G is the exponent with the most negative z-score; the next two are at G.
	G            float64 `name:"g"`
	ZScore       float64 `name:"z_score"`
	Statistic    float64 `name:"statistic"`
	Labels       []int32 `name:"labels,index"` // 0 for the larger cluster, 1 for the smaller
	ClusterSizes [2]int  `name:"cluster_sizes"`
	Searched     bool    `name:"searched"` // the split was found, not given

	Gs         []float64 `name:"gs"`         // one entry for each g, down to NullSDs
	Statistics []float64 `name:"statistics"` // the split's own index
	// TestedStatistics are behind z and p: the larger of the split's index and
	// the search's best, which keeps the test valid for labels chosen by eye.
	TestedStatistics []float64 `name:"tested_statistics"`
	ZScores          []float64 `name:"z_scores"`
	PValues          []float64 `name:"p_values"`
	NullMeans        []float64 `name:"null_means"`
	NullSDs          []float64 `name:"null_sds"`

	NullStatistics []float64 `name:"null_statistics,columns=gs"` // NSim by len(Gs)
	NullSizes      []int32   `name:"null_sizes,columns=gs"`      // the same: the smaller cluster of each draw

	Eigenvalues     []float64 `name:"eigenvalues"` // one for each column, descending
	NullEigenvalues []float64 `name:"null_eigenvalues"`

	Null          Null      `name:"null"`           // never NullAuto
	NoiseVariance float64   `name:"noise_variance"` // always estimated; only NullSoft and NullHard use it
	Seed          uint64    `name:"seed"`
	NSim          int       `name:"n_sim"`
	NComponents   int       `name:"n_components"` // after the cap at the rank
	Refine        bool      `name:"refine"`
	Scores        []float64 `name:"scores,columns=2"` // n by 2: PC1 and PC2 (0 at rank 1)
	Warnings      []Warning `name:"warnings"`

	// Valley is [ValleyTest] of the same split, with its default seed and always the exact decomposition.
	Valley  *ValleyResult `name:"valley"`
	Verdict Verdict       `name:"verdict,optional"`
	// Each g has its own split in a search, of which Labels is the one at G. These describe
	// them all: n by len(Gs) labels, and for each g the smaller cluster's size and its valley test.
	Splits        []int32   `name:"splits,index,optional,columns=gs"` // nil for given labels
	SmallerSizes  []int32   `name:"smaller_sizes"`
	ValleyPValues []float64 `name:"valley_p_values"`
	Reading
	Classifier *Classifier `name:"classifier,optional"` // nil unless [Options.WithClassifier] was set
}

// Verdict joins the two tests of a split, at the level [VerdictLevel].
type Verdict string

// The verdicts.
const (
	VerdictSeparated   Verdict = "separated"    // the valley test is significant
	VerdictNotGaussian Verdict = "not_gaussian" // only Weighted SigClust is
	VerdictNoEvidence  Verdict = "no_evidence"
)

// VerdictLevel is the p-value at or below which a [Verdict] counts a test as significant.
const VerdictLevel = 0.05

func verdictOf(pValue, valleyPValue float64) Verdict {
	switch {
	case valleyPValue <= VerdictLevel:
		return VerdictSeparated
	case pValue <= VerdictLevel:
		return VerdictNotGaussian
	default:
		return VerdictNoEvidence
	}
}

// SigClust tests whether a split of the rows of x is stronger than one Gaussian
// would show. Labels have exactly two distinct values; nil searches for a split.
func SigClust(ctx context.Context, x Matrix, labels []int32, options Options) (*Result, error) {
	results, err := Compare(ctx, x, []Labeling{{Labels: labels}}, options)
	if err != nil {
		return nil, err
	}
	return results[0], nil
}

// Compare is [SigClust] for several labelings against one set of draws. No split
// is judged stronger than the search's best, so the p-values hold jointly.
func Compare(ctx context.Context, x Matrix, labelings []Labeling, options Options) (results []*Result, err error) {
	settings := options.settings()
	s, err := study.New(x, options.call(), labelings...)
	if err = cmp.Or(err, settings.Check()); err != nil {
		return nil, err
	}
	if len(labelings) == 0 {
		return nil, fault.Invalid("there are no labelings to compare")
	}
	given := make([][]int32, len(labelings))
	for k, l := range labelings {
		if given[k], err = s.TwoClusters(k, l); err != nil {
			return nil, err
		}
	}
	err = s.Run(ctx, sigclust.TestBytes(s.N, s.D, len(given), &settings), func(team *work.Team) {
		seen, judgements := sigclust.Test(team, s.Samples, given, &settings)
		for _, j := range judgements {
			r := resultOf(s, seen, j)
			doubts := s.Doubts(team, j.Labels)
			doubts.AddAll(j.Warnings)
			r.Warnings = doubts
			if options.WithClassifier {
				r.Classifier = predict.TrainSplit(team, s, j.Labels)
			}
			results = append(results, r)
		}
	})
	if err != nil {
		return nil, err
	}
	return results, nil
}

func resultOf(s *study.Study, seen *sigclust.Observation, j *sigclust.Judgement) *Result {
	search, model := seen.Plan.Search, seen.Model
	r := &Result{
		PValue: j.PValue, G: search.G[j.Best], ZScore: j.ZScores[j.Best], Statistic: j.Own[j.Best],
		Labels: s.AllLabels(j.Labels), ClusterSizes: j.Scatter.Sizes, Searched: j.IsSearch,

		Gs: search.G, Statistics: j.Own, TestedStatistics: j.Tested, ZScores: j.ZScores, PValues: j.PValues,
		NullMeans: j.Null.Means, NullSDs: j.Null.SDs,
		NSim: j.NSim(), NullStatistics: j.Draws.Statistics, NullSizes: j.Draws.Sizes,

		Eigenvalues: model.Eigenvalues, NullEigenvalues: model.NullEigenvalues, Scores: s.AllScores(seen.Scores),
		Null: model.Kind, NoiseVariance: model.NoiseVariance,
		NComponents: search.Components, Refine: search.Refine, Seed: seen.Plan.Seed,
		Valley: valleyResultOf(s, *j.Valley, j.IsSearch, 0), Reading: readingOf(s),
	}
	r.Verdict = verdictOf(r.PValue, r.Valley.PValue)
	splits := slices.Repeat([]sigclust.Split{j.Split}, len(r.Gs))
	if j.IsSearch {
		splits, r.Splits = seen.Found, make([]int32, s.N*len(r.Gs))
	}
	for k, each := range splits {
		r.SmallerSizes = append(r.SmallerSizes, int32(each.Scatter.Sizes[1]))
		r.ValleyPValues = append(r.ValleyPValues, math.Exp(each.Valley.LogP))
		for i := k; i < len(r.Splits); i += len(splits) {
			r.Splits[i] = each.Labels[i/len(splits)]
		}
	}
	r.Splits = s.AllLabels(r.Splits)
	return r
}
