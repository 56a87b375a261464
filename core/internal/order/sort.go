package order

import (
	"math"
	"math/bits"

	"gowci/core/internal/labeling"
	"gowci/core/internal/work"
)

const (
	insertionUpTo = 16
	maxDigitBits  = 11
)

// Sorter is an exact, stable sort of row numbers by float keys. It radix sorts
// on the keys' positions within their range, and then settles the few ties.
type Sorter struct {
	team          *work.Team
	packed, spare []uint64 // position<<32 | row
	starts        [2][1 << maxDigitBits]int32
}

// NewSorter returns a sorter for up to n rows.
func NewSorter(team *work.Team, n int) *Sorter {
	return &Sorter{team: team, packed: work.Alloc[uint64](team, n), spare: work.Alloc[uint64](team, n)}
}

// Sort orders rows by ascending keys[row], which are finite.
func (s *Sorter) Sort(rows []int32, keys []float64) { s.sortAt(0, rows, keys) }

// sortAt uses the scratch space from offset on, so that it can call itself.
func (s *Sorter) sortAt(offset int, rows []int32, keys []float64) {
	if len(rows) <= insertionUpTo {
		insertionSort(rows, keys)
		return
	}
	low, high := keyRange(rows, keys)
	digitBits := min(maxDigitBits, (bits.Len(uint(len(rows)))+5)/2) & 15
	mask := uint64(1)<<digitBits - 1
	scale := float64(int(1)<<(2*digitBits)-1) / (high - low)
	if math.IsInf(scale, 0) {
		return
	}

	packed, spare := s.packed[offset:][:len(rows)], s.spare[offset:][:len(rows)]
	minor, major := &s.starts[0], &s.starts[1]
	clear(minor[:mask+1])
	clear(major[:mask+1])
	for t, row := range rows {
		position := uint64(int64((keys[row] - low) * scale))
		packed[t] = position<<32 | uint64(row)
		minor[position&mask]++
		major[position>>digitBits]++
	}
	s.distribute(spare, packed, minor[:mask+1], 32)
	s.distribute(packed, spare, major[:mask+1], 32+digitBits)

	runStart, runPosition := 0, packed[0]>>32
	for t, entry := range packed {
		rows[t] = int32(entry)
		if entry>>32 != runPosition {
			if t-runStart > 1 {
				s.sortAt(offset+runStart, rows[runStart:t], keys)
			}
			runStart, runPosition = t, entry>>32
		}
	}
	s.sortAt(offset+runStart, rows[runStart:], keys)
}

// distribute is one pass of a counting sort on the digit at shift.
func (s *Sorter) distribute(to, from []uint64, counts []int32, shift int) {
	s.team.Poll()
	start := int32(0)
	for digit, count := range counts {
		counts[digit], start = start, start+count
	}
	mask := uint64(len(counts) - 1)
	for _, entry := range from {
		digit := entry >> (shift & 63) & mask
		to[counts[digit]] = entry
		counts[digit]++
	}
}

func keyRange(rows []int32, keys []float64) (low, high float64) {
	low, high = keys[rows[0]], keys[rows[0]]
	for _, row := range rows {
		if key := keys[row]; key < low {
			low = key
		} else if key > high {
			high = key
		}
	}
	return low, high
}

func insertionSort(rows []int32, keys []float64) {
	for t, row := range rows {
		for ; t > 0 && keys[rows[t-1]] > keys[row]; t-- {
			rows[t] = rows[t-1]
		}
		rows[t] = row
	}
}

// Median takes up to as many values as the sorter has room for.
func (s *Sorter) Median(values []float64) float64 {
	rows := labeling.Range(len(values))
	s.Sort(rows, values)
	return (values[rows[(len(rows)-1)/2]] + values[rows[len(rows)/2]]) / 2
}
