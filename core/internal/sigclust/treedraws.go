package sigclust

import (
	"math"
	"slices"

	"gowci/core/internal/fault"
	"gowci/core/internal/study"
	"gowci/core/internal/summary"
	"gowci/core/internal/work"
)

// firstBatch is the draws before a node may first stop. Batches then double, on
// a schedule that threads and workers do not affect.
const firstBatch = 100

// judge returns the test of the first candidate that is significant, or else of the
// first, and that of the search's own split.
func (t *nodeTester) judge(seen *Observation, candidates []Split, threshold float64) (tested, searched *Judgement) {
	t.team.Scope(func(team *work.Team) {
		draws := newDrawer(team, &seen.Plan, &t.options.Settings)
		distribution := t.drawUntilDecided(draws, seen, candidates, threshold)
		for k, candidate := range candidates {
			other := seen.judge(team, candidate, draws.Draws, distribution)
			if k == 0 || tested.PValue > threshold && other.PValue <= threshold {
				tested = other
			}
		}
		searched = seen.judge(team, Split{}, draws.Draws, distribution)
	})
	return tested, searched
}

// drawUntilDecided plans enough draws for the threshold to be met with one to
// spare. It stops early only when the full number could not meet it, so stopping
// never changes a decision.
func (t *nodeTester) drawUntilDecided(
	draws *drawer, seen *Observation, candidates []Split, threshold float64,
) *summary.Null {
	options := t.options.Settings
	wanted := math.Ceil(2 / threshold)
	if wanted > study.MaxCount {
		work.Abort(fault.New(fault.Memory, "a threshold of %.3g needs %.3g draws, but at most %d are supported; "+
			"raise alpha or min_size", threshold, wanted, study.MaxCount))
	}
	options.NSim = max(options.NSim, int(wanted))
	draws.team.Reserve(nullResultBytes(&options) - nullResultBytes(&t.options.Settings))

	options.Progress.Plan(options.NSim)
	for total := firstBatch; ; total *= 2 {
		draws.extend(min(total, options.NSim))
		distribution := draws.summarise()
		undecided := total < options.NSim && slices.ContainsFunc(candidates, func(candidate Split) bool {
			_, indices := seen.indices(candidate)
			return distribution.LeastPValue(draws.team, indices, options.NSim) <= threshold
		})
		if !undecided {
			options.Progress.Plan(draws.count() - options.NSim)
			return distribution
		}
	}
}
