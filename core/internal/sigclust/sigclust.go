// Package sigclust is Weighted SigClust from the data to the p-value: it analyses the rows, chooses the
// null, has the draws made and judges splits against them. docs/method.md states the method.
package sigclust

import (
	"cmp"
	"math"

	"gowci/core/internal/design"
	"gowci/core/internal/fault"
	"gowci/core/internal/limits"
	"gowci/core/internal/matrix"
	"gowci/core/internal/remote"
	"gowci/core/internal/rows"
	"gowci/core/internal/work"
	"gowci/core/terms"
)

// Settings are the public options that the test itself reads.
type Settings struct {
	G             []float64
	NSim          int
	Null          terms.Null
	Noise         terms.Noise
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
	case o.NSim > matrix.MaxCount:
		return fault.New(fault.Memory, "n_sim is %d, but at most %d draws are supported; lower n_sim",
			o.NSim, matrix.MaxCount)
	case o.Null < terms.NullAuto || o.Null > terms.NullRotation:
		return fault.Invalid("null must be auto, sample, soft, hard or rotation, got code %d", o.Null)
	case o.Noise < terms.NoiseAuto || o.Noise > terms.NoiseGiven:
		return fault.Invalid("noise must be auto, mad or a variance, got code %d", o.Noise)
	case o.Noise == terms.NoiseGiven && !(o.NoiseVariance >= 0 && o.NoiseVariance <= math.MaxFloat64):
		return fault.Invalid("noise must be a finite variance of at least 0, got %v", o.NoiseVariance)
	case o.IsPrecomputed && (o.Null == terms.NullSoft || o.Null == terms.NullHard):
		return fault.Invalid(`null="%s" needs a noise floor over the features, and distances have no features; `+
			`use "sample" or "rotation"`, o.Null.Choices()[o.Null])
	}
	return cmp.Or(CheckSearch(o.G, o.NComponents), limits.CheckThreads(o.NThreads))
}

// CheckSearch checks the options of the search.
func CheckSearch(gs []float64, components int) error {
	if len(gs) == 0 {
		return fault.Invalid("g needs at least one value")
	}
	for _, g := range gs {
		if !(g >= 0 && g <= 1) {
			return fault.Invalid("g must be between 0 and 1, got %v", g)
		}
	}
	if components < 1 {
		return fault.Invalid("n_components must be at least 1, got %d", components)
	}
	return nil
}

// Test judges each labeling of the rows, or for a nil one the best split found, against one set of draws.
func Test(team *work.Team, x rows.Rows, labelings [][]int32, o *Settings) (*Observation, []*Judgement) {
	seen := observe(team, x, labelings, o, true)
	if seen == nil {
		work.Abort(rows.ErrNoVariance)
	}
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

// Index returns the weighted cluster index of labels of 0 and 1.
func Index(team *work.Team, x rows.Rows, labels []int32, g float64) float64 {
	return scatterOf(team, residuals(team, x), labels).Index(g)
}

// residuals ends the call unless they vary.
func residuals(team *work.Team, x rows.Rows) *design.Residuals {
	data := x.Nuisance.Residuals(team, matrix.Centre(team, x))
	if data.D == 0 {
		work.Abort(rows.ErrNoVariance)
	}
	return data
}
