// Package sigclust is Weighted SigClust from the data to the p-value: it analyses the rows, chooses the
// null, has the draws made and judges splits against them. docs/method.md states the method.
package sigclust

import (
	"math"

	"gowci/core/internal/fault"
	"gowci/core/internal/remote"
	"gowci/core/internal/study"
	"gowci/core/internal/work"
)

// Null mirrors the public type.
type Null int

// The null models.
const (
	NullAuto Null = iota
	NullSample
	NullSoft
	NullHard
	NullRotation
)

// NullNames has the word for each null.
var NullNames = []string{"auto", "sample", "soft", "hard", "rotation"}

// Noise mirrors the public type.
type Noise int

// The noise estimates.
const (
	NoiseAuto Noise = iota
	NoiseMAD
	NoiseGiven
)

// Settings are the public options that the test itself reads.
type Settings struct {
	G             []float64
	NSim          int
	Null          Null
	Noise         Noise
	NoiseVariance float64
	NComponents   int
	Refine        bool
	Seed          uint64
	NThreads      int

	IsPrecomputed, HasBatches bool
	Progress                  *work.Progress
	Host                      *remote.Host // if not nil, its workers make the draws
}

// Check fails on any setting that is out of range.
func (o *Settings) Check() error {
	switch {
	case o.NSim < 2:
		return fault.Invalid("n_sim must be at least 2, got %d", o.NSim)
	case o.NSim > study.MaxCount:
		return fault.New(fault.Memory, "n_sim is %d, but at most %d draws are supported; lower n_sim", o.NSim,
			study.MaxCount)
	case o.Null < NullAuto || o.Null > NullRotation:
		return fault.Invalid("null must be auto, sample, soft, hard or rotation, got code %d", o.Null)
	case o.Noise < NoiseAuto || o.Noise > NoiseGiven:
		return fault.Invalid("noise must be auto, mad or a variance, got code %d", o.Noise)
	case o.Noise == NoiseGiven && !(o.NoiseVariance >= 0 && o.NoiseVariance <= math.MaxFloat64):
		return fault.Invalid("noise must be a finite variance of at least 0, got %v", o.NoiseVariance)
	case o.IsPrecomputed && (o.Null == NullSoft || o.Null == NullHard):
		return fault.Invalid(`null="%s" needs a noise floor over the features, and distances have no features; `+
			`use "sample" or "rotation"`, NullNames[o.Null])
	}
	return study.CheckSearch(o.G, o.NComponents, o.NThreads)
}

// Test judges each labeling of the samples, or for a nil one the best split found, against one set of draws.
func Test(team *work.Team, s *study.Study, labelings [][]int32, o *Settings) (*Observation, []*Judgement) {
	seen := observe(team, s.X, s.Batches, labelings, o, true)
	s.RequireVariance(seen != nil)
	o.Progress.Plan(o.NSim)
	draws := newDrawer(team, &seen.Plan, o)
	draws.extend(o.NSim)
	distribution := draws.summarise()
	judgements := make([]*Judgement, len(labelings))
	for k, given := range seen.Given {
		judgements[k] = seen.judge(team, given, draws.Draws, distribution)
	}
	return seen, judgements
}
