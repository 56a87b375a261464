package present

import (
	"cmp"
	"math"
	"slices"
)

// Figure is a plot as plain geometry. Lengths are in inches, and sizes of text and
// markers in points.
type Figure struct {
	Width   float64 `name:"width"`
	Height  float64 `name:"height"`
	Title   string  `name:"title"`
	Columns int     `name:"columns"` // panels in each row
	Panels  []Panel `name:"panels"`
}

// Panel is one pair of axes. Its legend lists the layers that have a label.
type Panel struct {
	Title  string  `name:"title"`
	X      Axis    `name:"x"`
	Y      Axis    `name:"y"`
	Bare   bool    `name:"bare"` // no axis lines or tick marks
	Layers []Layer `name:"layers"`
	Legend Legend  `name:"legend"`
}

// Axis runs from its first limit to its second, which may be the smaller.
type Axis struct {
	Label    string     `name:"label"`
	Limits   [2]float64 `name:"limits"`
	Log      bool       `name:"log"`
	Ticks    []float64  `name:"ticks,optional"` // nil leaves them to the host
	Texts    []string   `name:"texts,optional"` // one for each tick, in place of its number
	TextSize float64    `name:"text_size,optional"`
	Far      bool       `name:"far"`     // on the right
	Upright  bool       `name:"upright"` // texts read upwards
}

// Legend lies outside the data, above it or beside it.
type Legend struct {
	Beside   bool    `name:"beside"`
	Columns  int     `name:"columns"`
	TextSize float64 `name:"text_size"`
	Framed   bool    `name:"framed"` // or its markers would pass for data
}

// Layer is marks of one kind and style.
type Layer struct {
	// Kind is "boxes" or "segments" from (X, Y) to (X2, Y2); "line", "points" or "texts"
	// at (X, Y); or "vertical" or "horizontal", a line across the panel at X or Y.
	Kind  string    `name:"kind"`
	Label string    `name:"label"`
	X     []float64 `name:"x"`
	Y     []float64 `name:"y"`
	X2    []float64 `name:"x2"`
	Y2    []float64 `name:"y2"`
	Texts []string  `name:"texts"`

	Colour string  `name:"colour,optional"` // of lines, outlines and text, as #RRGGBB or #RRGGBBAA
	Fill   string  `name:"fill,optional"`   // of boxes and markers, or behind text
	Size   float64 `name:"size"`            // of a line's width, a marker or text
	Shape  int     `name:"shape"`           // circle, triangle, square, diamond, inverted triangle
	Dashes int     `name:"dashes"`          // solid, dashed, dotted, dash-dotted
	Align  float64 `name:"align"`           // the part of a text that lies left of X
}

const (
	shapeCount, dashCount = 5, 4

	usualText, leastText = 9.0, 5.0
	// A character's mean width and a line's height, in inches for each point of size.
	letterWidth, lineHeight = 0.6 / 72, 1.25 / 72
)

func (l *Layer) add(x, y float64) { l.X, l.Y = append(l.X, x), append(l.Y, y) }

func (l *Layer) span(x, y, x2, y2 float64) {
	l.add(x, y)
	l.X2, l.Y2 = append(l.X2, x2), append(l.Y2, y2)
}

func (l *Layer) write(x, y float64, text string) {
	l.add(x, y)
	l.Texts = append(l.Texts, text)
}

func rule(kind string, at float64, colour string, dashes int, label string) Layer {
	l := Layer{Kind: kind, Colour: colour, Size: 2, Dashes: dashes % dashCount, Label: label}
	if kind == "vertical" {
		l.X = []float64{at}
	} else {
		l.Y = []float64{at}
	}
	return l
}

// size returns the room that the caller has, or else the room wanted.
func (r Request) size(width, height float64) (float64, float64) {
	if r.Title != "" && r.Height > 0 {
		r.Height -= 0.3
	}
	return cmp.Or(r.Width, width), cmp.Or(r.Height, height)
}

func single(p Panel, width, height float64) *Figure {
	return &Figure{Width: width, Height: height, Columns: 1, Panels: []Panel{p}}
}

