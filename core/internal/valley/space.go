package valley

import (
	"math"
	"slices"

	"gowci/core/internal/kernel"
	"gowci/core/internal/labeling"
	"gowci/core/internal/linalg"
	"gowci/core/internal/order"
	"gowci/core/internal/reduce"
	"gowci/core/internal/search"
	"gowci/core/internal/spectrum"
	"gowci/core/internal/work"
)

// Space is the rows as the test sees them. It is valid within the scope that made it.
type Space struct {
	frame *frame
	seed  uint64
	order order.Order
	kept  []int32 // the place in the order of each of the frame's rows
	// standIns gives each place a row of the frame: its own, the one that it copies, or for a
	// wild row the nearest.
	standIns []int32
	extreme  []int32 // the caller's rows that are extremely wild, with their copies
}

// NewSpace reads rows whose values are finite. A large matrix must have passed through [Prepare].
func NewSpace(team *work.Team, x reduce.Source, s Settings) *Space {
	space := &Space{seed: s.Seed, order: Order(team, x, s.Batches)}
	space.kept = kinds(team, x, space.order)
	space.standIns = make([]int32, len(space.order.Rows))
	for row, place := range space.kept {
		space.standIns[place] = int32(row)
	}
	for place := 1; place < len(space.standIns); place++ {
		space.standIns[place] = max(space.standIns[place], space.standIns[place-1]) // a copy follows its original
	}
	for {
		// Setting rows aside moves the centre, and can show more of them.
		inner, release := team.Open()
		data, wild := space.read(inner, x, s)
		if wild == nil {
			space.frame = newFrame(inner, data, nil)
			return space
		}
		release()
		space.setAside(wild)
	}
}

// SpaceOfAnalysis saves a decomposition where [NeedsPreparing] is false. It takes the rows in
// the caller's order and centred within batches, and leaves them as they are. It returns nil
// if some are wild.
func SpaceOfAnalysis(team *work.Team, data *reduce.Centred, known *spectrum.Components, o order.Order) *Space {
	if findWild(team, data) != nil {
		return nil
	}
	space := &Space{frame: newFrame(team, data, known), order: o, standIns: o.Rows}
	space.frame.first = o.Rows[0]
	space.kept = make([]int32, data.N)
	for place, row := range o.Rows {
		space.kept[row] = int32(place)
	}
	return space
}

// NeedsPreparing says whether data, not yet centred within batches, has equal rows or tied values.
func NeedsPreparing(team *work.Team, data *reduce.Centred, o order.Order) bool {
	glanced := labeling.Sample(o.Rows, glancedRows)
	return slices.Contains(o.Repeats, true) || tieNoise(team, &data.Dense, glanced) != nil
}

// read returns the rows that are kept, with their ties smoothed, and centred within batches. If some
// are wild, it returns what [findWild] does in their place.
func (s *Space) read(team *work.Team, x reduce.Source, settings Settings) (*reduce.Centred, *wildRows) {
	rows := labeling.Pick(s.order.Rows, s.kept)
	x, batches := Pick(x, rows), labeling.Pick(settings.Batches, rows)
	if l, isLarge := x.(large); isLarge {
		return l.read(team, batches, s.seed)
	}
	data := reduce.Centre(team, x)
	if noise := tieNoise(team, &data.Dense, labeling.Spaced(data.N, glancedRows)); noise != nil {
		addNoise(team, &data.Dense, noise, s.seed)
		data.Recentre(team, batches)
	} else {
		data.WithinBatches(team, batches)
	}
	return data, findWild(team, data)
}

// wildRows lie far from every other row, and a few such would take over the components.
type wildRows struct {
	nearest   []int32 // for each row itself, or if it is wild its nearest row that is not
	isExtreme []bool
}

// newWildRows takes the squared radii, and the limit of [farFromCentre].
func newWildRows(nearest []int32, squares []float64, limit float64) *wildRows {
	const beyond = extremeRadii * extremeRadii / (wildRadii * wildRadii)
	w := &wildRows{nearest, make([]bool, len(nearest))}
	for i, standIn := range nearest {
		w.isExtreme[i] = int(standIn) != i && squares[i] > beyond*limit
	}
	return w
}

