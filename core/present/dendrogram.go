package present

import (
	"math"
	"slices"
	"strings"
)

// dendrogram draws the tree sideways, so that each leaf has lines of text to itself. A
// split stands on the boundary between its two sides, where nothing else lies to its
// right, and so its note has room at any depth.
// The leaves' names lie inside the axes, so they cannot run under a neighbouring panel.
func (o outline) dendrogram(request Request) *Figure {
	const noteScale, margins, sideMargins, mostForNames = 0.85, 0.9, 0.8, 0.5
	var leaves []group
	var splitNotes, leafNotes []string
	depths := make([]float64, len(o.branches))
	for k, b := range o.branches {
		if k > 0 {
			depths[k] = depths[b.parent] + 1
		}
		if b.cluster < 0 {
			splitNotes = append(splitNotes, b.note())
			continue
		}
		leaf := o.clusters[b.cluster]
		if support := o.supportText(b.cluster); support != "" {
			leaf.remark = ", support " + support
		}
		leaves, leafNotes = append(leaves, leaf), append(leafNotes, b.note())
	}
	levels, names := slices.Max(depths)+1, labels(leaves, nameWidth, math.MaxInt)
	splitRoom, leafRoom := noteScale*float64(widest(splitNotes...)+2), noteScale*float64(widest(leafNotes...)+3)
	characters := func() int { return widest(names...) + int(splitRoom+leafRoom) + 2 }
	lines := func() int { return lineCount(names...) + len(names)/5 + 1 } // a little air, for the notes
	width, height := request.size(
		max(4.5, sideMargins+min(0.4*levels, 3)+letterWidth*usualText*float64(characters())),
		margins+0.3+max(0.8, min(0.4, 9/float64(lines()))*float64(lines())))
	room, mostLines := width-sideMargins, int((height-margins)/(lineHeight*smallText))
	names = labels(leaves, nameWidth, mostLines)
	for limit := nameWidth - 1; limit >= 8 &&
		letterWidth*leastText*float64(widest(names...)) > mostForNames*room; limit-- {
		names = labels(leaves, limit, mostLines)
	}
	size := fitting(characters(), lines(), room-min(0.15*levels, room/4), height-margins)

	// The axes are in inches across and in lines of text down.
	end := max(0.2*room, room-letterWidth*size*float64(widest(names...)+1))
	tips := end - min(end/3, letterWidth*size*leafRoom)
	step := max(tips/4, tips-letterWidth*size*splitRoom) / levels
	ys, places := o.heights(names)
	named := Layer{Kind: "texts", Colour: black, Size: size}
	for k, name := range names {
		apart := min(1, lineHeight*size*float64(lineCount(names...))/(height-margins))
		for line, text := range strings.Split(name, "\n") {
			named.write(end+letterWidth*size, places[k]+apart*(float64(line)-float64(lineCount(name)-1)/2), text)
		}
	}

	limbs := Layer{Kind: "segments", Colour: "#555555", Size: 1}
	notes := Layer{Kind: "texts", Colour: black, Size: noteScale * size}
	splits := Layer{Kind: "points", Label: "significant split", Fill: red, Size: size * 0.7}
	stops := Layer{Kind: "points", Label: "not significant", Fill: white, Colour: blue, Shape: 2, Size: size * 0.6}
	for k, b := range o.branches {
		from, to := depths[k]*step, tips
		switch pad := letterWidth * size * 1.2; {
		case b.cluster < 0:
			to = from + step
			splits.add(to, ys[k])
			notes.write(to+pad, ys[k], splitNotes[len(splits.X)-1])
		case b.p != "":
			stops.add(to, ys[k])
			notes.write(to+pad, ys[k], b.note())
		default:
			to = end
		}
		limbs.span(from, ys[k], to, ys[k])
		if k > 0 {
			limbs.span(from, ys[b.parent], from, ys[k])
		}
	}
	shown := slices.DeleteFunc([]Layer{limbs, splits, stops, notes, named}, func(l Layer) bool { return l.X == nil })
	p := Panel{
		Bare: true, Layers: shown,
		X: Axis{Limits: [2]float64{0, room}, Ticks: []float64{}},
		Y: Axis{Limits: [2]float64{float64(lineCount(names...)), 0}, Ticks: []float64{}},
	}
	return single(p.finish(width, height), width, height)
}

// heights places every branch, and lists the leaves' places.
func (o outline) heights(names []string) (ys, leaves []float64) {
	ys = make([]float64, len(o.branches))
	top := 0.0
	for k, b := range o.branches {
		if k > b.parent+1 { // a second child begins at its parent's boundary
			ys[b.parent] = top
		}
		if b.cluster >= 0 {
			lines := float64(1 + strings.Count(names[len(leaves)], "\n"))
			ys[k], top = top+lines/2, top+lines
			leaves = append(leaves, ys[k])
		}
	}
	return ys, leaves
}
