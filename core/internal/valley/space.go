package valley

import (
	"gowci/core/internal/kernel"
	"gowci/core/internal/labeling"
	"gowci/core/internal/linalg"
	"gowci/core/internal/reduce"
	"gowci/core/internal/spectrum"
	"gowci/core/internal/valley/frame"
	"gowci/core/internal/valley/ties"
	"gowci/core/internal/work"
)

// Space is the rows as the test sees them. It is valid within the scope that made it.
type Space struct {
	frame *frame.Frame
	seed  uint64
	// copies is nil unless the frame leaves out rows that repeat others.
	copies *ties.Copies
}

// NewSpaceInPlace takes data over. It must not be centred within batches yet.
func NewSpaceInPlace(team *work.Team, data *reduce.Centred, s Settings) *Space {
	space, in := prepare(team, frame.Input{Rows: &data.Dense, Spent: true}, s)
	if in.Means == nil && in.Batches.Several() && in.Rows.D > 0 {
		in.Means = in.Batches.Centre(team, in.Rows)
	}
	space.frame = frame.New(team, in)
	return space
}

// NewSpaceOfTies is for data with repeated rows or tied values, of which it changes a copy. For
// other data it returns nil, since [NewSpaceOfAnalysis] then saves a decomposition.
func NewSpaceOfTies(team *work.Team, data *reduce.Centred, s Settings) *Space {
	space, in := prepare(team, frame.Input{Rows: &data.Dense}, s)
	if !in.Spent {
		return nil
	}
	space.frame = frame.New(team, in)
	return space
}

// NewSpaceOfAnalysis takes data without ties, centred within its batches, and leaves it as it is.
func NewSpaceOfAnalysis(team *work.Team, data *reduce.Centred, known *spectrum.Components) *Space {
	in := frame.Input{Rows: &data.Dense, Batches: frame.NewBatches(team, data.Batches, data.N), Means: data.BatchMeans, Solved: known.Solved}
	return &Space{frame: frame.New(team, in)}
}

// prepare drops repeated rows and smooths ties. If there are any, it also centres within batches.
func prepare(team *work.Team, in frame.Input, s Settings) (*Space, frame.Input) {
	space := &Space{seed: s.Seed, copies: ties.FindCopies(team, in.Rows)}
	if space.copies != nil {
		in.Rows, in.Spent = pick(team, in.Rows, space.copies.Kept, in.Spent), true
	}
	in.Batches = frame.NewBatches(team, space.distinct(s.Batches), in.Rows.N)
	noise := ties.Noise(team, in.Rows)
	if noise != nil {
		if !in.Spent {
			in.Rows, in.Spent = pick(team, in.Rows, labeling.Count(in.Rows.N), false), true
		}
		ties.Add(team, in.Rows, noise, s.Seed)
	}
	if noise != nil || space.copies != nil {
		in.Means = in.Batches.Centre(team, in.Rows)
	}
	return space, in
}

// pick returns ascending rows of x, in its place or as a copy.
func pick(team *work.Team, x *linalg.Dense[float64], rows []int32, inPlace bool) *linalg.Dense[float64] {
	picked := *x
	if picked.N, picked.Rows = len(rows), kernel.Pad(len(rows)); !inPlace {
		picked = linalg.NewDense[float64](team, len(rows), x.D)
	}
	for t, i := range rows {
		team.Poll()
		copy(picked.Row(t), x.Row(int(i)))
	}
	for t := picked.N; t < picked.Rows; t++ {
		clear(picked.Row(t))
	}
	return &picked
}

// distinct returns the labels of the frame's rows.
func (s *Space) distinct(labels []int32) []int32 {
	if s.copies == nil {
		return labels
	}
	return labeling.Pick(labels, s.copies.Kept)
}

// everyRow gives each copy the value of the frame's row that it repeats.
func everyRow[T any](s *Space, values []T) []T {
	if s.copies == nil {
		return values
	}
	all := make([]T, len(s.copies.Place))
	for i, place := range s.copies.Place {
		all[i] = values[place]
	}
	return all
}

func spaceOfRows(team *work.Team, x reduce.Source, rows []int32, s Settings) *Space {
	data := reduce.Centre(team, reduce.Subset{Source: x, Rows: rows})
	return NewSpaceInPlace(team, data, Settings{s.Seed, labeling.Pick(s.Batches, rows)})
}
