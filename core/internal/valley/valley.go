// Package valley tests whether two groups of rows are separated by a stretch of low density,
// and grows trees of such splits. docs/valley-formula.md states the method, and constants.go holds
// every number that was tuned.
//
// Finding is kept apart from testing:
//
//	prepare the rows   ties.go, space.go, frame.go, large.go
//	propose splits     propose.go, cuts.go, lines.go, unions.go, given.go
//	test a split       fit.go, test.go, dip.go, effect.go
//	grow the tree      tree.go, review.go, pairs.go
package valley

import (
	"math"

	"gowci/core/internal/kernel"
	"gowci/core/internal/linalg"
)

// MethodVersion rises whenever the same input can give another p-value.
const MethodVersion = 4

// usualLevel stands in for alpha in a single search, and in the tree behind the pairs.
const usualLevel = 0.05

// Settings are common to every call.
type Settings struct {
	Seed    uint64  // smooths ties and samples rows
	Batches []int32 // nil, or each row's batch
}

// Route names the assumption that a p-value rests on.
type Route string

// The routes.
const (
	RouteValley Route = "valley" // sparser than both sides, whatever the shape
	RouteTail   Route = "tail"   // further out than a t(4) tail would reach
)

// Bytes is the peak working memory of any call on n rows of d features.
func Bytes(n, d int) float64 {
	const fixed = 24 << 20
	rows, side := float64(kernel.Pad(n)), float64(linalg.Stride(min(n, d)))
	scores := 8 * (side + float64(d)) * math.Min(side, float64(maxComponents+kernel.Group))
	return 8*(rows*float64(linalg.Stride(d))+side*side) + scores + TestBytes(n) + fixed
}

// TestBytes is the part of [Bytes] that each test of a split takes for itself.
func TestBytes(n int) float64 { return 300 * float64(kernel.Pad(n)) }
