package valley

import (
	"math"
	"slices"

	"gowci/core/internal/kernel"
	"gowci/core/internal/labeling"
	"gowci/core/internal/order"
	"gowci/core/internal/rows"
	"gowci/core/internal/work"
)

// extremeRadii has no part in the p-value. A wild row this many median radii out is also kept from the
// rules for new rows.
const extremeRadii = 8.0

// wildRows lie far from every other row, and a few such would take over the components.
type wildRows struct {
	nearest   []int32 // for each row itself, or if it is wild its nearest row that is not
	isExtreme []bool
}

// findWild is step 1.5. It returns nil if no row is wild.
func findWild(team *work.Team, cloud rows.Cloud) *wildRows {
	squares := cloud.SquaredRadii()
	var limit float64
	team.Scope(func(team *work.Team) {
		limit = wildRadii * wildRadii * order.NewSorter(team, len(squares)).Median(squares)
	})
	isWild := make([]bool, len(squares))
	for i, square := range squares {
		isWild[i] = square > limit
	}
	isBeyond := func(i int32, apart float64) bool { return apart > max(limit, wildReach*wildReach*squares[i]) }
	// One row of a distant cluster clears all of that cluster.
	eachDistance(cloud, isWild, func(i, j int32, apart float64) {
		if i != j {
			isWild[i] = isWild[i] && isBeyond(i, apart)
			isWild[j] = isWild[j] && isBeyond(j, apart)
		}
	})
	if !slices.Contains(isWild, true) {
		return nil
	}
	w := &wildRows{labeling.Range(len(squares)), make([]bool, len(squares))}
	least := slices.Repeat([]float64{math.Inf(1)}, len(squares))
	eachDistance(cloud, isWild, func(i, j int32, apart float64) {
		if !isWild[j] && apart < least[i] {
			w.nearest[i], least[i] = j, apart
			w.isExtreme[i] = squares[i] > extremeRadii*extremeRadii/(wildRadii*wildRadii)*limit
		}
	})
	return w
}

// eachDistance visits the squared distance from each row i that still seems wild to every row j.
func eachDistance(cloud rows.Cloud, isWild []bool, visit func(i, j int32, apart float64)) {
	if !slices.Contains(isWild, true) {
		return
	}
	squares, pending := cloud.SquaredRadii(), 0
	var block []int32
	next := func(most int) []int32 {
		for block = nil; pending < len(isWild) && len(block) < most; pending++ {
			if isWild[pending] {
				block = append(block, int32(pending))
			}
		}
		return block
	}
	cloud.Products(next, func(products kernel.Block[float64]) {
		for j, own := range squares {
			for k, i := range block {
				visit(i, int32(j), squares[i]+own-2*products.Data[j*products.Stride+k])
			}
		}
	})
}
