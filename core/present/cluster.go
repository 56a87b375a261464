package present

import (
	"fmt"
	"math"
	"slices"

	"gowci/core"
)

// Cluster is the result of [core.Cluster].
type Cluster struct{ core.ClusterResult }

func (c *Cluster) cuts() int { return c.ClusterSizes[0] + c.ClusterSizes[1] - 1 }

// Check implements [Subject].
func (c *Cluster) Check() error {
	return whole(c.cuts() > 0 && len(c.Scores) == 2*len(c.Labels) && len(c.CutPositions) == len(c.CutStatistics) &&
		allBelow(c.Labels, 2))
}

// Report implements [Subject].
func (c *Cluster) Report(int) Report {
	r := Report{
		Title: fmt.Sprintf("WCI clustering: %d rows", len(c.Labels)),
		Table: [][]string{
			{"g", "index", "sizes"}, {plain(c.G), fmt.Sprintf("%.4f", c.Statistic), sizes(c.ClusterSizes)},
		},
		Remarks: []string{"Any data can be split; wci_sigclust tests whether this means anything."},
	}
	r.addNotes(c.Reading, c.Warnings)
	return r
}

// Figure implements [Subject].
func (c *Cluster) Figure(base int, request Request) (*Figure, error) {
	return drawings{
		"scores": func() (*Figure, error) {
			return scoresFigure(c.Scores, sides(c.Labels, c.Scores, nil, base), request)
		},
		"sweep": func() (*Figure, error) { return c.sweepFigure(request) },
	}.draw(request)
}

func (c *Cluster) sweepFigure(request Request) (*Figure, error) {
	if components := len(c.CutPositions) / c.cuts(); request.Component < 1 || request.Component > components {
		return nil, invalid("component must be from 1 to %d, got %d", components, request.Component)
	}
	curve := Layer{Kind: "line", Colour: blue, Size: 1.5}
	for at := (request.Component - 1) * c.cuts(); at < request.Component*c.cuts(); at++ {
		if !math.IsNaN(c.CutStatistics[at]) {
			curve.add(c.CutPositions[at], c.CutStatistics[at])
		}
	}
	least := slices.Min(curve.Y)
	p := Panel{
		Title: "g = " + plain(c.G), X: Axis{Label: fmt.Sprintf("cut along PC%d", request.Component)},
		Y: Axis{Label: "weighted cluster index"},
		Layers: append(dotted(curve, 200), rule("vertical", curve.X[slices.Index(curve.Y, least)], red, 1,
			fmt.Sprintf("minimum: %.3f", least))),
	}
	width, height := request.size(5.2, 3.8)
	return single(p.finish(width, height), width, height), nil
}
