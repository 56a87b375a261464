package valley

import (
	"math"

	"gowci/core/internal/order"
	"gowci/core/internal/work"
	"gowci/core/terms"
)

// Tester gives splits of one frame their p-values, in one thread.
type Tester struct {
	*Frame
	team         *work.Team
	sorter       *order.Sorter
	scores, keys []float64
	sorted       []int32
	line         *Line
}

// NewTester returns one that lives in the team's scope.
func NewTester(team *work.Team, f *Frame) *Tester {
	return &Tester{
		Frame: f, team: team, sorter: order.NewSorter(team, f.N), line: NewLine(team, f.N),
		scores: f.NewScores(team), keys: f.NewScores(team), sorted: work.Alloc[int32](team, f.N),
	}
}

// NewScores has room for the padded rows.
func (f *Frame) NewScores(team *work.Team) []float64 {
	return work.Alloc[float64](team, max(f.N, f.Rows))
}

// Finding is a split with its p-value, and what gave that.
type Finding struct {
	*Split
	LogP       float64
	Route      terms.Route
	Components int
	Gap        [2]float64 // among the scores, like Cut
	Cut        float64
}

// Test is step 6, the least p-value of either route. A dip counts if the bound also rules out one
// Gaussian, or if it is a valley so deep that no choice of direction explains it.
//
// Each search for a dip has a target, above which it could not improve on the best so far.
func (t *Tester) Test(s *Split, isSearch bool) Finding {
	best := Finding{Split: s, Components: s.BoundOn}
	if !s.IsTestable() {
		return best
	}
	for rung, components := range t.Ladder {
		// There are about n directions for each component but the first, and as many offsets
		// for each batch but the first.
		directions := float64(components+s.mixed-2) * math.Log(float64(t.N))
		target := best.LogP
		if s.bounds[rung] >= best.LogP {
			target -= directions
		}
		found := Finding{Split: s, Route: terms.RouteValley, Components: components}
		t.Score(t.scores, found)
		d := t.lay(found).valley(1+t.bend(found), target)
		found.LogP = min(max(d.logP, s.bounds[rung]), d.logP+directions)
		if found.LogP < best.LogP {
			best = t.locate(found, d)
		}
	}
	if s.Bound < best.LogP {
		found := Finding{Split: s, Route: terms.RouteTail, Components: s.BoundOn}
		t.Score(t.scores, found)
		d := t.lay(found).tail(t.tailCharge(s, isSearch), best.LogP)
		found.LogP = max(d.logP, s.Bound)
		if found.LogP < best.LogP {
			best = t.locate(found, d)
		}
	}
	return best
}

// Score sets the scores that a finding's route looks at.
func (t *Tester) Score(scores []float64, found Finding) {
	t.HeldOut(t.team, scores, found.Split, found.Components)
	if found.Route == terms.RouteTail {
		t.discountNoise(scores, found)
	}
}

// locate gives a finding the gap and the cut of a dip in the line last laid.
func (t *Tester) locate(found Finding, d dip) Finding {
	found.Gap = [2]float64{t.line.values[d.end()], t.line.values[d.skip]}
	found.Cut = t.line.widestSpacing(d.window)
	if t.LargerSide(found.Split) == 1 {
		distance := found.Explained(found.Components)
		found.Gap = [2]float64{distance - found.Gap[1], distance - found.Gap[0]}
		found.Cut = distance - found.Cut
	}
	return found
}
