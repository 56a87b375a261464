package classify

import (
	"math"
	"slices"

	"gowci/core/internal/fault"
	"gowci/core/internal/linalg"
	"gowci/core/internal/matrix"
	"gowci/core/terms"
)

// Rule sends a row x to its second child if Weights·x exceeds the cut of x's batch.
type Rule struct {
	Weights, Cuts []float64
	Children      [2]int32 // a later rule, or -1-c for cluster c
}

// Nowhere is where a row goes whose score overflows.
const Nowhere = -1

// Reach sends a row down the rules, and returns its cluster.
func Reach(rules []Rule, row []float64, batch int) int32 {
	if len(rules) == 0 {
		return 0
	}
	at := int32(0)
	for at >= 0 {
		rule := &rules[at]
		switch excess := linalg.Dot(rule.Weights, row) - rule.Cuts[batch]; {
		case math.IsNaN(excess):
			return Nowhere
		case excess > 0:
			at = rule.Children[1]
		default:
			at = rule.Children[0]
		}
	}
	return -1 - at
}

// Fitted is what places new rows.
type Fitted struct {
	Rules  []Rule  // for each split, in the order of the nodes
	Spread *Spread // nil for distances, and for the oldest saved trees
}

// Store writes the rules and the spread into a classifier.
func (f Fitted) Store(c *terms.Classifier) {
	for _, rule := range f.Rules {
		c.Weights = append(c.Weights, rule.Weights...)
		c.Cuts = append(c.Cuts, rule.Cuts...)
		c.Children = append(c.Children, rule.Children[:]...)
	}
	if f.Spread != nil {
		c.Means, c.Offsets, c.Halves = f.Spread.Means, f.Spread.Offsets, f.Spread.Halves
	}
}

// Load checks a classifier, which may have come from a file.
func Load(c *terms.Classifier) (f Fitted, err error) {
	splits, batches, d := len(c.Children)/2, max(1, len(c.BatchNames)), c.NFeatures
	checks := []bool{
		d >= 1 && d <= matrix.MaxCount,
		c.Metric >= terms.MetricEuclidean && c.Metric <= terms.MetricPrecomputed,
		len(c.Children) == 2*splits && len(c.Weights) == splits*d && len(c.Cuts) == splits*batches,
		len(c.FeatureNames) == 0 || len(c.FeatureNames) == d,
		c.Dims == nil || len(c.Dims) == d,
		!slices.ContainsFunc(c.Dims, func(j int32) bool { return j < 0 || int(j) >= c.NColumns }),
	}
	for k, child := range c.Children {
		checks = append(checks, int(child) > k/2 && int(child) < splits || child < 0 && int(child) >= -1-splits)
	}
	if c.Means != nil {
		f.Spread = &Spread{c.Means, c.Offsets, c.Halves}
		checks = append(checks, len(c.Means) == (splits+1)*d, c.Offsets == nil || len(c.Offsets) == batches*d)
		for _, half := range c.Halves {
			checks = append(checks, len(half.Axes) == (len(half.Deviations)-1)*d)
		}
	}
	if slices.Contains(checks, false) {
		return f, fault.Invalid("this tree's classifier is damaged: its parts do not fit together; grow the tree again")
	}
	for k := range splits {
		f.Rules = append(f.Rules, Rule{c.Weights[k*d:][:d], c.Cuts[k*batches:][:batches], [2]int32(c.Children[2*k:])})
	}
	return f, nil
}
