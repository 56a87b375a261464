package sigclust

import (
	"gowci/core/internal/fault"
	"gowci/core/terms"
)

// maxInflation is the ratio of the null's total variance to the data's from which
// the null no longer resembles the data.
const maxInflation = 1.5

func (o *Observation) warnOfCounts(w *fault.Warnings) {
	if o.looksLikeCounts {
		w.Add(terms.WarnRawCounts, "X looks like raw counts, but the test assumes roughly Gaussian "+
			"values and will mistake skew for clusters; normalise and log-transform counts first")
	}
}

func (o *Observation) warnings(j *Judgement) (w fault.Warnings) {
	o.warnOfCounts(&w)
	if j.IsSearch && j.Scatter.Sizes[1] == 1 {
		w.Add(terms.WarnOutlier, "the smaller cluster found is a single row: that is an outlier, not a subtype")
	}
	if o.noise != terms.NoiseAuto && o.Model.inflation > maxInflation {
		cause := [...]string{terms.NoiseMAD: `noise="mad"`, terms.NoiseGiven: "the given noise variance"}[o.noise]
		w.Add(terms.WarnInflatedNoise, `%s made the null's total variance %.3g times the data's, so the p-value is `+
			`probably too small; use noise="auto"`, cause, o.Model.inflation)
	}
	for i, g := range o.Plan.Search.G {
		if lead := j.Tested[i] - j.Own[i]; lead > j.Null.SDs[i] && !j.Constant {
			remedy := "refine or more components"
			if o.Plan.Search.Refine {
				remedy = "more components"
			}
			w.Add(terms.WarnLabelsBeatSearch, "the labels beat the search at g = %v by %.1f null standard "+
				"deviations, and are credited only with what it found; %s may do them justice",
				g, lead/j.Null.SDs[i], remedy)
			break
		}
	}
	if j.Constant {
		w.Add(terms.WarnConstantNull, "every null draw has the same index, as when all rows are equally far apart, "+
			"so the test has no evidence to weigh")
	}
	return w
}