// fitting is the size of text at which so many characters and lines fill the room.
func fitting(characters, lines int, width, height float64) float64 {
	across, down := width/(letterWidth*float64(characters)), height/(lineHeight*float64(lines))
	return max(leastText, min(usualText, across, down))
}

// finish sets the limits that are not yet set, and places the legend in a panel of this size.
func (p Panel) finish(width, height float64) Panel {
	var xs, ys []float64
	var labels []string
	for _, l := range p.Layers {
		xs, ys = append(append(xs, l.X...), l.X2...), append(append(ys, l.Y...), l.Y2...)
		if l.Label != "" {
			labels = append(labels, l.Label)
		}
	}
	p.X.cover(xs)
	p.Y.cover(ys)
	const key = 6 // the width of an entry's mark and margins, in characters
	entry, lines := widest(labels...)+key, lineCount(labels...)
	if p.Legend.Beside {
		p.Legend.Columns, p.Legend.TextSize = 1, fitting(entry, lines*11/10+1, width/2, height-0.9)
		return p
	}
	p.Legend.TextSize = fitting(entry, 1, width-0.8, height)
	p.Legend.Columns = max(1, min(len(labels), int((width-0.8)/(letterWidth*p.Legend.TextSize*float64(entry)))))
	return p
}

// cover gives the values a margin, unless the axis has its limits.
func (a *Axis) cover(values []float64) {
	if a.Limits != [2]float64{} || len(values) == 0 {
		return
	}
	low, high := slices.Min(values), slices.Max(values)
	if a.Log {
		margin := math.Pow(max(high/low, 2), 0.05)
		a.Limits = [2]float64{low / margin, high * margin}
		return
	}
	margin := cmp.Or(high/20-low/20, math.Abs(high)/20, 1)
	a.Limits = [2]float64{low - margin, high + margin}
}

// roundTicks returns at most the given number of round values in the limits, at least step apart.
func roundTicks(limits [2]float64, most int, step float64) []float64 {
	step = max(step, (limits[1]-limits[0])/float64(most))
	unit := math.Pow(10, math.Floor(math.Log10(step)))
	for _, multiple := range []float64{1, 2, 5, 10} {
		if multiple*unit >= step {
			step = multiple * unit
			break
		}
	}
	ticks := []float64{}
	for k := math.Ceil(limits[0] / step); k*step <= limits[1] && len(ticks) <= most; k++ {
		ticks = append(ticks, k*step)
	}
	return ticks
}

// histogram counts the values in bins of the given width from start on.
func histogram(values []float64, start, width float64, fill string) Layer {
	counts := make([]float64, int((slices.Max(values)-start)/width)+1)
	for _, x := range values {
		counts[int((x-start)/width)]++
	}
	bars := Layer{Kind: "boxes", Fill: fill}
	for k, height := range counts {
		if height > 0 {
			bars.span(start+float64(k)*width, 0, start+float64(k+1)*width, height)
		}
	}
	return bars
}

// stack lifts each bar of upper onto the bar of lower that has its place. Bars that hid each other would
// show one hump that was cut in two as two.
func stack(lower Layer, upper *Layer) {
	for k, x := range upper.X {
		if at := slices.Index(lower.X, x); at >= 0 {
			upper.Y[k], upper.Y2[k] = lower.Y2[at], lower.Y2[at]+upper.Y2[k]
		}
	}
}

// counting is the axis of a histogram's heights.
func counting(label string, bars Layer) Axis {
	limits := [2]float64{0, 1.05 * slices.Max(bars.Y2)}
	return Axis{Label: label, Limits: limits, Ticks: roundTicks(limits, 6, 1)}
}

// listing is an axis with a line of text at 0, 1, 2 and so on, from the top down.
func listing(texts []string, size float64) Axis {
	a := Axis{Limits: [2]float64{float64(len(texts)) - 0.5, -0.5}, Texts: texts, TextSize: size}
	for k := range texts {
		a.Ticks = append(a.Ticks, float64(k))
	}
	return a
}
