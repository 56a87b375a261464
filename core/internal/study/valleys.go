package study

import (
	"gowci/core/internal/reduce"
	"gowci/core/internal/resources"
	"gowci/core/internal/truncated"
	"gowci/core/internal/valley"
	"gowci/core/internal/work"
)

// ValleyBytes is the memory of one valley test or tree, beside what [Study.Run] prepares.
func (s *Study) ValleyBytes(threads int) float64 {
	d := s.D
	if s.IsLarge() {
		d = truncated.Width
	}
	perThread := float64(resources.Threads(threads)-1) * valley.TestBytes(s.N)
	return valley.Bytes(s.N, d) + perThread + resources.ResultCopies*20*float64(s.N)
}

// ForValleys returns the samples as package valley takes them, and ends the call if they have nothing
// to test. Outline, if not nil, is lent centred rows with their first two components.
func (s *Study) ForValleys(team *work.Team, outline func(*work.Team, *reduce.Centred)) reduce.Source {
	large, isLarge := s.X.(*truncated.Matrix)
	if isLarge {
		s.RequireVariance(large.VariesWithin(s.Batches))
		s.checkCounts(large.Counts())
	}
	x := valley.Prepare(team, s.X, s.Batches)
	team.Scope(func(team *work.Team) {
		data := reduce.Centre(team, valley.Outline(x))
		if !isLarge {
			s.RequireVariance(data.VariesWithin(team, s.Batches))
			s.checkCounts(data.LooksLikeCounts, data.Exponent)
		}
		if outline != nil {
			outline(team, data.WithinBatches(team, s.Batches))
		}
	})
	return x
}

// checkCounts lets ratings and small counts pass. The test copes with those, but not with the skew of large ones.
func (s *Study) checkCounts(looksLikeCounts bool, exponent int) {
	const largeCounts = 7
	if looksLikeCounts && exponent >= largeCounts {
		s.Warnings.Add(WarnRawCounts, "X looks like raw counts, in which the most abundant features and the "+
			"depth of each sample drown the rest; normalise and log-transform counts first")
	}
}
