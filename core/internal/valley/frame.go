package valley

import (
	"math"

	"gowci/core/internal/design"
	"gowci/core/internal/linalg"
	"gowci/core/internal/work"
)

// Frame is step 1.6: the rows' whitened scores, with the batches' offsets as the other rows. D is 0 if the
// rows do not vary within batches. Under one Gaussian the scores are a uniformly random orthonormal
// frame, whatever the covariance. That is what makes the bound exact.
type Frame struct {
	linalg.Whitened
	Nuisance design.Nuisance
	Batches  design.Batches // the nuisance's, like the next
	Freedom  int
	Ladder   []int // the rungs below D, and then D

	first         int32 // the row that comes first in the order
	leverages     []float64
	logFactorials []float64
}

// NewFrame takes the memory of x, unless its analysis is known.
func NewFrame(team *work.Team, x *design.Residuals, known *linalg.Principal) *Frame {
	f := &Frame{Nuisance: x.Nuisance, Batches: x.Batches(), Freedom: x.Freedom()}
	f.N, f.leverages = x.N, work.Alloc[float64](team, x.N)
	x.Leverages(f.leverages)
	if most := min(maxComponents, x.D, max(1, f.Freedom/rowsPerComponent), f.Freedom-1); most > 0 {
		principal := known
		if known == nil {
			principal = linalg.Decompose(team, &x.Dense, false)
		}
		f.Whitened = principal.Whiten(team, principal.Resolved(most, leastVariance), x.Offsets, known == nil)
	}
	for _, rung := range rungs {
		if rung < f.D {
			f.Ladder = append(f.Ladder, rung)
		}
	}
	f.Ladder = append(f.Ladder, f.D)
	f.logFactorials = work.Alloc[float64](team, f.N+1)
	for i := 2; i <= f.N; i++ {
		f.logFactorials[i] = f.logFactorials[i-1] + math.Log(float64(i))
	}
	return f
}

// LogChoose is the log of the number of ways to choose k of the rows.
func (f *Frame) LogChoose(k int) float64 {
	return f.logFactorials[f.N] - f.logFactorials[k] - f.logFactorials[f.N-k]
}
