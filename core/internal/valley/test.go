package valley

import (
	"math"
	"slices"

	"gowci/core/internal/kernel"
	"gowci/core/internal/labeling"
	"gowci/core/internal/linalg"
	"gowci/core/internal/search"
	"gowci/core/internal/work"
)

// Evidence is the test of one split.
type Evidence struct {
	LogP       float64 // the natural log of the p-value: finite, and at most 0
	Route      Route   // empty if LogP is 0
	Labels     []int32
	Components int
	// Projection is each row's score on the components that gave the p-value, with side 1 higher.
	Projection []float64
	Gap        [2]float64 // the dip's ends among those scores, low first; both 0 if LogP is
	Confounded bool       // no batch holds both sides, so the split cannot be tested
	Separation float64    // of the sides among those scores, in their robust deviations
}

// Test tests labels of 0 and 1, however they were chosen.
func (s *Space) Test(team *work.Team, labels []int32) Evidence { return s.test(team, labels, false) }

func (s *Space) test(team *work.Team, labels []int32, isSearch bool) (e Evidence) {
	team.Scope(func(team *work.Team) {
		s, t := s.arranged(labeling.LargerFirst(slices.Clone(labels))), newTester(team, s.frame)
		found := t.test(t.fit(team, s.inFrame(labels)), isSearch)
		clear(t.scores)
		if found.components > 0 {
			t.score(found)
		}
		e = Evidence{
			LogP: found.logP, Route: found.route, Labels: labels, Components: found.components, Gap: found.gap,
			Projection: everyRow(s, t.scores), Confounded: t.confounds(found.fit), Separation: t.separation(found.fit),
		}
	})
	return e
}

// tester holds the scratch space for working on splits of one frame, in one thread.
type tester struct {
	*frame
	team   *work.Team
	sorter *search.Sorter
	scores []float64 // with room for the padded rows
	keys   []float64
	sorted []int32
	line   line
}

func newTester(team *work.Team, f *frame) *tester {
	floats := func() []float64 { return work.Alloc[float64](team, max(f.N, f.Rows)) }
	return &tester{
		frame: f, team: team, sorter: search.NewSorter(team, f.N), scores: floats(), keys: floats(),
		sorted: work.Alloc[int32](team, f.N), line: line{team: team, values: floats(), sums: floats()},
	}
}

// finding is a split with its p-value, and what gave that.
type finding struct {
	*fit
	logP       float64
	route      Route
	components int
	gap        [2]float64
	cut        float64 // among the scores
}

func (f *frame) confounds(s *fit) bool { return len(f.batchSizes) > 1 && s.mixed == 0 }

// test is the whole formula for the p-value. A dip counts if the bound also rules out one
// Gaussian, or if it is a valley so deep that no choice of direction explains it.
func (t *tester) test(s *fit, isSearch bool) finding {
	best := finding{fit: s, components: s.components}
	if !s.isTestable() {
		return best
	}
	for rung, components := range t.ladder {
		// There are about n directions for each component but the first, and as many offsets
		// for each batch but the first.
		directions := float64(components+s.mixed-2) * math.Log(float64(t.N))
		target := best.logP
		if s.bounds[rung] >= best.logP {
			target -= directions
		}
		found := finding{fit: s, route: RouteValley, components: components}
		t.score(found)
		d := t.lay(found).valley(1+t.bend(found), target)
		t.improve(&best, found, d, min(max(d.logP, s.bounds[rung]), d.logP+directions))
	}
	if s.bound < best.logP {
		charge := max(1, math.Pow(float64(t.N), tailRowsPower)*float64(s.components*s.minority)/tailAllowance)
		if isSearch {
			charge *= tailSearch
		}
		if isSearch && s.minority == 2 { // among so many rows, two often fall together by chance
			charge *= float64(t.N)
		}
		found := finding{fit: s, route: RouteTail, components: s.components}
		t.score(found)
		d := t.lay(found).tail(math.Log(charge), best.logP)
		t.improve(&best, found, d, max(d.logP, s.bound))
	}
	return best
}

// improve takes a dip in the line last laid, if its p-value is the best so far.
func (t *tester) improve(best *finding, found finding, d dip, logP float64) {
	if logP >= best.logP {
		return
	}
	found.logP = logP
	found.gap = [2]float64{t.line.values[d.end()], t.line.values[d.skip]}
	found.cut = t.line.widestSpacing(d.window)
	if t.largerSide(found.fit) == 1 {
		distance := found.explained(found.components)
		found.gap, found.cut = [2]float64{distance - found.gap[1], distance - found.gap[0]}, distance-found.cut
	}
	*best = found
}

