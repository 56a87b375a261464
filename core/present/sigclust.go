package present

import (
	"fmt"
	"slices"
	"strings"

	"gowci/core"
)

// Test is the result of [core.SigClust].
type Test struct {
	core.Result
	Name       string   `name:"name,optional"` // of the labeling, in a [Comparison]
	LabelNames []string `name:"label_names"`   // for each value of Labels; nil to number them
}

// Check implements [Subject].
func (t *Test) Check() error {
	gs := len(t.Gs)
	return whole(gs > 0 && t.NSim > 0 && sameLength(gs, t.Statistics, t.TestedStatistics, t.ZScores, t.PValues,
		t.NullMeans, t.NullSDs) &&
		len(t.NullStatistics) == gs*t.NSim && len(t.NullSizes) == gs*t.NSim && len(t.Eigenvalues) > 0 &&
		len(t.Scores) == 2*len(t.Labels) && allBelow(t.Labels, max(2, len(t.LabelNames))))
}

func (t *Test) title() string {
	return fmt.Sprintf("Weighted SigClust: %d rows, %d features, %s null, %d draws, seed %d",
		t.ClusterSizes[0]+t.ClusterSizes[1], len(t.Eigenvalues), t.nullName(), t.NSim, t.Seed)
}

func (t *Test) nullName() string { return t.Null.Choices()[t.Null] }

// splitPhrase is the subject of a sentence about a split.
func splitPhrase(searched bool, groups []group) string {
	if searched {
		return fmt.Sprintf("The best split found, into %d and %d rows,", len(groups[0].rows), len(groups[1].rows))
	}
	return fmt.Sprintf("The split into %s (%d) and %s (%d)",
		shorten(groups[0].name, 30), len(groups[0].rows), shorten(groups[1].name, 30), len(groups[1].rows))
}

func (t *Test) finding(base int) string {
	strength, choice := "stronger", ""
	if t.PValue > core.VerdictLevel {
		strength = "not significantly stronger"
	}
	if len(t.Gs) > 1 {
		choice = ", allowing for the choice of g"
	}
	return fmt.Sprintf("%s is %s than one Gaussian would give (%s%s).",
		splitPhrase(t.Searched, sides(t.Labels, t.Scores, t.LabelNames, base)), strength,
		withP(drawnP(t.PValue, t.NSim)), choice)
}

// ownIndex says where the index that was tested is not that of the given labels.
func (t *Test) ownIndex() []string {
	var places []string
	for k, g := range t.Gs {
		if own := fmt.Sprintf("%.4f", t.Statistics[k]); own != fmt.Sprintf("%.4f", t.TestedStatistics[k]) {
			places = append(places, fmt.Sprintf("%s at g = %s", own, plain(g)))
		}
	}
	if places == nil {
		return nil
	}
	const remark = "The table shows the index that was tested. The labels%s have a lower one (%s), but are " +
		"credited only with what the search finds, since the null draws are too."
	return []string{fmt.Sprintf(remark, t.ofName(), strings.Join(places, ", "))}
}

func (t *Test) ofName() string {
	if t.Name == "" {
		return ""
	}
	return " of " + shorten(t.Name, nameWidth)
}

// testedIndex is the index behind ZScore.
func (t *Test) testedIndex() float64 { return t.TestedStatistics[max(0, slices.Index(t.Gs, t.G))] }

// Report implements [Subject].
func (t *Test) Report(base int) Report {
	r := Report{Title: t.title(), Table: [][]string{{"g", "index", "null mean", "null sd", "z", "p"}}}
	r.Remarks = slices.Concat([]string{t.finding(base)}, t.verdict(), t.rareSplit(base), t.ownIndex())
	for k, g := range t.Gs {
		r.Table = append(r.Table, []string{
			plain(g), fmt.Sprintf("%.4f", t.TestedStatistics[k]), fmt.Sprintf("%.4f", t.NullMeans[k]),
			fmt.Sprintf("%.4f", t.NullSDs[k]), fmt.Sprintf("%.2f", t.ZScores[k]), drawnP(t.PValues[k], t.NSim),
		})
	}
	r.addNotes(t.Reading, t.Warnings)
	return r
}

// Figure implements [Subject].
func (t *Test) Figure(base int, request Request) (*Figure, error) {
	return drawings{
		"null": func() (*Figure, error) {
			named := *t
			named.Name = "labels"
			if t.Searched {
				named.Name = "best split"
			}
			return nullFigure([]Test{named}, request)
		},
		"scores": func() (*Figure, error) {
			return scoresFigure(t.Scores, sides(t.Labels, t.Scores, t.LabelNames, base), request)
		},
		"valley": func() (*Figure, error) {
			if t.Valley == nil {
				return nil, invalid("this result was saved without a valley test; run the test again to plot one")
			}
			v := Valley{*t.Valley, t.LabelNames}
			v.Labels = t.Labels
			if v.Check() != nil {
				return nil, whole(false)
			}
			return v.projectionFigure(base, request)
		},
		"sizes":       func() (*Figure, error) { return t.sizesFigure(request) },
		"eigenvalues": func() (*Figure, error) { return t.eigenvaluesFigure(request) },
	}.draw(request)
}

// Comparison is the results of [core.Compare].
type Comparison struct {
	Results []Test `name:"results"`
}

// Check implements [Subject].
func (c *Comparison) Check() error {
	for k := range c.Results {
		if c.Results[k].Check() != nil || len(c.Results[k].Gs) != len(c.Results[0].Gs) {
			return whole(false)
		}
	}
	return nil
}

// Report implements [Subject].
func (c *Comparison) Report(int) Report {
	header, verdicts := []string{"labeling", "sizes", "g", "index", "z", "p", "valley p", "verdict"}, c.verdicts()
	if verdicts == nil { // saved without them
		header = header[:len(header)-2]
	}
	r := Report{
		Title: "No labelings", Table: [][]string{header}, TextColumns: []int{0, 7},
		Remarks: append([]string{"Each p-value allows for the choice of g, and for the other labelings."}, verdicts...),
	}
	for _, t := range c.Results {
		valley := ""
		r.Title = t.title()
		if t.Valley != nil {
			valley = exactP(t.Valley.PValue)
		}
		r.Table = append(r.Table, []string{
			shorten(t.Name, nameWidth), sizes(t.ClusterSizes), plain(t.G), fmt.Sprintf("%.4f", t.testedIndex()),
			fmt.Sprintf("%.2f", t.ZScore), drawnP(t.PValue, t.NSim), valley,
			strings.ReplaceAll(string(t.Verdict), "_", " "),
		}[:len(header)])
		if t.testedIndex() != t.Statistic {
			r.Remarks = append(r.Remarks, t.ownIndex()...)
		}
		r.addNotes(t.Reading, t.Warnings)
	}
	return r
}

// Figure implements [Subject].
func (c *Comparison) Figure(_ int, request Request) (*Figure, error) {
	return drawings{"null": func() (*Figure, error) {
		switch {
		case len(c.Results) == 0:
			return nil, invalid("there are no labelings to plot")
		case len(c.Results) > dashCount && request.Axes <= 1:
			return rankingFigure(c.Results, request)
		default:
			return nullFigure(c.Results, request)
		}
	}}.draw(request)
}
