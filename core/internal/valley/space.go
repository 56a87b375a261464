package valley

import (
	"slices"

	"gowci/core/internal/design"
	"gowci/core/internal/labeling"
	"gowci/core/internal/linalg"
	"gowci/core/internal/matrix"
	"gowci/core/internal/order"
	"gowci/core/internal/rows"
	"gowci/core/internal/work"
)

// Space is the rows as the test sees them, after step 1. It is valid within the scope that made it.
type Space struct {
	Frame   *Frame
	Order   order.Order
	Extreme []int32 // the caller's rows that are extremely wild, with their copies

	kept []int32 // the place in the order of each of the frame's rows
	// standIns gives each place a row of the frame: its own, the one that it copies, or for a
	// wild row the nearest.
	standIns []int32
}

// NewSpace takes rows whose values are finite. The seed smooths their ties.
func NewSpace(team *work.Team, x rows.Rows, seed uint64) *Space {
	s := &Space{Order: x.Order(team), standIns: make([]int32, x.Len())}
	s.kept = kinds(team, x, s.Order)
	for row, place := range s.kept {
		s.standIns[place] = int32(row)
	}
	for place := 1; place < len(s.standIns); place++ {
		s.standIns[place] = max(s.standIns[place], s.standIns[place-1]) // a copy follows its original
	}
	for { // setting rows aside moves the centre, and can show more of them
		inner, release := team.Open()
		cloud := x.Pick(labeling.Pick(s.Order.Rows, s.kept)).Cloud(inner, recipe(seed))
		wild := findWild(inner, cloud)
		if wild == nil {
			s.Frame = NewFrame(inner, cloud.Coordinates(), nil)
			return s
		}
		release()
		s.setAside(wild)
	}
}

// NeedsPreparing says whether data, with its nuisance still in it, has equal rows or tied values.
func NeedsPreparing(team *work.Team, data *matrix.Centred, o order.Order) bool {
	glanced := labeling.Sample(o.Rows, glancedRows)
	return slices.Contains(o.Repeats, true) || recipe(0).TieNoise(team, &data.Dense, glanced) != nil
}

// SpaceOfAnalysis saves a decomposition where [NeedsPreparing] is false. It takes the rows in
// the caller's order, and leaves them as they are. It returns nil if some are wild.
func SpaceOfAnalysis(team *work.Team, data *design.Residuals, known *linalg.Principal, o order.Order) *Space {
	if findWild(team, rows.CloudOf(team, data)) != nil {
		return nil
	}
	s := &Space{Frame: NewFrame(team, data, known), Order: o, standIns: o.Rows, kept: labeling.Places(o.Rows, data.N)}
	s.Frame.first = o.Rows[0]
	return s
}

// setAside drops the rows that have a stand-in.
func (s *Space) setAside(wild *wildRows) {
	renumbered, kept := make([]int32, len(wild.nearest)), s.kept[:0]
	for row, standIn := range wild.nearest {
		if int(standIn) == row {
			renumbered[row] = int32(len(kept))
			kept = append(kept, s.kept[row])
		}
	}
	for place, row := range s.standIns {
		if wild.isExtreme[row] {
			s.Extreme = append(s.Extreme, s.Order.Rows[place])
		}
		s.standIns[place] = renumbered[wild.nearest[row]]
	}
	s.kept = kept
}

// Arranged returns the space with equal rows in the order of their labels.
func (s *Space) Arranged(labels []int32) *Space {
	arranged := *s
	arranged.Order = s.Order.By(labels)
	return &arranged
}

// InFrame returns the labels of the frame's rows.
func (s *Space) InFrame(labels []int32) []int32 {
	return labeling.Pick(labels, labeling.Pick(s.Order.Rows, s.kept))
}

// EveryRow gives each of the caller's rows the value of its stand-in.
func EveryRow[T any](s *Space, values []T) []T {
	all := make([]T, len(s.standIns))
	for place, row := range s.Order.Rows {
		all[row] = values[s.standIns[place]]
	}
	return all
}
