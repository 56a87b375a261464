// Package valley gives the p-value of a split: whether a stretch of low density separates its two sides.
// It follows docs/valley-formula.md step for step, and constants.go holds every number that enters it.
//
//  1. the rows           space.go, with ties.go, wild.go and frame.go
//  2. the bound          bound.go
//  3. the scores         scores.go, windows.go
//  4. the valley route   dip.go
//  5. the tail route     tail.go
//  6. the result         pvalue.go
//
// Package propose finds the splits to test, and package valleytree grows trees of them.
package valley

import (
	"slices"

	"gowci/core/internal/kernel"
	"gowci/core/internal/labeling"
	"gowci/core/internal/linalg"
	"gowci/core/internal/rows"
	"gowci/core/internal/work"
	"gowci/core/terms"
)

// MethodVersion rises whenever the same input can give another p-value.
const MethodVersion = 4

// Evidence is the test of one split.
type Evidence struct {
	LogP       float64     // the natural log of the p-value: finite, and at most 0
	Route      terms.Route // empty if LogP is 0
	Labels     []int32
	Components int
	// Projection is each row's score on the components that gave the p-value, with side 1 higher.
	Projection []float64
	Gap        [2]float64 // the dip's ends among those scores, low first; both 0 if LogP is
	Confounded bool       // no batch holds both sides, so the split cannot be tested
	Separation float64    // of the sides among those scores, in their robust deviations
}

// Test tests labels of 0 and 1, however they were chosen. A search's own split pays more on the tail route.
func (s *Space) Test(team *work.Team, labels []int32, isSearch bool) (e Evidence) {
	team.Scope(func(team *work.Team) {
		s := s.Arranged(labeling.LargerFirst(slices.Clone(labels)))
		t := NewTester(team, s.Frame)
		found := t.Test(t.Fit(team, s.InFrame(labels)), isSearch)
		clear(t.scores)
		if found.Components > 0 {
			t.Score(t.scores, found)
		}
		e = Evidence{
			LogP: found.LogP, Route: found.Route, Labels: labels, Components: found.Components, Gap: found.Gap,
			Projection: EveryRow(s, t.scores), Confounded: t.Confounds(found.Split),
			Separation: t.separation(found.Split),
		}
	})
	return e
}

// Bytes is the peak working memory of a call on rows of this shape, with so many tests of splits at once.
func Bytes(shape rows.Shape, atOnce int) float64 {
	const fixed, perRowOfTest = 24 << 20, 300
	n, d := float64(kernel.Pad(shape.N)), shape.Width()
	side := float64(linalg.Stride(min(shape.N, d)))
	scores := (side + float64(d)) * min(side, maxComponents+kernel.Group)
	return 8*(n*float64(linalg.Stride(d))+side*side+scores) + perRowOfTest*n*float64(atOnce) + fixed
}
