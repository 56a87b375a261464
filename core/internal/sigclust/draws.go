package sigclust

import (
	"slices"

	"gowci/core/internal/null"
	"gowci/core/internal/search"
	"gowci/core/internal/spectrum"
	"gowci/core/internal/summary"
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

func (d *drawer) summarise() *summary.Null {
	return summary.NewNull(d.team, d.Statistics, len(d.plan.Search.G))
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
