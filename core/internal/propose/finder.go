// Package propose finds the splits that are worth a valley test, and chooses among those tested.
// It is heuristic, and has no part in the formula of package valley.
package propose

import (
	"cmp"
	"math"
	"slices"

	"gowci/core/internal/labeling"
	"gowci/core/internal/valley"
	"gowci/core/internal/work"
)

// Finder works on the splits of one space. It is valid within the scope that made it.
type Finder struct {
	*valley.Frame
	team    *work.Team
	space   *valley.Space
	seed    uint64
	crew    crew
	testers []*valley.Tester // one for each thread
}

// NewFinder takes the seed that samples rows.
func NewFinder(team *work.Team, space *valley.Space, seed uint64) *Finder {
	f := &Finder{Frame: space.Frame, team: team, space: space, seed: seed, crew: newCrew(team, space.Frame)}
	for range team.Threads() {
		f.testers = append(f.testers, valley.NewTester(team, space.Frame))
	}
	return f
}

// Best tests the best split that the search finds, and gives its best attempt if that has no dip.
func Best(team *work.Team, space *valley.Space, seed uint64) valley.Evidence {
	var labels []int32
	team.Scope(func(team *work.Team) {
		f := NewFinder(team, space, seed)
		found := f.Search(math.Log(UsualLevel), valley.FewestMinority)
		// A cut at the dip is tidier, but may cost some significance.
		if again := f.testers[0].Test(f.AtTheDip(found), true); again.LogP <= nearlyAsGood*found.LogP {
			found = again
		}
		labels = f.FoundSides(found.Split)
	})
	if !slices.Contains(labels, 0) || !slices.Contains(labels, 1) {
		labels = labeling.OfMembers(space.Order.Rows[:1], len(labels))
	}
	return space.Test(team, labeling.LargerFirst(labels), true)
}

// Search tests the splits that it proposes. Of those that reach the limit and are nearly as significant
// as the best, it returns the most prominent, since a clump within a cluster often has the deeper dip.
func (f *Finder) Search(limit float64, fewestRows int) valley.Finding {
	var splits []*valley.Split
	if f.N >= 2*valley.FewestMinority && f.D > 0 {
		splits = append(f.crew.proposals(f.seed), f.crew.dipCuts(f.seed)...)
	}
	splits = slices.DeleteFunc(splits, func(s *valley.Split) bool { return s.Minority < fewestRows })
	if len(splits) == 0 {
		return valley.Finding{Split: f.Fit(f.team, labeling.OfMembers([]int32{0}, f.N))}
	}
	findings, best := f.testAll(splits, true)
	enough := min(limit, nearlyAsGood*best.LogP)
	for _, found := range findings {
		if found.LogP <= enough && f.prominence(found.Split) > f.prominence(best.Split) {
			best = found
		}
	}
	return best
}

func (f *Finder) testAll(splits []*valley.Split, isSearch bool) (findings []valley.Finding, best valley.Finding) {
	findings = make([]valley.Finding, len(splits))
	f.team.Each(len(splits), func(worker, k int) { findings[k] = f.testers[worker].Test(splits[k], isSearch) })
	return findings, slices.MinFunc(findings, func(a, b valley.Finding) int { return cmp.Compare(a.LogP, b.LogP) })
}

// prominence grows with the distance between the sides and, more slowly, with their balance.
func (f *Finder) prominence(s *valley.Split) (squares float64) {
	for j, length := range f.Lengths {
		step := s.Sum[j] * length / s.Spread
		squares += step * step
	}
	return squares * math.Sqrt(s.Spread)
}

// Describe is [valley.Tester.Describe].
func (f *Finder) Describe(found valley.Finding) (separation float64, p valley.Profile) {
	return f.testers[0].Describe(found)
}
