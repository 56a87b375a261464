package design

import (
	"fmt"
	"slices"

	"gowci/core/internal/fault"
	"gowci/core/internal/labeling"
	"gowci/core/internal/matrix"
	"gowci/core/terms"
)

// Replicates says which rows in use are measurements of one sample.
//
// Every sample is the mean of the same number of its rows, since a mean of more would vary less, and
// the others would stand out as a cluster.
type Replicates struct {
	SampleOf []int32 // for each row in use, numbered as the samples first appear
	Averaged int     // the rows of each sample that count: at most as many as the fewest that any has

	members [][]int32
}

func (l *Layout) readReplicates(labelings []terms.Labeling) error {
	names := labeling.Names(l.ReplicateNames)
	codes, distinct, err := l.readCodes("replicate", "give that row its sample, or drop it", l.Replicate, names)
	if codes == nil {
		return err
	}
	r := new(Replicates)
	r.SampleOf, l.N = labeling.ByAppearance(codes)
	if l.N < 3 {
		return fault.Invalid("a test needs at least 3 samples, but replicate has only %d distinct values: %s; "+
			"it names the sample that each row measures", l.N, names.List(distinct))
	}
	r.members = labeling.Members(r.SampleOf, l.N)
	r.Averaged = len(slices.MinFunc(r.members, func(a, b []int32) int { return len(a) - len(b) }))
	l.Replicates, l.Nuisance, l.Labels = r, r.batches(l.RowBatches), make([][]int32, len(labelings))
	for k, given := range labelings {
		if given.Labels == nil {
			continue
		}
		for _, rows := range r.members {
			own := labeling.Pick(l.RowLabels[k], rows)
			if distinct := labeling.Distinct(own); len(distinct) > 1 && !l.FromClusterer {
				return fault.Invalid("the replicates of sample '%s' differ in %s: %s; rows with one value of "+
					"replicate are measurements of one sample, and so share its label",
					names.Of(codes[rows[0]]), describe(given), l.LabelText().List(distinct))
			}
			l.Labels[k] = append(l.Labels[k], commonest(own))
		}
	}
	return nil
}

// batches puts samples in one batch if the rows that they average come from the same mix of batches.
// Each mix has an offset of its own, and too many would explain the clusters away. Fewer rows are then
// averaged, down to one, whose mixes are the batches themselves.
func (r *Replicates) batches(ofRows Batches) Batches {
	const leastPerMix = 4 // samples, on average
	if !ofRows.Several() {
		return OneBatch(len(r.members))
	}
	for ; ; r.Averaged-- {
		mixes := make([]string, len(r.members))
		for sample, rows := range r.members {
			mixes[sample] = fmt.Sprint(slices.Sorted(slices.Values(labeling.Pick(ofRows.Of, rows[:r.Averaged]))))
		}
		numbers, count := labeling.ByAppearance(mixes)
		if count <= max(len(ofRows.Sizes), len(r.members)/leastPerMix) {
			return NewBatches(numbers)
		}
	}
}

// commonest prefers the earliest in a tie.
func commonest(labels []int32) int32 {
	counts := map[int32]int{}
	for _, label := range labels {
		counts[label]++
	}
	return slices.MaxFunc(labels, func(a, b int32) int { return counts[a] - counts[b] })
}

// firstRows returns the first row of each sample.
func (r *Replicates) firstRows() (rows []int32) {
	for _, own := range r.members {
		rows = append(rows, own[0])
	}
	return rows
}

// Average returns the samples of the rows in use.
func (r *Replicates) Average(rows matrix.Source) matrix.Source { return means{rows, r} }

type means struct {
	rows matrix.Source
	*Replicates
}

func (m means) Dims() (rows, columns int) {
	_, columns = m.rows.Dims()
	return len(m.members), columns
}

func (m means) ReadTile(dst []float64, stride, row, column, rows, columns int) {
	values := make([]float64, columns)
	for t, own := range m.members[row:][:rows] {
		mean := dst[t*stride:][:columns]
		clear(mean)
		for _, i := range own[:m.Averaged] {
			m.rows.ReadTile(values, columns, int(i), column, 1, columns)
			for j, value := range values {
				mean[j] += value / float64(m.Averaged)
			}
		}
	}
}
