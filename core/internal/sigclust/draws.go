package sigclust

import (
	"math"
	"slices"

	"gowci/core/internal/fault"
	"gowci/core/internal/matrix"
	"gowci/core/internal/sigclust/null"
	"gowci/core/internal/sigclust/search"
	"gowci/core/internal/sigclust/spectrum"
	"gowci/core/internal/work"
)

// drawer collects the draws of a plan, made here or by workers.
type drawer struct {
	null.Draws
	team    *work.Team
	plan    *null.Plan
	options *Settings
	local   *null.Simulator
}

func newDrawer(team *work.Team, plan *null.Plan, options *Settings) *drawer {
	d := &drawer{team: team, plan: plan, options: options}
	if options.Host == nil {
		d.local = null.NewSimulator(team, plan)
	}
	return d
}

func (d *drawer) count() int { return len(d.Statistics) / len(d.plan.Search.G) }

// extend makes draws until there are total.
func (d *drawer) extend(total int) {
	first, old, size := d.count(), len(d.Statistics), total*len(d.plan.Search.G)
	d.Statistics = slices.Grow(d.Statistics, size-old)[:size]
	d.Sizes = slices.Grow(d.Sizes, size-old)[:size]
	added := null.Draws{Statistics: d.Statistics[old:], Sizes: d.Sizes[old:]}
	if d.local != nil {
		d.local.Run(added, first, func() { d.options.Progress.Advance(1) })
	} else {
		work.Must(drawElsewhere(d.team.Context(), d.options.Host, d.plan, added, first))
	}
}

func (d *drawer) summarise() *null.Summary {
	return null.Summarise(d.team, d.Statistics, len(d.plan.Search.G))
}

// Round makes draws of n rows from the standard Gaussian in d dimensions.
func Round(team *work.Team, n, d int, o *Settings) null.Draws {
	rank := min(n-1, d)
	draws := newDrawer(team, &null.Plan{
		N: n, Model: spectrum.Model{Floor: 1, FloorCount: d}, Seed: o.Seed,
		Search: search.Settings{
			G: o.G, Components: min(o.NComponents, rank), Refine: o.Refine, RowStarts: search.RowStarts(n, rank),
		},
	}, o)
	draws.extend(o.NSim)
	return draws.Draws
}

// RoundBytes is the peak of [Round].
func RoundBytes(n, d int, o *Settings) float64 {
	return drawBytes(n, min(n, d), o) + nullResultBytes(o)
}

// firstBatch is the draws before a node may first stop. Batches then double, on
// a schedule that threads and workers do not affect.
const firstBatch = 100

// judge returns the test of the first candidate that is significant, or else of the
// first, and that of the search's own split.
func (t *nodeTester) judge(seen *Observation, candidates []Split, threshold float64) (tested, searched *Judgement) {
	t.team.Scope(func(team *work.Team) {
		draws := newDrawer(team, &seen.Plan, t.options)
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
) *null.Summary {
	options := *t.options
	wanted := math.Ceil(2 / threshold)
	if wanted > matrix.MaxCount {
		work.Abort(fault.New(fault.Memory, "a threshold of %.3g needs %.3g draws, but at most %d are supported; "+
			"raise alpha or min_size", threshold, wanted, matrix.MaxCount))
	}
	options.NSim = max(options.NSim, int(wanted))
	draws.team.Reserve(nullResultBytes(&options) - nullResultBytes(t.options))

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
