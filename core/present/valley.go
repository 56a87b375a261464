package present

import (
	"fmt"
	"math"
	"slices"

	"gowci/core"
	"gowci/core/internal/valley"
)

// Valley is the result of [core.ValleyTest].
type Valley struct {
	core.ValleyResult
	LabelNames []string `name:"label_names"` // as in [Test]
}

// Check implements [Subject].
func (v *Valley) Check() error {
	return whole(len(v.Projection) == len(v.Labels) && len(v.Labels) > 0 &&
		allBelow(v.Labels, max(2, len(v.LabelNames))))
}

func (v *Valley) sides(base int) []group { return sides(v.Labels, v.Projection, v.LabelNames, base) }

func (v *Valley) hasGap() bool { return v.Gap[0] < v.Gap[1] }

func (v *Valley) finding(base int) string {
	split, p := splitPhrase(v.Searched, v.sides(base)), withP(exactP(v.PValue))
	switch {
	case v.PValue <= core.VerdictLevel:
		return fmt.Sprintf("%s has a valley of low density between its two groups (%s).", split, p)
	case v.Searched:
		return fmt.Sprintf("The search found no significant valley (%s); the labels are only its best attempt.", p)
	default:
		return fmt.Sprintf("%s has no significant valley between its two groups (%s); they may still differ, and "+
			"touch.", split, p)
	}
}

// separation is NaN in a result that was saved without it.
func (v *Valley) separation() float64 {
	if v.MethodVersion < 3 {
		return math.NaN()
	}
	return v.Separation
}

var cautions = map[string]string{
	core.NoteScattered:     "one of the two lies on both sides of a valley, so it is not compared as a whole",
	core.NoteFewRows:       "the groups compared have so few rows that the test misses many real ones",
	core.NoteWellSeparated: "the groups are well separated, but the evidence for a valley is too little",
	core.NotePartedByTree: "valley_tree keeps them apart, since it tests each with its neighbours' rows, lets " +
		"boundary rows change sides and pays for fewer tests",
}

var assumptions = map[core.Route]string{
	core.RouteValley: "the gap is sparser than both sides, which no population with a single peak would give",
	core.RouteTail: "the smaller group lies further out than a t(4) tail would reach; a heavier tail could also do " +
		"that",
}

// Report implements [Subject].
func (v *Valley) Report(base int) Report {
	gap := "none"
	if v.hasGap() {
		gap = fmt.Sprintf("%.3g to %.3g", v.Gap[0], v.Gap[1])
	}
	r := Report{
		Title: fmt.Sprintf("Valley test: %s, seed %d", units(v.ClusterSizes[0]+v.ClusterSizes[1], v.Reading), v.Seed),
		Table: [][]string{
			{"sizes", "components", "gap", "separation", "p"},
			{sizes(v.ClusterSizes), fmt.Sprint(v.NComponents), gap, tenths(v.separation()), exactP(v.PValue)},
		},
		Remarks: []string{v.finding(base)},
	}
	if assumption, isKnown := assumptions[v.Route]; isKnown && v.PValue <= core.VerdictLevel {
		r.Remarks = append(r.Remarks, fmt.Sprintf("Route %q: %s.", v.Route, assumption))
	}
	caution := valley.Caution(v.ClusterSizes, v.separation(), v.Searched, false)
	if caution != "" && v.PValue > core.VerdictLevel {
		r.Remarks = append(r.Remarks, "Not significant does not mean the same: "+cautions[caution]+".")
	}
	r.addNotes(v.Reading, v.Warnings)
	return r
}

// Figure implements [Subject].
func (v *Valley) Figure(base int, request Request) (*Figure, error) {
	return drawings{"projection": func() (*Figure, error) { return v.projectionFigure(base, request) }}.draw(request)
}

// projectionFigure shows the held-out scores as stacked histograms, and below them every row as a
// mark, since a rare group's bars can be too low to see.
func (v *Valley) projectionFigure(base int, request Request) (*Figure, error) {
	const mostMarks, golden = 2000, 0.6180339887498949
	groups := v.sides(base)
	texts, values := labels(groups, 36, 4), make([][]float64, 2)
	for k, g := range groups {
		for _, i := range g.rows {
			values[k] = append(values[k], v.Projection[i])
		}
	}
	all := slices.Concat(values...)
	if len(all) == 0 {
		return nil, whole(false)
	}
	low, bins := slices.Min(all), min(60, max(20, 3*math.Sqrt(float64(len(all)))))
	binWidth, top := max((slices.Max(all)-low)/bins, 1e-9), 0.0
	p := Panel{Title: "valley " + withP(exactP(v.PValue)), X: Axis{Label: "held-out projection"}}
	for k := range groups {
		if len(values[k]) > 0 {
			bars := histogram(values[k], low, binWidth, colour(k)+"B3")
			if len(p.Layers) > 0 {
				stack(p.Layers[0], &bars)
			}
			bars.Label, top = texts[k], max(top, slices.Max(bars.Y2))
			p.Layers = append(p.Layers, bars)
		}
	}
	for k := range groups {
		marks := Layer{
			Kind: "points", Fill: colour(k), Shape: k, Size: max(2, min(5, 60/math.Sqrt(float64(len(values[k]))))),
		}
		step := 1 + len(values[k])/mostMarks
		for t := 0; t < len(values[k]); t += step {
			_, jitter := math.Modf(float64(t/step) * golden)
			marks.add(values[k][t], -top*(0.04+0.09*float64(k)+0.05*jitter))
		}
		p.Layers = append(p.Layers, marks)
	}
	p.Y = Axis{
		Label: "rows", Limits: [2]float64{-0.23 * top, 1.05 * top}, Ticks: roundTicks([2]float64{0, 1.05 * top}, 6, 1),
	}
	if v.hasGap() {
		gap := Layer{Kind: "boxes", Fill: "#DDDDDD", Label: "gap"}
		if v.PValue > core.VerdictLevel {
			gap.Label = "best gap, not significant"
		}
		gap.span(v.Gap[0], p.Y.Limits[0], v.Gap[1], p.Y.Limits[1])
		p.Layers = slices.Insert(p.Layers, 0, gap)
	}
	width, height := request.size(5.6, 4)
	return single(p.finish(width, height), width, height), nil
}