// findWild returns nil if no row is wild.
func findWild(team *work.Team, x *reduce.Centred) *wildRows {
	squares := squaredRadii(team, &x.Dense)
	limit, far := farFromCentre(team, squares)
	apart := func(i, j int32) float64 { return squares[i] + squares[j] - 2*kernel.Dot(x.Row(int(i)), x.Row(int(j))) }
	all := labeling.Count(x.N)
	isWild := make([]bool, x.N)
	for _, i := range far {
		team.Poll()
		isNear := func(j int32) bool { return j != i && apart(i, j) <= reach(squares[i], limit) }
		// A far row's neighbours are most often far rows, and lie close to it in the order.
		at, _ := slices.BinarySearch(far, i)
		isWild[i] = !slices.ContainsFunc(far[at:], isNear) && !slices.ContainsFunc(all, isNear)
	}
	if !slices.Contains(isWild, true) {
		return nil
	}
	nearest := slices.Clone(all)
	for _, i := range far {
		least := math.Inf(1)
		for j := int32(0); isWild[i] && int(j) < x.N; j++ {
			if distance := apart(i, j); !isWild[j] && distance < least {
				nearest[i], least = j, distance
			}
		}
		team.Poll()
	}
	return newWildRows(nearest, squares, limit)
}

// farFromCentre returns the squared radius beyond which a row may be wild, and those rows.
func farFromCentre(team *work.Team, squares []float64) (limit float64, far []int32) {
	team.Scope(func(team *work.Team) {
		limit = wildRadii * wildRadii * median(search.NewSorter(team, len(squares)), squares)
	})
	return limit, slices.DeleteFunc(labeling.Count(len(squares)), func(i int32) bool { return squares[i] <= limit })
}

// reach is the squared distance within which a far row has no other, if it is wild.
func reach(square, limit float64) float64 { return max(limit, square/4) }

// setAside drops the rows that have a stand-in.
func (s *Space) setAside(wild *wildRows) {
	nearest := wild.nearest
	renumbered, kept := make([]int32, len(nearest)), s.kept[:0]
	for row, standIn := range nearest {
		if int(standIn) == row {
			renumbered[row] = int32(len(kept))
			kept = append(kept, s.kept[row])
		}
	}
	for place, row := range s.standIns {
		if wild.isExtreme[row] {
			s.extreme = append(s.extreme, s.order.Rows[place])
		}
	}
	s.kept, s.standIns = kept, labeling.Pick(renumbered, labeling.Pick(nearest, s.standIns))
}

func squaredRadii(team *work.Team, x *linalg.Dense[float64]) []float64 {
	squares := work.Alloc[float64](team, max(x.N, x.Rows))
	for first := 0; first < x.Rows && x.D > 0; first += x.BandRows() {
		team.Poll()
		kernel.RowNorms(squares[first:], x.Band(first, x.BandRows()))
	}
	return squares[:x.N]
}

func median(sorter *search.Sorter, values []float64) float64 {
	rows := labeling.Count(len(values))
	sorter.Sort(rows, values)
	return (values[rows[(len(rows)-1)/2]] + values[rows[len(rows)/2]]) / 2
}

// arranged returns the space with equal rows in the order of their labels.
func (s *Space) arranged(labels []int32) *Space {
	arranged := *s
	arranged.order = s.order.By(labels)
	return &arranged
}

// inFrame returns the labels of the frame's rows.
func (s *Space) inFrame(labels []int32) []int32 {
	return labeling.Pick(labels, labeling.Pick(s.order.Rows, s.kept))
}

// everyRow gives each of the caller's rows the value of its stand-in.
func everyRow[T any](s *Space, values []T) []T {
	all := make([]T, len(s.standIns))
	for place, row := range s.order.Rows {
		all[row] = values[s.standIns[place]]
	}
	return all
}

// foundSides is [everyRow] for a split that was found. Equal rows stay together, although
// noise may have parted them.
func (s *Space) foundSides(sides []int32) []int32 {
	all := everyRow(s, sides)
	for from, to := range s.order.EqualRows() {
		for _, row := range s.order.Rows[from:to] {
			all[row] = all[s.order.Rows[from]]
		}
	}
	return all
}
