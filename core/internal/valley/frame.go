package valley

import (
	"math"

	"gowci/core/internal/linalg"
	"gowci/core/internal/reduce"
	"gowci/core/internal/spectrum"
	"gowci/core/internal/work"
)

// frame is the rows' whitened scores, with the batches' means as the other rows. D is 0 if the
// rows do not vary within batches. Under one Gaussian the scores are a uniformly random
// orthonormal frame, whatever the covariance. That is what makes the bound exact.
type frame struct {
	spectrum.Whitened
	ladder        []int // the rungs below D, and then D
	first         int32 // the row that comes first in the order
	batch         []int32
	batchSizes    []int
	logFactorials []float64
}

// newFrame takes rows that are centred within batches, and their memory unless an analysis is known.
func newFrame(team *work.Team, x *reduce.Centred, known *spectrum.Components) *frame {
	f := &frame{batch: x.Batches, batchSizes: x.BatchSizes, logFactorials: work.Alloc[float64](team, x.N+1)}
	if f.batch == nil {
		f.batch, f.batchSizes = work.Alloc[int32](team, x.N), []int{x.N}
	}
	count := min(maxComponents, x.D, max(1, f.freedom()/rowsPerComponent), f.freedom()-1)
	f.Whitened = spectrum.Whiten(team, &x.Dense, x.BatchMeans, count, known)
	for _, rung := range rungs {
		if rung < f.D {
			f.ladder = append(f.ladder, rung)
		}
	}
	f.ladder = append(f.ladder, f.D)
	for i := 2; i <= f.N; i++ {
		f.logFactorials[i] = f.logFactorials[i-1] + math.Log(float64(i))
	}
	return f
}

// freedom is the rows less the batches.
func (f *frame) freedom() int { return len(f.batch) - len(f.batchSizes) }

// points returns some rows' scores at their true distances.
func (f *frame) points(team *work.Team, rows []int32) *linalg.Dense[float64] {
	points := linalg.NewDense[float64](team, len(rows), f.D)
	for t, i := range rows {
		for j, length := range f.Lengths {
			points.Row(t)[j] = length * f.Row(int(i))[j]
		}
	}
	return &points
}
