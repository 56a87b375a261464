// Package valley tests whether two groups of rows are separated by a stretch of low
// density, and grows trees of such splits. docs/valley.md states the method.
//
// Rows pass through ties, which smooths them, and frame, which reduces them to components
// and fits splits. Package seek proposes splits, and dip scans their scores for a valley.
package valley

import (
	"math"

	"gowci/core/internal/kernel"
	"gowci/core/internal/linalg"
	"gowci/core/internal/valley/frame"
)

// Settings are common to every call.
type Settings struct {
	Seed    uint64  // smooths ties and samples rows
	Batches []int32 // nil, or each row's batch
}

// Bytes is the peak working memory of any call on n rows of d features, with one
// working copy of the data. [NewSpaceOfTies] needs as much beside the copy that it is given.
func Bytes(n, d int) float64 {
	const fixed = 24 << 20
	rows, side := float64(kernel.Pad(n)), float64(linalg.Stride(min(n, d)))
	scores := 8 * (side + float64(d)) * math.Min(side, frame.MaxComponents+kernel.Group)
	return 8*(rows*float64(linalg.Stride(d))+side*side) + scores + TestBytes(n) + fixed
}

// TestBytes is the part of [Bytes] that each test of a split takes for itself.
func TestBytes(n int) float64 { return 300 * float64(kernel.Pad(n)) }
