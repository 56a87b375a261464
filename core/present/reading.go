package present

import (
	"fmt"
	"slices"
	"strings"

	"gowci/core"
)

// units counts what a result's sizes count.
func units(n int, reading core.Reading) string {
	if reading.NSamples > 0 {
		return count(n, "sample")
	}
	return count(n, "row")
}

// addNotes says what was read, unless that is a plain matrix, and adds the warnings. No remark is repeated.
func (r *Report) addNotes(reading core.Reading, warnings []core.Warning) {
	var facts, remarks []string
	if reading.Source != "" {
		facts = append(facts, reading.Source)
	}
	if reading.NUnusedFeatures > 0 {
		facts = append(facts, fmt.Sprintf("%d of %d columns",
			reading.NFeatures, reading.NFeatures+reading.NUnusedFeatures))
	}
	switch reading.Metric {
	case core.MetricEuclidean:
	case core.MetricPrecomputed:
		facts = append(facts, fmt.Sprintf("precomputed distances, %.2g%% of them not Euclidean",
			100*reading.NonEuclideanShare))
		if reading.NonEuclideanShare > 1e-4 {
			facts[len(facts)-1] += ", which can make p-values too small"
		}
	default:
		facts = append(facts, reading.Metric.Choices()[reading.Metric]+" distance")
	}
	if reading.NBatches > 1 {
		facts = append(facts, fmt.Sprintf("%d batches", reading.NBatches))
	}
	if reading.NSamples > 0 {
		facts = append(facts, fmt.Sprintf("%d samples, each from %s",
			reading.NSamples, count(reading.NAveraged, "replicate")))
	}
	if reading.Truncated {
		facts = append(facts, "truncated decomposition")
	}
	if reading.NIgnored > 0 {
		facts = append(facts, count(reading.NIgnored, "row")+" left out")
	}
	if facts != nil {
		remarks = append(remarks, "Data: "+strings.Join(facts, "; ")+".")
	}
	for _, w := range warnings {
		remarks = append(remarks, "Warning: "+w.Message+".")
	}
	for _, remark := range remarks {
		if !slices.Contains(r.Remarks, remark) {
			r.Remarks = append(r.Remarks, remark)
		}
	}
}