// score sets the scores that a finding's route looks at.
func (t *tester) score(found finding) {
	t.heldOut(t.team, t.scores, found.fit, found.components)
	if found.route == RouteTail {
		t.discountNoise(found)
	}
}

// bulkSides returns the side that counts as the bulk of each batch: the larger side, unless the
// other has most of that batch.
func (f *frame) bulkSides(s *fit) []int32 {
	larger := f.largerSide(s)
	bulkSides := slices.Repeat([]int32{larger}, len(s.ones))
	for batch := range bulkSides {
		if math.Abs(f.share(s, int32(batch))-float64(larger)) > bulkShare {
			bulkSides[batch] = 1 - larger
		}
	}
	return bulkSides
}

// lay sorts the scores of the batches that hold both sides. Each is turned so that its bulk
// is lowest, since fitted offsets could otherwise lay a valley between whole batches.
func (t *tester) lay(found finding) *line {
	distance, bulkSides := found.explained(found.components), t.bulkSides(found.fit)
	l, rows := &t.line, t.sorted[:0]
	l.smaller = 0
	for i, batch := range t.batch {
		if t.mixes(found.fit, batch) {
			t.keys[i] = -t.scores[i]
			if bulkSides[batch] == 1 {
				t.keys[i] = t.scores[i] - distance
			}
			rows = append(rows, int32(i))
			l.smaller += int(found.sides[i] ^ bulkSides[batch])
		}
	}
	t.sorter.Sort(rows, t.keys)
	l.values, l.first, l.last = l.values[:len(rows)], len(rows), 0
	misplaced := l.smaller // by a cut below the rows so far
	for j, i := range rows {
		l.values[j] = -t.keys[i]
		misplaced += 1 - 2*int(found.sides[i]^bulkSides[t.batch[i]])
		if float64(misplaced) <= misplacedShare*float64(l.smaller) {
			l.first, l.last = min(l.first, j+1), j+1
		}
	}
	return l
}

// bend is the extra depth that is asked of a dip. An even curve projects to two humps, and
// gives itself away by middle rows that lie off the line between them.
func (t *tester) bend(found finding) float64 {
	count, distance := min(t.D, topComponents), found.explained(found.components)
	if found.minority < rareRows {
		return 0
	}
	sum, rows := make([]float64, count), 0.0
	for i, score := range t.scores[:t.N] {
		if math.Abs(score-distance/2) < distance/4 {
			shift := t.share(found.fit, t.batch[i]) / found.spread
			for j := range sum {
				sum[j] += t.Row(i)[j] + shift*found.sum[j]
			}
			rows++
		}
	}
	if rows < 3 {
		return 0
	}
	along := linalg.Inner(sum, found.sum)
	off := linalg.Inner(sum, sum) - along*along/(linalg.Inner(found.sum[:count], found.sum)+1e-300)
	return bendWeight * max(0, off*float64(t.N)/rows/rows-float64(count-1)/rows) // less what chance would give
}

// discountNoise draws in the scores of rows that are far out in the other directions too, as
// noisy samples are. A rare cluster is far out only in its own.
func (t *tester) discountNoise(found finding) {
	const tiny = 1e-300
	axis, weights := make([]float64, t.Columns), make([]float64, t.D)
	var sum, sumOfSquares float64
	for j, length := range t.Lengths {
		weights[j] = length / t.Lengths[0]
		axis[j] = weights[j] * found.sum[j]
		variance := weights[j] * weights[j] * max(0, 1-found.sum[j]*found.sum[j]/found.spread)
		sum, sumOfSquares = sum+variance, sumOfSquares+variance*variance
	}
	linalg.Scale(axis, 1/math.Sqrt(linalg.Inner(axis, axis)+tiny))
	for j, weight := range weights {
		axis[j] *= weight
	}
	t.dots(t.keys, axis)
	squares, row := t.keys[:t.N], make([]float64, t.Columns)
	for i, along := range squares {
		for j, score := range t.Row(i)[:len(weights)] {
			row[j] = score * weights[j]
		}
		total := kernel.Dot(row, row)
		squares[i] = max(total-along*along, 1e-12*total, 1e-100)
	}
	freedom := max(0, sum*sum/(sumOfSquares+tiny)-1)
	typical, distance, bulkSides := median(t.sorter, squares), found.explained(found.components), t.bulkSides(found.fit)
	for i, batch := range t.batch {
		if variance := (2 + freedom*squares[i]/typical) / (2 + freedom); variance > 1 {
			centre := distance * float64(bulkSides[batch])
			t.scores[i] = centre + (t.scores[i]-centre)*math.Exp(-shrinkPower*math.Log(variance))
		}
	}
}
