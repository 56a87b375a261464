package present

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"
)

// chosenGs returns the places in t.Gs of the exponents that the request asks for.
func (t *Test) chosenGs(request Request) (places []int, err error) {
	gs := t.Gs
	switch {
	case request.G != nil:
		gs = request.G
	case request.Axes == 1:
		gs = []float64{t.G}
	case request.Axes > 1 && request.Axes != len(gs):
		return nil, invalid("ax must be one axes or %d, one for each g, got %d", len(gs), request.Axes)
	}
	for _, g := range gs {
		places = append(places, slices.Index(t.Gs, g))
	}
	if len(places) == 0 || slices.Contains(places, -1) {
		return nil, invalid("g must be among %s, got %v", strings.Trim(fmt.Sprint(t.Gs), "[]"), gs)
	}
	return places, nil
}

// panelForEachG draws the null at each chosen g, whose legend takes so many lines.
func (t *Test) panelForEachG(request Request, lines int, draw func(k int, isNarrow bool) Panel) (*Figure, error) {
	places, err := t.chosenGs(request)
	if err != nil {
		return nil, err
	}
	f := &Figure{Columns: min(len(places), 3)}
	rows := func() float64 { return float64((len(places) + f.Columns - 1) / f.Columns) }
	f.Width, f.Height = request.size(3.5*float64(f.Columns)+0.3, (3+0.2*float64(lines))*rows())
	across, down := f.Width/float64(f.Columns), f.Height/float64(len(places))
	stacked := request.Axes == 0 && len(places) > 1 && (across < 3 && down >= 2 || across < 1.8 && down >= 0.8)
	if stacked {
		f.Columns = 1
	}
	for place, k := range places {
		p := draw(k, stacked || across < 3)
		p.Title, p.Y, p.Legend.Beside = "g = "+plain(t.Gs[k]), counting("null draws", p.Layers[0]), stacked
		height := f.Height / rows()
		if stacked && down < 2 { // the panels share their axes' labels, and the legend says which g it is
			height += 0.7
			p.Y.Label, p.Y.Ticks = "draws", []float64{}
			if first := slices.IndexFunc(p.Layers, func(l Layer) bool { return l.Label != "" }); first >= 0 {
				p.Title, p.Layers[first].Label = "", p.Title+", "+p.Layers[first].Label
			}
			if place < len(places)-1 {
				p.X.Label = ""
			}
		}
		p = p.finish(f.Width/float64(f.Columns), height)
		if p.X.Ticks == nil {
			p.X.Ticks = roundTicks(p.X.Limits, 5, 0)
		}
		f.Panels = append(f.Panels, p)
	}
	return f, nil
}

func strongest(tests []Test) Test {
	return slices.MinFunc(tests, func(a, b Test) int { return cmp.Compare(a.ZScore, b.ZScore) })
}

// nullFigure marks each test's index on the histogram of the draws that they share.
func nullFigure(tests []Test, request Request) (*Figure, error) {
	first, names := strongest(tests), make([]string, len(tests))
	for j, t := range tests {
		names[j] = fold(t.Name, 26, 2)
	}
	lines, areLong := lineCount(names...), widest(names...) > 12
	if areLong {
		lines += len(names)
	}
	figure, err := first.panelForEachG(request, lines, func(k int, isNarrow bool) Panel {
		colon := ": "
		if isNarrow || areLong {
			colon = ":\n"
		}
		draws := make([]float64, first.NSim)
		for i := range draws {
			draws[i] = first.NullStatistics[i*len(first.Gs)+k]
		}
		low, high := slices.Min(draws), slices.Max(draws)
		p, reach := Panel{X: Axis{Label: "index (lower is stronger)"}, Layers: make([]Layer, 1)}, high-low
		for j, t := range tests {
			index := t.TestedStatistics[k]
			reach = max(reach, high-index, index-low)
			p.Layers = append(p.Layers, rule("vertical", index, colour(j+1), j,
				fmt.Sprintf("%s%sz = %.2f, %s", names[j], colon, t.ZScores[k], withP(drawnP(t.PValues[k], t.NSim)))))
		}
		// Bins of a least width keep the null visible when a line is far from it.
		width := max((high-low)/30, reach/150, 1e-9)
		if len(tests) > 1 {
			p.Layers[0] = histogram(draws, low, width, grey)
			return p
		}
		// A bin ends at the line, so that the draws which make up p have bars of their own.
		index := first.TestedStatistics[k]
		start := math.Nextafter(index, 2) - width*math.Ceil((index-low)/width+1e-9)
		p.Layers[0] = histogram(draws, start, width, grey)
		counted := Layer{Kind: "boxes", Fill: colour(1) + "80"}
		if strong := slices.DeleteFunc(draws, func(draw float64) bool { return draw > index }); len(strong) > 0 {
			counted = histogram(strong, start, width, counted.Fill)
		}
		counted.Label = "draws as strong"
		p.Layers = append(p.Layers, counted)
		return p
	})
	if err == nil && len(tests) == 1 && len(figure.Panels) > 1 && request.Axes == 0 {
		figure.Title = withP(drawnP(first.PValue, first.NSim)) + ", allowing for the choice of g"
	}
	return figure, err
}

