package search

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gowci/core/internal/linalg"
	"gowci/core/internal/work"
)

// draw is uncentred rows whose scores are their first columns.
type draw struct {
	Points
	rows, directions linalg.Dense[float32]
}

// randomDraw is at times far from Gaussian, since the shortcuts must hold for any rows.
func randomDraw(team *work.Team, r *rand.Rand, n, batches int) *draw {
	d, shape, fall := 1+r.IntN(20), r.IntN(5), r.Float64()*r.Float64()*2
	components := min(3, d)
	p := &draw{rows: linalg.NewDense[float32](team, n, d), directions: linalg.NewDense[float32](team, 1+components, d)}
	p.Points = Points{
		Space: NewRowSpace(team, &p.rows), Norms: make([]float64, n), Shifts: make([]float64, n),
		Scores: linalg.Vectors[float64](team, components, n),
	}
	mean := make([]float64, d)
	for i := range n {
		for j := range d {
			x := []float64{
				r.NormFloat64(), math.Exp(r.NormFloat64()), r.Float64() - 0.5, r.NormFloat64() + 30*float64(i/(n-3)),
				r.NormFloat64(),
			}[shape]
			p.rows.Row(i)[j] = float32(x * math.Pow(float64(j+1), -fall))
			mean[j] += float64(p.rows.Row(i)[j]) / float64(n)
		}
		if batches > 0 {
			p.Batches = append(p.Batches, int32(i*i%97%batches))
		}
	}
	for j := range mean {
		p.directions.Row(0)[j] = float32(mean[j])
		m := float64(p.directions.Row(0)[j])
		for i := range n {
			x := float64(p.rows.Row(i)[j])
			p.Shifts[i], p.Norms[i] = p.Shifts[i]+m*(x-m/2), p.Norms[i]+(x-m)*(x-m)
			if j < components {
				p.Scores[j][i], p.directions.Row(1 + j)[j] = x, 1
			}
		}
	}
	return p
}

// searcher takes every shortcut, or none.
func (p *draw) searcher(team *work.Team, settings Settings, shortcuts bool) *Searcher {
	s := New(team, p.Points, settings, NewTables(team, p.rows.N, settings.G))
	if shortcuts {
		s.UseBuckets(&p.rows, p.directions.Block)
		s.Gather(min(1024, p.rows.N-1))
		s.Gather(p.rows.N)
		return s
	}
	s.TieGap = 1e-300
	if s.refiner != nil {
		s.refiner.shortlist = nil
	}
	return s
}

func bestSplits(s *Searcher) (found []Split) {
	s.Search(func(_ int, best Split) {
		found = append(found, Split{best.share, slices.Sorted(slices.Values(best.Members))})
	})
	return found
}

func checkShortcuts(t *testing.T, trials uint64, refine bool, rows func(*rand.Rand) int) {
	for trial := range trials {
		err := work.Run(t.Context(), 1, func(team *work.Team) {
			r := rand.New(rand.NewPCG(trial, 0))
			p := randomDraw(team, r, rows(r), []int{0, 0, 0, 2, 3}[trial%5])
			settings := Settings{
				G: []float64{0, 0.25, 0.5, 1}, Refine: refine, RowStarts: RowStarts(p.rows.N, p.rows.D),
			}
			found := bestSplits(p.searcher(team, settings, true))
			for g, want := range bestSplits(p.searcher(team, settings, false)) {
				if got := found[g]; math.Abs(got.share-want.share) > 1e-10 || !slices.Equal(got.Members, want.Members) {
					t.Errorf("trial %d, g %d: %v with %d rows, want %v with %d", trial, g, got.share, len(got.Members),
						want.share, len(want.Members))
				}
			}
		})
		if err != nil {
			t.Fatal(err)
		}
	}
}

func manyRows(r *rand.Rand) int { return 2600 + r.IntN(3000) }

func TestBucketsFindWhatTheFullSweepFinds(t *testing.T) { checkShortcuts(t, 120, false, manyRows) }

func TestShortcutsFindWhatPlainRefinementFinds(t *testing.T) {
	checkShortcuts(t, 50, true, manyRows)
	checkShortcuts(t, 300, true, func(r *rand.Rand) int { return 10 + r.IntN(400) })
}

// Most wrong screens would still end at the same split, so this looks at the screens themselves.
func TestTheSieveListsWhatTheFullScreenLists(t *testing.T) {
	sifted := 0
	for trial := range uint64(100) {
		err := work.Run(t.Context(), 1, func(team *work.Team) {
			r := rand.New(rand.NewPCG(trial, 1))
			p := randomDraw(team, r, 130+r.IntN(2400), 0)
			s := p.searcher(team, Settings{G: []float64{r.Float64()}, Refine: true, RowStarts: 1}, true)
			bestSplits(s)
			refiner, list := s.refiner, s.refiner.shortlist
			refiner.reset()
			if trial%2 == 0 {
				refiner.tryMove(r.IntN(s.n))
			} else {
				refiner.startFromDiagonal(diagonal{0, len(s.Scores) - 1, 1, 2 * p.Scores[0][0]})
			}
			for pass := 0; pass < 6 && refiner.size > 0 && refiner.size < s.n; pass++ {
				refiner.shortlist = nil
				want := slices.Clone(refiner.screen())
				refiner.shortlist = list
				if got, ok := refiner.sift(); ok {
					sifted++
					if !slices.Equal(got, want) {
						t.Errorf("trial %d, pass %d: %d rows, want %d", trial, pass, len(got), len(want))
					}
				}
				refiner.tryMoves(want)
			}
		})
		if err != nil {
			t.Fatal(err)
		}
	}
	if sifted < 500 {
		t.Errorf("the sieve settled only %d screens", sifted)
	}
}
