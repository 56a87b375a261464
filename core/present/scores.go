package present

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"
)

// group is a cluster, or one side of a split.
type group struct {
	name   string
	rows   []int
	remark string // follows the size
}

// groupsOf returns the rows of each label below count. Negative labels are left out.
func groupsOf(labels []int32, count int) []group {
	groups := make([]group, count)
	for i, label := range labels {
		if label >= 0 {
			groups[label].rows = append(groups[label].rows, i)
		}
	}
	return groups
}

// sides returns the two groups of a split, larger first. Without names they are numbered.
// Given labels come back as given, so the rows that were left out are known by their NaN scores.
func sides(labels []int32, scores []float64, names []string, base int) []group {
	groups := groupsOf(labels, max(2, len(names)))
	for k := range groups {
		groups[k].rows = slices.DeleteFunc(groups[k].rows, func(i int) bool {
			return math.IsNaN(scores[i*(len(scores)/len(labels))])
		})
		groups[k].name = fmt.Sprintf("cluster %d", k+base)
		if k < len(names) {
			groups[k].name = names[k]
		}
	}
	slices.SortStableFunc(groups, func(a, b group) int {
		return cmp.Or(cmp.Compare(len(b.rows), len(a.rows)), slices.Compare(a.rows, b.rows))
	})
	return groups[:2]
}

// Names are wrapped at nameWidth, and cut short only where they would not fit even at smallText.
const nameWidth, smallText = 50, 5.5

// labels names each group with its size, in about the given number of lines in all.
func labels(groups []group, limit, lines int) (texts []string) {
	for most := 12; most > 0 && (texts == nil || lineCount(texts...) > lines); most-- {
		texts = nil
		for _, g := range groups {
			texts = append(texts, fmt.Sprintf("%s (%s%s)",
				fold(g.name, limit, most), count(len(g.rows), "row"), g.remark))
		}
	}
	return texts
}

// scoresFigure shows the groups on the first two principal components.
func scoresFigure(scores []float64, groups []group, request Request) (*Figure, error) {
	groups, marks := tagged(groups)
	texts := labels(groups, nameWidth, math.MaxInt)
	p := Panel{
		X: Axis{Label: "PC1"}, Y: Axis{Label: "PC2"}, Legend: Legend{Framed: true, Beside: lineCount(texts...) > 6},
	}
	width, height := request.size(5.2, 3.9+0.2*float64(lineCount(texts...)))
	if p.Legend.Beside {
		width, height = request.size(5+letterWidth*usualText*float64(widest(texts...)+6),
			min(9, max(4.5, 1.2+0.17*float64(lineCount(texts...)))))
		texts = labels(groups, nameWidth, int((height-1)/(lineHeight*smallText)))
	}
	n := float64(len(scores) / 2)
	for k, g := range groups {
		points := Layer{
			Kind: "points", Label: texts[k], Fill: colour(k) + "A6", Shape: k % shapeCount,
			Size: math.Sqrt(max(4, min(24, 20000/n))),
		}
		if isRare := float64(len(g.rows)) <= min(100, n/float64(len(groups))/2.5); isRare {
			points.Fill, points.Colour, points.Size = colour(k), black, 7.5
		}
		for _, i := range g.rows {
			points.add(scores[2*i], scores[2*i+1])
		}
		p.Layers = append(p.Layers, points)
	}
	p = p.finish(width, height)
	if marks != nil {
		p.Layers = append(p.Layers, tags(p, marks, width/2-0.8, height-1))
	}
	return single(p, width, height), nil
}

// tagged returns a tag for each group, if there are too many to tell apart by colour. A tag is the group's name.
// If any name is too long for that, they are letters, and the groups come back with those before their names.
func tagged(groups []group) ([]group, []string) {
	const tagWidth, letters = 8, 26
	if len(groups) <= len(okabeIto) {
		return groups, nil
	}
	var marks []string
	for _, g := range groups {
		marks = append(marks, g.name)
	}
	if widest(marks...) <= tagWidth {
		return groups, marks
	}
	groups = slices.Clone(groups)
	for k := range groups {
		marks[k] = strings.Repeat(string(rune('A'+k%letters)), 1+k/letters)
		groups[k].name = marks[k] + ": " + groups[k].name
	}
	return groups, marks
}

// tags writes each group's tag at its middle, or as near as is free.
func tags(p Panel, marks []string, width, height float64) Layer {
	const size, goldenAngle = 8, 2.39996
	layer := Layer{Kind: "texts", Colour: black, Fill: white + "D9", Size: size, Align: 0.5}
	marks = marks[:min(len(marks), 2*paletteSize)]
	longest := widest(marks...)
	across := (p.X.Limits[1] - p.X.Limits[0]) / max(width, 1) * float64(longest+1) * letterWidth * size
	down := (p.Y.Limits[1] - p.Y.Limits[0]) / max(height, 1) * 1.1 * lineHeight * size
	isTaken := func(x, y float64) bool {
		for k := range layer.X {
			if math.Abs(x-layer.X[k]) < across && math.Abs(y-layer.Y[k]) < down {
				return true
			}
		}
		return false
	}
	median := func(values []float64) float64 { return slices.Sorted(slices.Values(values))[len(values)/2] }
	for k, mark := range marks {
		if len(p.Layers[k].X) == 0 {
			continue
		}
		middleX, middleY := median(p.Layers[k].X), median(p.Layers[k].Y)
		x, y := middleX, middleY
		for turn := 1.0; isTaken(x, y); turn++ {
			sin, cos := math.Sincos(turn * goldenAngle)
			x, y = middleX+across*cos*math.Sqrt(turn)/3, middleY+down*sin*math.Sqrt(turn)/3
		}
		layer.write(x, y, mark)
	}
	return layer
}
