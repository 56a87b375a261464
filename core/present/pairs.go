package present

import (
	"fmt"
	"slices"
	"strconv"

	"gowci/core"
	"gowci/core/internal/labeling"
)

// Pairs is the result of [core.CompareClusters].
type Pairs struct {
	core.PairsResult
	GivenNames []string `name:"given_names"` // for each of GivenLabels
}

// Check implements [Subject].
func (c *Pairs) Check() error {
	isOrder := c.Order == nil || slices.Equal(slices.Sorted(slices.Values(c.Order)), labeling.Range(len(c.GivenNames)))
	return whole(isOrder && len(c.Pairs) > 0 && !slices.ContainsFunc(c.Pairs, func(p core.Pair) bool {
		return p.First < 0 || max(p.First, p.Second) >= len(c.GivenNames)
	}))
}

func (c *Pairs) name(k int) string {
	if k < 0 {
		return "the rest"
	}
	return shorten(c.GivenNames[k], nameWidth)
}

// Report implements [Subject]. Of a long table it keeps the rows that are not distinct.
func (c *Pairs) Report(int) Report {
	const mostRows = 30
	shown := slices.DeleteFunc(slices.Clone(c.Pairs), func(p core.Pair) bool { return p.Outcome == core.PairDistinct })
	r := Report{
		Title: fmt.Sprintf("Valley tests: %s among %d clusters, alpha %s, seed %d", count(len(c.Pairs), "comparison"),
			len(c.GivenNames), plain(c.Alpha), c.Seed),
		Table:       [][]string{{"first", "second", "sizes", "p", "adjusted p", "separation", "route", "outcome", ""}},
		TextColumns: []int{0, 1, 6, 7, 8},
		Remarks: []string{fmt.Sprintf("After Holm's adjustment, %d of the %d show a valley.",
			len(c.Pairs)-len(shown), len(c.Pairs))},
	}
	if slices.ContainsFunc(shown, func(p core.Pair) bool { return p.Outcome == core.PairBridged }) {
		r.Remarks[0] += " A bridged pair has a gap between its own rows, but other clusters fill it."
	}
	if len(c.Pairs) <= mostRows {
		shown = c.Pairs
	} else {
		shown = shown[:min(len(shown), mostRows)]
		r.Remarks[0] += fmt.Sprintf(" Only %d that do not are listed; the data frame and the plot have all.",
			len(shown))
	}
	for _, p := range shown {
		r.Table = append(r.Table, []string{
			c.name(p.First), c.name(p.Second), sizes(p.Sizes), exactP(p.PValue), exactP(p.AdjustedPValue),
			tenths(p.Separation), string(p.Route), p.Outcome, p.Note,
		})
	}
	for _, note := range []string{core.NotePartedByTree, core.NoteScattered, core.NoteWellSeparated, core.NoteFewRows} {
		if slices.ContainsFunc(c.Pairs, func(p core.Pair) bool { return p.Note == note }) {
			r.Table[0][8] = "note"
			r.Remarks = append(r.Remarks, fmt.Sprintf("Pairs noted '%s' may still differ: %s.", note, cautions[note]))
		}
	}
	r.addNotes(c.Reading, c.Warnings)
	return r
}

// Figure implements [Subject].
func (c *Pairs) Figure(_ int, request Request) (*Figure, error) {
	return drawings{"heatmap": func() (*Figure, error) { return c.heatMap(request), nil }}.draw(request)
}

// shade is the place of the pair's colour among those of the heat map.
func shade(p core.Pair) int {
	if p.Note == core.NotePartedByTree {
		return 6
	}
	if k := slices.Index([]string{core.PairNotDistinct, core.PairBridged, core.PairConfounded}, p.Outcome); k >= 0 {
		return 3 + k
	}
	return slices.IndexFunc([]float64{1e-10, 1e-3, 1}, func(limit float64) bool {
		return !(p.AdjustedPValue > limit) || limit == 1
	})
}

func (c *Pairs) heatMap(request Request) *Figure {
	var rows, columns []string
	order := c.Order
	if order == nil { // it was saved without one
		order = labeling.Range(len(c.GivenNames))
	}
	for _, k := range order {
		rows, columns = append(rows, c.name(int(k))), append(columns, c.name(int(k)))
	}
	placeOf := labeling.Places(order, len(order))
	if len(c.Pairs) > 1 {
		columns = append(columns, c.name(-1))
	}
	names, k := letterWidth*usualText*float64(widest(columns...)), float64(len(columns))
	side := max(2.8, min(0.65*k, max(5, 0.17*k)))
	width, height := request.size(max(5, side+names+0.6), side+names+1)
	size := min(fitting(widest(columns...), len(columns), 0.42*width, 0.7*height-1),
		fitting(1, len(columns), 1, 0.7*width-0.4))
	cell := (width - 0.4 - letterWidth*size*float64(widest(rows...))) / k

	tiles := []Layer{
		{Fill: "#08519C", Label: "p < 1e-10"}, {Fill: "#6BAED6", Label: "p < 0.001"},
		{Fill: "#C6DBEF", Label: "p < " + strconv.FormatFloat(c.Alpha, 'g', 3, 64)},
		{Fill: "#E69F00", Label: core.PairNotDistinct}, {Fill: "#F7DFA8", Label: core.PairBridged},
		{Fill: grey, Label: core.PairConfounded},
		{Fill: "#A6D9C4", Label: core.NotePartedByTree},
	}
	texts := []Layer{
		{Kind: "texts", Colour: white, Size: 7.5, Align: 0.5}, {Kind: "texts", Colour: black, Size: 7.5, Align: 0.5},
	}
	for _, p := range c.Pairs {
		places := [][2]int32{{int32(len(rows)), placeOf[p.First]}}
		if p.Second >= 0 {
			places = [][2]int32{{placeOf[p.Second], placeOf[p.First]}, {placeOf[p.First], placeOf[p.Second]}}
		}
		for _, at := range places {
			x, y := float64(at[0]), float64(at[1])
			tiles[shade(p)].span(x-0.5, y-0.5, x+0.5, y+0.5)
			if cell > 8*letterWidth*7.5 {
				texts[min(1, shade(p))].write(x, y, exactP(p.AdjustedPValue))
			}
		}
	}
	p := Panel{Title: "Holm-adjusted valley p-values", Bare: true, X: listing(columns, size), Y: listing(rows, size)}
	p.X.Limits, p.X.Upright = [2]float64{-0.5, k - 0.5}, letterWidth*size*float64(widest(columns...)+1) > cell
	for _, layer := range tiles {
		layer.Kind, layer.Colour = "boxes", white
		if layer.X != nil {
			p.Layers = append(p.Layers, layer)
		}
	}
	p.Layers = append(p.Layers, texts...)
	return single(p.finish(cell*k+0.8, height), width, height)
}
