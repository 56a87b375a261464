package matrix

import (
	"math"
	"slices"

	"gowci/core/internal/fault"
	"gowci/core/internal/labeling"
	"gowci/core/internal/linalg"
	"gowci/core/internal/work"
)

// distanceTolerance, relative to the largest distance, allows for a matrix computed in single precision.
const distanceTolerance = 1e-6

// ScalingBytes is the memory that [ClassicalScaling] needs.
func ScalingBytes(n int) float64 { return 24 * float64(linalg.Stride(n)) * float64(linalg.Stride(n)) }

// ClassicalScaling gives coordinates to the given rows, or to all if that is nil.
// It drops the negative eigenvalues, and returns their share of the absolute total. The
// coordinates are valid within the team's scope, and errors count rows among all.
func ClassicalScaling(team *work.Team, distances Source, rows []int32) (coordinates Source, negativeShare float64) {
	if rows == nil {
		all, _ := distances.Dims()
		rows = labeling.Range(all)
	}
	n := len(rows)
	out := linalg.NewDense[float64](team, n, n)
	team.Scope(func(team *work.Team) {
		b := linalg.NewDense[float64](team, n, n)
		largest := readDistances(team, &b, distances, rows)
		checkDistances(team, &b, rows, distanceTolerance*largest)
		twins := firstTwins(team, &b)
		doubleCentre(team, &b, largest)

		solver := linalg.NewSymmetric(b)
		values, rank := solver.Eigenvalues(team), 0
		var total float64
		for _, value := range values {
			if math.Abs(value) <= values[0]*float64(max(64, n))*0x1p-50 {
				continue // rounding
			}
			total += math.Abs(value)
			if value > 0 {
				rank++
			} else {
				negativeShare -= value
			}
		}
		out.D = max(rank, 1)
		if rank == 0 {
			return // all rows coincide
		}
		negativeShare /= total
		vectors := linalg.Vectors[float64](team, rank, n)
		solver.ManyEigenvectors(team, vectors)
		team.Each(rank, func(_, j int) { linalg.Scale(vectors[j], math.Sqrt(values[j])*largest) })
		team.Each(n, func(_, i int) {
			for j, vector := range vectors {
				out.Row(i)[j] = vector[twins[i]]
			}
		})
	})
	return &out, negativeShare
}

func readDistances(team *work.Team, b *linalg.Dense[float64], distances Source, rows []int32) (largest float64) {
	all, _ := distances.Dims()
	whole := make([]float64, all)
	for i, row := range rows {
		team.Poll()
		distances.ReadTile(whole, all, int(row), 0, 1, all)
		for j, column := range rows {
			x := whole[column]
			if !(math.Abs(x) <= math.MaxFloat64) {
				work.Abort(fault.At(int(row), int(column), "the distance at row {row}, column {column} is %v; "+
					"every pair of rows needs a finite distance", x))
			}
			b.Row(i)[j], largest = x, max(largest, math.Abs(x))
		}
	}
	return largest
}

func checkDistances(team *work.Team, b *linalg.Dense[float64], rows []int32, slack float64) {
	for i, row := range rows {
		if x := b.Row(i)[i]; math.Abs(x) > slack {
			work.Abort(fault.At(int(row), int(row), "a row's distance from itself must be 0, but at row {row}, "+
				"column {column} it is %.6g; if X holds similarities, pass the data that they came from, with "+
				"the correlation or cosine metric if need be. Do not turn a consensus matrix into distances: the "+
				"clustering behind it makes gaps even in one Gaussian", x))
		}
	}
	for i, row := range rows {
		team.Poll()
		for j, x := range b.Row(i)[:b.N] {
			if x < -slack {
				work.Abort(fault.At(int(row), int(rows[j]),
					"distances cannot be negative, but at row {row}, column {column} X has %.6g", x))
			}
			if mirrored := b.Row(j)[i]; math.Abs(x-mirrored) > slack && mirrored >= -slack {
				work.Abort(fault.At(int(row), int(rows[j]), "distances must be symmetric, but X has %.8g at row "+
					"{row}, column {column} and %.8g across the diagonal from there", x, mirrored))
			}
		}
	}
}

// firstTwins gives each row the first that is no distance from it. Copying that row's
// coordinates keeps rounding from telling identical rows apart.
func firstTwins(team *work.Team, b *linalg.Dense[float64]) []int32 {
	twins := labeling.Range(b.N)
	team.Each(b.N, func(_, i int) {
		for j, x := range b.Row(i)[:i] {
			if x == 0 && slices.Equal(b.Row(i), b.Row(j)) {
				twins[i] = int32(j)
				return
			}
		}
	})
	return twins
}

// doubleCentre turns distances into the inner products of centred points, in units of the largest.
func doubleCentre(team *work.Team, b *linalg.Dense[float64], largest float64) {
	means, grand := make([]float64, b.N), 0.0
	for i := range b.N {
		team.Poll()
		for j := range i + 1 {
			x := (b.Row(i)[j]/2 + b.Row(j)[i]/2) / max(largest, math.SmallestNonzeroFloat64)
			b.Row(i)[j], b.Row(j)[i] = -x*x/2, -x*x/2
		}
	}
	for i := range means {
		for _, x := range b.Row(i) {
			means[i] += x / float64(b.N)
		}
		grand += means[i] / float64(b.N)
	}
	team.Each(b.N, func(_, i int) {
		for j, mean := range means {
			b.Row(i)[j] -= means[i] + mean - grand
		}
	})
}
