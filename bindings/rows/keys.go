package rows

import (
	"cmp"
	"context"
	"math"
	"slices"

	"gowci/core"
)

// KeyColumns chooses the columns by which a result knows its rows once they have moved, the most telling first.
// Four suffice for measurements, and more are taken where values often repeat.
func KeyColumns(ctx context.Context, x core.Matrix) ([]int32, error) {
	const fewest, most, judgedRows, judgedColumns, rarely = 4, 16, 128, 512, 1e-2
	type key struct {
		column  int32
		telling float64
	}
	var keys []key
	n, d := x.Dims()
	values, allDiffer, stride := make([]float64, min(n, judgedRows)), 0, strideThrough(d)
	for k := 0; k < d && allDiffer < fewest && len(keys) < judgedColumns && ctx.Err() == nil; k++ {
		j := k * stride % d
		for t := range values {
			x.ReadTile(values[t:], 1, t*n/len(values), j, 1, 1)
		}
		equal, all := equalPairs(values), len(values)*(len(values)-1)/2
		if equal < all {
			keys = append(keys, key{int32(j), math.Log(float64(all) / (float64(equal) + 0.5))})
		}
		if equal == 0 {
			allDiffer++
		}
	}
	slices.SortStableFunc(keys, func(a, b key) int { return cmp.Compare(b.telling, a.telling) })
	columns, untold := []int32{}, math.Log(float64(n)*float64(n)/rarely)
	for _, k := range keys[:min(most, len(keys))] {
		if len(columns) < fewest || untold > 0 {
			columns, untold = append(columns, k.column), untold-k.telling
		}
	}
	return columns, ctx.Err()
}

// strideThrough is a step that visits all of d columns, but not neighbours in turn, since those are often alike.
func strideThrough(d int) int {
	for stride := max(1, int(float64(d)/math.Phi)); ; stride++ {
		a, b := stride, d
		for b != 0 {
			a, b = b, a%b
		}
		if a == 1 || d == 0 {
			return stride
		}
	}
}

// equalPairs sorts the values.
func equalPairs(values []float64) (pairs int) {
	slices.Sort(values)
	run := 0
	for t := 1; t < len(values); t++ {
		run++
		if cmp.Compare(values[t], values[t-1]) != 0 {
			run = 0
		}
		pairs += run
	}
	return pairs
}
