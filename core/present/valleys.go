package present

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"gowci/core"
	"gowci/core/internal/valley"
)

// valleys draws the held-out projection of every tested node in a grid, the splits first. It is one panel,
// with a unit square for each node, so that it fits any axes. Heights are square roots, to show rare groups.
// The two sides share each bar by their counts.
func (o outline) valleys(base int, profiles *core.Valleys, request Request) (*Figure, error) {
	const cellWidth, cellHeight, margins, characters, filled = 2.7, 1.15, 0.8, 36, 0.9
	if profiles == nil {
		return nil, invalid("this tree was saved without its projections, by an earlier version of gowci; grow it " +
			"again")
	}
	var splits, stops []int
	for k, b := range o.branches {
		if b.cluster < 0 {
			splits = append(splits, k)
		} else if b.p != "" {
			stops = append(stops, k)
		}
	}
	nodes := slices.Concat(splits, stops)
	if len(nodes) == 0 {
		return nil, invalid("no node of this tree was tested, so there are no valleys to draw")
	}
	aspect := 1.0
	if request.Width > 0 && request.Height > 0 {
		aspect = request.Width / request.Height
	}
	columns := min(len(nodes), max(1, int(math.Round(math.Sqrt(float64(len(nodes))*aspect*cellHeight/cellWidth)))))
	rows := (len(nodes) + columns - 1) / columns
	width, height := request.size(max(4.5, margins+cellWidth*float64(columns)), margins+0.2+cellHeight*float64(rows))
	across, down := (width-margins)/float64(columns), (height-margins)/float64(rows)
	size := min(8, fitting(characters, 5, filled*across, down))
	line, limit := min(0.25, lineHeight*size/down), max(8, int(filled*across/(letterWidth*size))+2)

	gaps := Layer{Kind: "boxes", Fill: "#DDDDDD", Label: "gap of a split"}
	bars := [2]Layer{
		{Kind: "boxes", Fill: colour(0) + "B3", Label: "larger side"},
		{Kind: "boxes", Fill: colour(1) + "B3", Label: "smaller side"},
	}
	floors := Layer{Kind: "segments", Colour: grey, Size: 0.6}
	texts := map[bool]*Layer{
		true:  {Kind: "texts", Colour: black, Size: size},
		false: {Kind: "texts", Colour: "#666666", Size: size},
	}
	for place, k := range nodes {
		left, top, didSplit := float64(place%columns), float64(place/columns), o.branches[k].cluster < 0
		floor, room := top+0.9, 0.85-2*line
		x := func(bin float64) float64 { return left + filled*bin/valley.ProfileBins }
		for t, text := range o.captions(base, k, limit) {
			texts[didSplit].write(left, top+(float64(t)+0.5)*line, text)
		}
		floors.span(left, floor, left+filled, floor)
		gap := profiles.Gaps[2*k:]
		if didSplit {
			gaps.span(x(gap[0]), floor, x(gap[1]), floor-room)
		}
		counts := profiles.Counts[2*valley.ProfileBins*k:][:2*valley.ProfileBins]
		totals := slices.Clone(counts[:valley.ProfileBins])
		for bin, count := range counts[valley.ProfileBins:] {
			totals[bin] += count
		}
		for bin, total := range totals {
			tall, bottom := room*math.Sqrt(float64(total)/float64(slices.Max(totals))), floor
			for side := range bars {
				if count := counts[side*valley.ProfileBins+bin]; count > 0 {
					top := bottom - tall*float64(count)/float64(total)
					bars[side].span(x(float64(bin)), bottom, x(float64(bin+1)), top)
					bottom = top
				}
			}
		}
	}
	layers := []Layer{gaps, bars[0], bars[1], floors, *texts[true], *texts[false]}
	p := Panel{
		Bare: true, Layers: slices.DeleteFunc(layers, func(l Layer) bool { return l.X == nil }),
		X: Axis{
			Label:  "held-out projection (heights are square roots of counts)",
			Limits: [2]float64{0, float64(columns)}, Ticks: []float64{},
		},
		Y: Axis{Limits: [2]float64{float64(rows), 0}, Ticks: []float64{}},
	}
	return single(p.finish(width, height), width, height), nil
}

// captions says which node a cell shows, and what its test gave.
func (o outline) captions(base, k, limit int) [2]string {
	b, node := o.branches[k], fmt.Sprintf("node %d: ", k+base)
	evidence := withP(b.p)
	if both := evidence + ", separation " + tenths(b.separation); !math.IsNaN(b.separation) && len(both) <= limit {
		evidence = both
	}
	// A list of names that was cut short says less than the number of rows, so take the first title that fits whole.
	var titles []string
	if sides, err := o.sides(base, k); err == nil {
		larger, smaller := count(o.branches[k+1].size, "row"), count(b.size-o.branches[k+1].size, "row")
		titles = []string{
			sides.Names[0] + " | " + sides.Names[1], larger + " | " + sides.Names[1], larger + " | " + smaller,
			fmt.Sprintf("%d | %d", o.branches[k+1].size, b.size-o.branches[k+1].size),
		}
	} else {
		titles = []string{o.clusters[b.cluster].name + ", not split", count(b.size, "row") + ", not split", "not split"}
	}
	for _, title := range titles {
		title = node + strings.Join(strings.Fields(title), " ")
		if width(title) <= limit && !strings.Contains(title, " more") {
			return [2]string{title, evidence}
		}
	}
	return [2]string{strings.TrimSuffix(node, ": "), evidence}
}
