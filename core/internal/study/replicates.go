package study

import (
	"fmt"
	"slices"

	"gowci/core/internal/fault"
	"gowci/core/internal/labeling"
	"gowci/core/internal/reduce"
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

func (s *Study) readReplicates(labelings []Labeling) error {
	given, names := s.Replicate, labeling.Names(s.ReplicateNames)
	if given == nil {
		return nil
	}
	if err := CheckLength("replicate", given, s.Whole); err != nil {
		return err
	}
	if err := s.checkPresent("replicate", "give that row its sample, or drop it", given, names); err != nil {
		return err
	}
	given = s.InUse(given)
	s.checkSpelling("replicate", labeling.Distinct(given), names)
	r := new(Replicates)
	r.SampleOf, s.N = labeling.ByAppearance(given)
	if s.N < 3 {
		return fault.Invalid("a test needs at least 3 samples, but replicate has only %d distinct values: %s; "+
			"it names the sample that each row measures", s.N, names.List(labeling.Distinct(given)))
	}
	r.members = labeling.Members(r.SampleOf, s.N)
	r.Averaged = len(slices.MinFunc(r.members, func(a, b []int32) int { return len(a) - len(b) }))
	s.Replicates, s.Labels = r, make([][]int32, len(labelings))
	for k, l := range labelings {
		for _, rows := range r.members {
			if l.Labels == nil {
				break
			}
			own := labeling.Pick(s.rowLabels[k], rows)
			if distinct := labeling.Distinct(own); len(distinct) > 1 && !s.FromClusterer {
				return fault.Invalid("the replicates of sample '%s' differ in %s: %s; rows with one value of "+
					"replicate are measurements of one sample, and so share its label", names.Of(given[rows[0]]),
					l.describe(),
					s.LabelText().List(distinct))
			}
			s.Labels[k] = append(s.Labels[k], commonest(own))
		}
	}
	s.Batches = r.batches(s.RowBatches, s.NBatches)
	return nil
}

// commonest prefers the earliest in a tie.
func commonest(labels []int32) int32 {
	counts := map[int32]int{}
	for _, label := range labels {
		counts[label]++
	}
	return slices.MaxFunc(labels, func(a, b int32) int { return counts[a] - counts[b] })
}

// batches puts samples in one batch if the rows that they average come from the same mix of batches.
// Each mix has an offset of its own, and too many would explain the clusters away. Fewer rows are then
// averaged, down to one, whose mixes are the batches themselves.
func (r *Replicates) batches(ofRows []int32, rowBatches int) []int32 {
	const leastPerMix = 4 // samples, on average
	if ofRows == nil {
		return nil
	}
	mixes, count := r.mixes(ofRows)
	for count > max(rowBatches, len(r.members)/leastPerMix) {
		r.Averaged--
		mixes, count = r.mixes(ofRows)
	}
	if count == 1 {
		return nil
	}
	return mixes
}

func (r *Replicates) mixes(ofRows []int32) (numbers []int32, count int) {
	mixes := make([]string, len(r.members))
	for sample, rows := range r.members {
		mixes[sample] = fmt.Sprint(slices.Sorted(slices.Values(labeling.Pick(ofRows, rows[:r.Averaged]))))
	}
	return labeling.ByAppearance(mixes)
}

// firstRows returns the first row of each sample.
func (r *Replicates) firstRows() (rows []int32) {
	for _, own := range r.members {
		rows = append(rows, own[0])
	}
	return rows
}

func (r *Replicates) average(rows reduce.Source) reduce.Source { return means{rows, r} }

// means has a row for each sample.
type means struct {
	rows reduce.Source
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
