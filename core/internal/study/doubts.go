package study

import (
	"slices"

	"gowci/core/internal/design"
	"gowci/core/internal/fault"
	"gowci/core/internal/inspect"
	"gowci/core/internal/rows"
	"gowci/core/internal/work"
	"gowci/core/terms"
)

// Inspector adds to the study's warnings.
func (s *Study) Inspector(team *work.Team) inspect.Inspector {
	return inspect.Inspector{
		Warnings: &s.Warnings, Team: team, Names: s.Names, Columns: s.Dims,
		IsDistances: s.isDistances(), Lenient: s.FromClusterer || !s.call.IsTest,
	}
}

func (s *Study) inspect(team *work.Team) {
	c, x := s.Inspector(team), s.RowsInUse(s.Whole)
	c.Data(s.Whole)
	if !s.isDistances() {
		c.Codes(x)
	}
	for _, labels := range s.RowLabels {
		c.Given(x, labels)
	}
}

// Survey ends a valley call whose samples are not finite or do not vary. It lets ratings and small
// counts pass, since the test copes with those, but not with the skew of large ones.
func (s *Study) Survey(team *work.Team) {
	const largeCounts = 7 // the power of two
	extent, varies := s.Samples.Survey(team)
	if !varies {
		work.Abort(rows.ErrNoVariance)
	}
	if extent.LooksLikeCounts() && extent.Exponent() >= largeCounts {
		s.Warnings.Add(terms.WarnRawCounts, "X looks like raw counts, in which the most abundant features and the "+
			"depth of each sample drown the rest; normalise and log-transform counts first")
	}
}

// Doubts returns the warnings about the input, and about these clusters of the samples.
func (s *Study) Doubts(team *work.Team, labels []int32) fault.Warnings {
	found, c := slices.Clone(s.Warnings), s.Inspector(team)
	c.Warnings = &found
	if !s.isDistances() {
		c.Split(s.RowsInUse(s.Whole), design.OfRows(s.Layout, labels))
	}
	if s.call.IsTest && s.Replicates == nil {
		c.LoneCopies(s.Measurements, labels, s.Kept)
	}
	return found
}