// rankingFigure gives each of many labelings a line, since their marks on one histogram would merge.
func rankingFigure(tests []Test, request Request) (*Figure, error) {
	first := strongest(tests)
	request.Axes = 0
	places, err := first.chosenGs(request)
	if err != nil {
		return nil, err
	}
	p := Panel{X: Axis{Label: "z-score (lower is stronger)"}, Layers: []Layer{rule("vertical", 0, grey, 0, "")}}
	var names []string
	for _, t := range tests {
		names = append(names, fmt.Sprintf("%s (%s)", shorten(t.Name, 50), withP(drawnP(t.PValue, t.NSim))))
	}
	for j, k := range places {
		points := Layer{
			Kind: "points", Label: "g = " + plain(first.Gs[k]), Fill: colour(j) + "D0", Shape: j % shapeCount, Size: 6,
		}
		for row, t := range tests {
			points.add(t.ZScores[k], float64(row))
		}
		p.Layers = append(p.Layers, points)
	}
	width, height := request.size(4+letterWidth*usualText*float64(widest(names...)), 1.4+0.19*float64(len(tests)))
	p.Y, p.Legend.Framed = listing(names, fitting(widest(names...), len(names), width/2, height-1.2)), true
	return single(p.finish(width/2+0.8, height), width, height), nil
}

func (t *Test) sizesFigure(request Request) (*Figure, error) {
	half := float64((t.ClusterSizes[0] + t.ClusterSizes[1]) / 2)
	width := math.Ceil(half / 40)
	return t.panelForEachG(request, 1, func(k int, _ bool) Panel {
		smaller := make([]float64, t.NSim)
		for i := range smaller {
			smaller[i] = float64(t.NullSizes[i*len(t.Gs)+k])
		}
		limits := [2]float64{0, half + width}
		p := Panel{
			X:      Axis{Label: "rows in the smaller cluster", Limits: limits, Ticks: roundTicks(limits, 6, 1)},
			Layers: []Layer{histogram(smaller, 0.5, width, grey)},
		}
		if size := t.sizeAt(k); size > 0 {
			p.Layers = append(p.Layers, rule("vertical", float64(size), red, 0, fmt.Sprintf("tested split: %d", size)))
		}
		return p
	})
}

func (t *Test) eigenvaluesFigure(request Request) (*Figure, error) {
	if top := t.Eigenvalues[0]; !(top > 0 && top <= math.MaxFloat64) {
		return nil, invalid("the eigenvalues are beyond the range of doubles; rescale X to plot them")
	}
	p := Panel{X: Axis{Label: "component", Log: len(t.Eigenvalues) > 100}, Y: Axis{Label: "eigenvalue", Log: true}}
	for k, values := range [][]float64{t.Eigenvalues, t.NullEigenvalues} {
		curve := Layer{
			Kind: "line", Label: []string{"sample", t.nullName() + " null"}[k], Colour: colour(k), Dashes: k, Size: 1.5,
		}
		for rank, value := range values {
			if value > 0 {
				curve.add(float64(rank+1), value)
			}
		}
		p.Layers = append(p.Layers, dotted(curve, 30)...)
	}
	label := "noise"
	if t.NoiseVariance > 0 {
		if name := t.nullName(); name != "soft" && name != "hard" {
			label += " (not used)"
		}
		p.Layers = append(p.Layers, rule("horizontal", t.NoiseVariance, black, 2, label))
	}
	width, height := request.size(5.2, 3.8)
	p = p.finish(width, height)
	if !p.X.Log {
		p.X.Ticks = roundTicks(p.X.Limits, 8, 1)
	}
	return single(p, width, height), nil
}

// dotted marks the points of a curve that has few.
func dotted(curve Layer, most int) []Layer {
	if len(curve.X) > most {
		return []Layer{curve}
	}
	return []Layer{curve, {Kind: "points", X: curve.X, Y: curve.Y, Fill: curve.Colour, Size: 4}}
}
